import { runAtOnce } from '../matrix/slices';
import { binder } from './api';
import { run } from './engine/run';

/** Makes the functions that work on the caller's thread. */
export const bind = binder<'now'>({
  operation: run,
  steps: (options, steps) => runAtOnce(steps(options([]))),
});
