import { addon } from './addon';

const native = addon<{
  maxThreads: number;
  threadCount(): number;
  setThreadCount(count: number): void;
}>();

/** How many threads a call may use, the caller's included. At first, one per core. */
export function getNumThreads(): number {
  return native.threadCount();
}

/** Sets the thread count of the kernels and of every vendor that has one, for the whole process. */
export function setNumThreads(count: number): void {
  if (typeof count !== 'number') throw new TypeError('setNumThreads: count must be a number');
  if (!Number.isInteger(count) || count < 1 || count > native.maxThreads) {
    throw new RangeError(
      `setNumThreads: count must be an integer from 1 to ${native.maxThreads}, but is ${count}`,
    );
  }
  native.setThreadCount(count);
}
