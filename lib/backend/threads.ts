import { engine } from './engine';

const { threads } = engine;

export const { usableCores, source: threadSource } = threads;

export function checkThreadSetting(): void {
  if (threads.settingError) throw new RangeError(threads.settingError);
}

/** How many threads a call may use, the caller's included. At first, what the environment says. */
export function getNumThreads(): number {
  return threads.count();
}

/** Sets the thread count of the kernels and of every vendor that has one, for the whole process. */
export function setNumThreads(count: number): void {
  if (typeof count !== 'number') throw new TypeError('setNumThreads: count must be a number');
  if (!Number.isInteger(count) || count < 1 || count > threads.most) {
    throw new RangeError(
      `setNumThreads: count must be an integer from 1 to ${threads.most}, but is ${count}`,
    );
  }
  threads.setCount(count);
}
