// Times contenders by turns, so that whatever disturbs the machine disturbs them alike.
import { setTimeout as sleep } from 'node:timers/promises';
import { THREADS } from './environment';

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
const WANTED_UNCERTAINTY = 0.005;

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

let latestPool: { sizes: string; pool: Data[][] } | undefined;

/** Rivals work in the same memory: where an array lies can change its speed by several percent. */
function poolFor(inputs: Data[]): Data[][] {
  const sizes = inputs.map((input) => `${input.BYTES_PER_ELEMENT} × ${input.length}`).join();
  if (latestPool?.sizes !== sizes) {
    const bytes = inputs.reduce((sum, input) => sum + input.byteLength, 0);
    const length = Math.min(256, Math.ceil(LARGEST_POOL_BYTES / bytes));
    latestPool = { sizes, pool: Array.from({ length }, () => inputs.map((data) => data.slice())) };
  }
  return latestPool.pool;
}

/** A call that overwrites its input. It gets fresh copies, made while the clock is stopped. */
export function destructive<Inputs extends Data[]>(
  name: string,
  inputs: [...Inputs],
  call: (...copies: Inputs) => unknown,
): Contender {
  const pool = poolFor(inputs) as Inputs[];
  const restore = (count: number) => {
    for (const copies of pool.slice(0, count)) copies.forEach((copy, i) => copy.set(inputs[i]));
  };
  return batched(name, (index) => call(...pool[index]), pool.length, restore);
}

/**
 * Takes turns on one thread and on all, and gives the better time. A setting that has twice been far
 * behind is tried no more.
 */
export function betterOf(name: string, turnOn: (threads: number) => Contender['turn']): Contender {
  let settings = [...new Set([1, THREADS])].map((threads) => ({
    turn: turnOn(threads),
    losses: 0,
  }));
  return {
    name,
    async turn() {
      const times: number[] = [];
      for (const { turn } of settings) times.push(await turn());
      const best = Math.min(...times);
      settings = settings.filter(
        (each, i) => (each.losses = times[i] > 1.3 * best ? each.losses + 1 : 0) < 2,
      );
      return best;
    },
  };
}

/** Waits until the last contender's threads have stopped spinning and left the cores free. */
export async function settle(): Promise<void> {
  for (let attempt = 0; attempt < 200; attempt++) {
    const before = process.cpuUsage();
    await sleep(4);
    const { user, system } = process.cpuUsage(before);
    if (user + system < 1000) return;
  }
}

/** Gives the JIT time to optimise the calls that are short enough for that to matter. */
export async function warmUp(contenders: Contender[], turns = WARM_UP_TURNS): Promise<void> {
  for (const { turn } of contenders) {
    for (let i = 0; i < turns && (await turn()) < BATCH_SECONDS; i++);
  }
}

/** The standard error of a median, relative to it, judged by the quartiles. */
function uncertaintyOf(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const quarter = sorted.length >> 2;
  const spread = sorted[sorted.length - 1 - quarter] - sorted[quarter];
  return spread / median(values) / Math.sqrt(values.length);
}

/**
 * Seconds per call for each contender. The machine's speed drifts, so each is compared with the first
 * round by round, and judged by its median ratio. After `leastRounds`, the race goes on while a ratio
 * is unsure, for up to `seconds` in all.
 */
export async function race(
  contenders: Contender[],
  leastRounds = 7,
  seconds = 4,
): Promise<number[]> {
  const ofFirst: number[] = [];
  const ratios = contenders.map((): number[] => []);
  const timeOf = (i: number) => median(ofFirst) * median(ratios[i]);
  const end = now() + seconds;
  let running = [...contenders.keys()];
  const isUnsure = () => running.some((i) => uncertaintyOf(ratios[i]) > WANTED_UNCERTAINTY);

  for (let round = 0; round < leastRounds || (now() < end && isUnsure()); round++) {
    const times: number[] = [];
    for (const i of round % 2 === 0 ? running : running.toReversed()) {
      await settle();
      times[i] = await contenders[i].turn();
    }
    ofFirst.push(times[0]);
    for (const i of running) ratios[i].push(times[i] / times[0]);
    // More turns would not change the verdict on one that is both slow and far behind.
    running = running.filter((i) => times[i] <= Math.max(SLOW_CALL_SECONDS, 5 * times[0]));
  }
  return contenders.map((_, i) => timeOf(i));
}
