import { addon } from './addon';

const native = addon<{
  maxThreads: number;
  usableCores: number;
  threadSource: string;
  threadSettingError: string;
  threadCount(): number;
  setThreadCount(count: number): void;
}>();

/** The cores that affinity and the control group's quota allow, and where the first count came from. */
export const { usableCores, threadSource } = native;

export function checkThreadSetting(): void {
  if (native.threadSettingError) throw new RangeError(native.threadSettingError);
}

/** How many threads a call may use, the caller's included. At first, what the environment says. */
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
