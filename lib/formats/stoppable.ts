import { checkpoint } from '../backend/stop';
import { inSlices } from '../matrix/slices';

/** Does work on `count` lines of `length` elements, and heeds an abort between the slices. */
export function inStoppableSlices(
  count: number,
  length: number,
  work: (from: number, to: number) => void,
): void {
  const steps = inSlices(count, length, work);
  while (!steps.next().done) checkpoint();
}

const STEPS_PER_CHECKPOINT = 1 << 14;

/** For a loop of short steps, such as one over the millions of cells that a line may hold. */
export function checkpointAtStep(step: number): void {
  if ((step + 1) % STEPS_PER_CHECKPOINT === 0) checkpoint();
}

const ENTRIES_PER_PIECE = 1 << 12;

/** The text of `count` entries, in pieces that each take a moment to make. */
export function* textInPieces(count: number, textOf: (index: number) => string): Generator<string> {
  for (let from = 0; from < count; from += ENTRIES_PER_PIECE) {
    checkpoint();
    const length = Math.min(ENTRIES_PER_PIECE, count - from);
    yield Array.from({ length }, (_, k) => textOf(from + k)).join('');
  }
}
