// blas-ec/testing: ways to provoke what is rare, so that a program's handling of it can be tested.
import { injectFault, type FaultOptions } from './lapack/call/faults';

export { clearFaults, injectFault, type Fault, type FaultOptions } from './lapack/call/faults';
export { setGuardPages } from './lapack/vendor/vendor-call';

/** Runs a synchronous task with a fault armed. It is an error if the task ends with nothing planted. */
export function withFault<Result>(options: FaultOptions, task: () => Result): Result {
  const fault = injectFault(options);
  try {
    const result = task();
    if (fault.state === 'planted') return result;
    const why =
      fault.state === 'missed'
        ? 'did not read or define that entry'
        : 'was not called often enough';
    throw new RangeError(`withFault: nothing was planted, as ${options.routine} ${why}`);
  } finally {
    fault.remove();
  }
}
