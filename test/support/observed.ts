import { injectFault } from 'blas-ec/testing';

/** Runs a task with a fault armed that never fires, so that every call takes the observed route. */
export function observed(task) {
  const fault = injectFault({ routine: 'dsbev' });
  try {
    return task();
  } finally {
    fault.remove();
  }
}
