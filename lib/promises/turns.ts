// Runs work that is cut into steps, and lets the event loop turn between them.
import { setImmediate } from 'node:timers/promises';
import type { Steps } from '../matrix/slices';

/** The first step runs before this returns. */
export async function runSteps<Result>(
  steps: Steps<Result>,
  signal?: AbortSignal,
): Promise<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const step = steps.next();
    if (step.done) return step.value;
    await setImmediate();
  }
}
