import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { LoadError } from '../backend/error';
import { packageRoot, UNBUNDLE } from '../backend/package-root';
import { getEngine } from '../backend/start';
import { getNumThreads, usableCores } from '../backend/threads';
import { runAtOnce, type Steps } from '../matrix/slices';
import { buffersOf, type Reply, type Request } from './messages';
import { currentBackendSelector } from './remote';
import { runSteps } from './turns';

/** OpenBLAS's threaded factorizations keep megabytes of tables on the stack. */
const STACK_MEGABYTES = 64;

/** Operands of up to this many entries take about as much room as a place in the queue does. */
const MOST_TO_COPY_AT_ONCE = 2048;

/** Our own work mostly stops within this. A call that does not is taken to be in a vendor's routine. */
const GRACE_MILLISECONDS = 100;

/** So many such calls may run on beside the others. More would starve those of the cores. */
const MOST_STRANDED = 4;

type Work = Request['work'];

export interface Submission {
  /** Steps that copy operands are not begun until a worker is free, so the queue holds no copies. */
  work: Work | Steps<Work>;
  /** How many entries they will copy, if that is known. */
  size?: number;
  signal?: AbortSignal;
  /** Answers the worker, which is waiting, when LAPACK calls a function of the caller's. */
  onCallback?: (args: unknown[]) => void;
}

interface Task extends Pick<Submission, 'signal' | 'onCallback'> {
  backend: Request['backend'];
  load(): Work | Promise<Work>;
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

interface Hand {
  worker: Worker;
  /** Shared with the worker, whose kernels give up once it is set. */
  stop: Int32Array;
  task?: Task;
}

/** In order of arrival. */
const queue = new Set<Task>();
const hands = new Set<Hand>();
/** Tasks that have left the queue, until their workers are free. */
const started = new Set<Task>();
/** Those of them that were aborted, and have not stopped. */
const stranded = new Set<Task>();

/** Each call may use `getNumThreads()` threads, so only this many fit on the cores at once. */
export function getConcurrency(): number {
  return Math.max(1, Math.floor(usableCores / getNumThreads()));
}

/** How many calls are waiting for a worker. Those that are running do not count. */
export function getQueueDepth(): number {
  return queue.size;
}

function finish(task: Task): void {
  started.delete(task);
  stranded.delete(task);
  dispatch();
}

function release(hand: Hand, settle: (task: Task) => void): void {
  const { task } = hand;
  if (!task) return;
  hand.task = undefined;
  hand.worker.unref();
  if (stranded.has(task) && hands.size > getConcurrency()) {
    hands.delete(hand);
    void hand.worker.terminate();
  }
  settle(task);
  finish(task);
}

/** A process cannot end while a worker is in native code. */
function stopAll(): void {
  for (const { stop } of hands) Atomics.store(stop, 0, 1);
}

function workerFile(): string {
  const root = packageRoot();
  if (root) return join(root, 'dist/promises/worker.js');
  throw new LoadError(`blas-ec/promises cannot start its workers from a bundle. ${UNBUNDLE}`);
}

function hire(): Hand {
  const stop = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(workerFile(), {
    // It must give this thread's bits, and need not try again what has been tried here.
    env: { ...process.env, BLAS_EC_ENGINE: getEngine(), BLAS_EC_SELF_TEST: '0' },
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
    workerData: stop,
  });
  const hand: Hand = { worker, stop };
  const lose = (error: unknown) => {
    hands.delete(hand);
    release(hand, (task) => task.reject(error));
  };
  worker.on('message', (message: Reply | { callback: unknown[] }) => {
    if ('callback' in message) hand.task?.onCallback?.(message.callback);
    else release(hand, (task) => task.resolve(message));
  });
  worker.on('error', lose);
  worker.on('exit', () => lose(new Error('a worker thread of blas-ec stopped during the call')));
  worker.unref();
  if (!process.listeners('exit').includes(stopAll)) process.on('exit', stopAll);
  hands.add(hand);
  return hand;
}

async function start(task: Task): Promise<void> {
  try {
    const work = await task.load();
    task.signal?.throwIfAborted();
    const hand = [...hands].find((each) => !each.task) ?? hire();
    Atomics.store(hand.stop, 0, 0);
    hand.worker.postMessage({ backend: task.backend, work }, buffersOf(work));
    hand.worker.ref();
    hand.task = task;
  } catch (error) {
    task.reject(error);
    // Not at once, or a long queue of calls that fail would nest as deep as it is long.
    queueMicrotask(() => finish(task));
  }
}

function dispatch(): void {
  for (const task of queue) {
    if (started.size - Math.min(stranded.size, MOST_STRANDED) >= getConcurrency()) return;
    queue.delete(task);
    started.add(task);
    void start(task);
  }
}

function strand(task: Task): void {
  if (!started.has(task)) return;
  stranded.add(task);
  dispatch();
}

function abort(task: Task): void {
  queue.delete(task);
  task.reject(task.signal?.reason);
  const hand = [...hands].find((each) => each.task === task);
  if (!hand) return;
  Atomics.store(hand.stop, 0, 1);
  setTimeout(strand, GRACE_MILLISECONDS, task).unref();
}

/** Tasks by signal, so that a signal shared by many has one listener. */
const watched = new WeakMap<AbortSignal, Set<Task>>();

function watch(signal: AbortSignal, task: Task): void {
  let tasks = watched.get(signal);
  if (!tasks) {
    const sharers = (tasks = new Set<Task>());
    watched.set(signal, sharers);
    signal.addEventListener('abort', () => sharers.forEach(abort), { once: true });
  }
  tasks.add(task);
}

/** Runs some work on a worker, with the back end that is current now. */
export async function submit(submission: Submission): Promise<Reply> {
  const { work: given, size = Infinity, signal, onCallback } = submission;
  signal?.throwIfAborted();
  const backend = currentBackendSelector();
  const work = 'next' in given && size <= MOST_TO_COPY_AT_ONCE ? runAtOnce(given) : given;
  const load = () => ('next' in work ? runSteps(work, signal) : work);
  let task!: Task;
  const reply = new Promise<Reply>(
    (resolve, reject) => (task = { backend, load, signal, onCallback, resolve, reject }),
  );
  queue.add(task);
  if (signal) watch(signal, task);
  dispatch();
  try {
    return await reply;
  } finally {
    if (signal) watched.get(signal)?.delete(task);
  }
}
