// Large copies on the calling thread, cut so that the event loop runs between the pieces.

/** Work that yields wherever it may be paused. */
export type Steps<Result = void> = Generator<void, Result>;

/** Well under a millisecond of copying. */
const SLICE_ELEMENTS = 1 << 16;

/** Does work on `count` lines of `length` elements. Small work has no pause. */
export function* inSlices(
  count: number,
  length: number,
  work: (from: number, to: number) => void,
): Steps {
  // A multiple of 8 lines fills whole cache lines in a transposition.
  const lines = Math.floor(SLICE_ELEMENTS / Math.max(length, 1));
  const step = lines >= 8 ? lines - (lines % 8) : Math.max(lines, 1);
  for (let from = 0; from < count; from += step) {
    if (from > 0) yield;
    work(from, Math.min(from + step, count));
  }
}

/** With no pauses. */
export function runAtOnce<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
