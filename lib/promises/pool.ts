import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { getNumThreads } from '../backend/threads';
import type { Reply, Request } from './messages';

/** OpenBLAS's threaded factorizations keep megabytes of tables on the stack. */
const STACK_MEGABYTES = 64;

interface Task {
  request: Request;
  transfer: ArrayBuffer[];
  signal?: AbortSignal;
  /** Answers the worker, which is waiting, when LAPACK calls a function of the caller's. */
  onCallback?(args: unknown[]): void;
  resolve(reply: Reply): void;
  reject(reason: unknown): void;
}

/** In order of arrival. */
const queue = new Set<Task>();
const running = new Map<Worker, Task>();
const idle: Worker[] = [];

/** Each call may use `getNumThreads()` threads, so only this many fit on the cores at once. */
export function getConcurrency(): number {
  return Math.max(1, Math.floor(availableParallelism() / getNumThreads()));
}

function release(worker: Worker): Task | undefined {
  const task = running.get(worker);
  running.delete(worker);
  return task;
}

function spawn(): Worker {
  const worker = new Worker(join(__dirname, 'worker.js'), {
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });
  worker.on('message', (message: Reply | { callback: unknown[] }) => {
    if ('callback' in message) return running.get(worker)?.onCallback?.(message.callback);
    release(worker)?.resolve(message);
    worker.unref();
    idle.push(worker);
    dispatch();
  });
  worker.on('error', (error) => release(worker)?.reject(error));
  worker.on('exit', () => {
    release(worker)?.reject(new Error('a worker thread of blas-ec stopped during the call'));
    if (idle.includes(worker)) idle.splice(idle.indexOf(worker), 1);
    dispatch();
  });
  return worker;
}

function start(task: Task): void {
  try {
    const worker = idle.at(-1) ?? spawn();
    worker.postMessage(task.request, task.transfer);
    idle.pop();
    worker.ref();
    running.set(worker, task);
  } catch (error) {
    task.reject(error);
  }
}

function dispatch(): void {
  for (const task of queue) {
    if (running.size >= getConcurrency()) return;
    queue.delete(task);
    start(task);
  }
}

/** Tasks by signal, so that a signal shared by many has one listener. */
const watched = new WeakMap<AbortSignal, Set<Task>>();

function watch(signal: AbortSignal, task: Task): void {
  let tasks = watched.get(signal);
  if (!tasks) {
    const sharers = (tasks = new Set<Task>());
    watched.set(signal, sharers);
    const cancel = () =>
      sharers.forEach((each) => queue.delete(each) && each.reject(signal.reason));
    signal.addEventListener('abort', cancel, { once: true });
  }
  tasks.add(task);
}

/** Runs a request on a worker. The signal can cancel it only until it starts. */
export async function submit(work: Omit<Task, 'resolve' | 'reject'>): Promise<Reply> {
  const { signal } = work;
  signal?.throwIfAborted();
  let task!: Task;
  const reply = new Promise<Reply>((resolve, reject) => (task = { ...work, resolve, reject }));
  queue.add(task);
  if (signal) watch(signal, task);
  dispatch();
  try {
    return await reply;
  } finally {
    if (signal) watched.get(signal)?.delete(task);
  }
}
