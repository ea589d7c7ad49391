// Times contenders by turns, so that whatever disturbs the machine disturbs them alike.
import { setTimeout as sleep } from 'node:timers/promises';

export interface Contender {
  name: string;
  /** Runs for a short while, and gives the seconds that a call takes. */
  turn(): number | Promise<number>;
}

type Data = Float32Array | Float64Array;

const TURN_SECONDS = 0.01;
const WARM_UP_TURNS = 20;
const BATCH_SECONDS = 100e-6;
const LARGEST_POOL_BYTES = 1 << 17;
const SLOW_CALL_SECONDS = 0.1;

const now = () => performance.now() / 1e3;

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

let loops = 0;

/** A loop of its own for each contender: a shared one would keep the JIT from inlining any. */
function loopOver(call: (index: number) => unknown): (count: number) => void {
  const source = `return function loop${loops++}(count) {
    let last;
    for (let i = 0; i < count; i++) last = call(i);
    return last;
  }`;
  return new Function('call', source)(call);
}

function batched(
  name: string,
  call: (index: number) => unknown,
  largestBatch: number,
  restore: (count: number) => void,
): Contender {
  const loop = loopOver(call);
  let count = 1;
  return {
    name,
    turn() {
      const samples = [];
      for (const end = now() + TURN_SECONDS; ;) {
        restore(count);
        const start = now();
        loop(count);
        const seconds = now() - start;
        samples.push(seconds / count);
        if (seconds < BATCH_SECONDS) count = Math.min(2 * count, largestBatch);
        // The first call of a turn wakes the threads and fills the caches.
        if (now() > end && (samples.length >= 3 || seconds > 3 * TURN_SECONDS)) break;
      }
      return median(samples);
    },
  };
}

/** A call that can be repeated as it is. */
export function repeated(name: string, call: () => unknown): Contender {
  return batched(name, call, Infinity, () => {});
}

/** A call that overwrites its input. It gets fresh copies, made while the clock is stopped. */
export function destructive<Inputs extends Data[]>(
  name: string,
  inputs: [...Inputs],
  call: (...copies: Inputs) => unknown,
): Contender {
  const bytes = inputs.reduce((sum, input) => sum + input.byteLength, 0);
  const length = Math.min(256, Math.ceil(LARGEST_POOL_BYTES / bytes));
  const pool = Array.from({ length }, () => inputs.map((input) => input.slice()) as Inputs);
  const restore = (count: number) => {
    for (const copies of pool.slice(0, count)) copies.forEach((copy, i) => copy.set(inputs[i]));
  };
  return batched(name, (index) => call(...pool[index]), length, restore);
}

/** Waits until the last contender's threads have stopped spinning and left the cores free. */
async function settle(): Promise<void> {
  for (let attempt = 0; attempt < 200; attempt++) {
    const before = process.cpuUsage();
    await sleep(4);
    const { user, system } = process.cpuUsage(before);
    if (user + system < 1000) return;
  }
}

/** Gives the JIT time to optimise the calls that are short enough for that to matter. */
export async function warmUp(contenders: Contender[]): Promise<void> {
  for (const { turn } of contenders) {
    for (let i = 0; i < WARM_UP_TURNS && (await turn()) < BATCH_SECONDS; i++);
  }
}

/** Seconds per call for each contender, from its best turn. */
export async function race(contenders: Contender[], rounds = 7): Promise<number[]> {
  const best = contenders.map(() => Infinity);
  for (let round = 0; round < rounds; round++) {
    const order = [...contenders.keys()];
    for (const i of round % 2 === 0 ? order : order.reverse()) {
      // More turns would not change the verdict on one that is both slow and far behind.
      if (round > 0 && best[i] > Math.max(SLOW_CALL_SECONDS, 5 * Math.min(...best))) continue;
      await settle();
      best[i] = Math.min(best[i], await contenders[i].turn());
    }
  }
  return best;
}
