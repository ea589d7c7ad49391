// Lets the thread that gave a worker a call stop it; native/kernels/runtime/stop.h is the other side.
import { engine } from './engine';

let watched: Int32Array | undefined;

/** From now on this thread's kernels throw once the flag, which is in shared memory, is not 0. */
export function watchStopFlag(flag: Int32Array): void {
  watched = flag;
  engine.watchStopFlag(flag);
}

/** For long work that does not go through the kernels. */
export function checkpoint(): void {
  if (watched && Atomics.load(watched, 0) !== 0) throw new Error('the call was stopped');
}
