// Runs the suites on several back ends, bare and through blas-ec.
import { availableParallelism, cpus } from 'node:os';
import { libraryPaths } from '../backend/locate';
import type { Backend } from '../backend/library';
import { ownArithmetic, probe } from './arithmetic';
import { FORMAT_VERSION, type BackendResult, type Column, type Comparison } from './results';
import { runErrand } from './run/errand';
import { runColumn } from './run/supervisor';
import type { Suite } from './suite';
import { titlesOf } from './titles';

export interface CompareOptions {
  /** Names or paths. With none, every library that is installed. */
  selectors: string[];
  suites: readonly Suite[];
  speed?: boolean;
  /** Whether the stack is filled with huge numbers before each bare call. */
  soilsStack: boolean;
  signal?: AbortSignal;
  /** `done` runs from 0 to 1. */
  onProgress?: (done: number, doing: string) => void;
  /** Something was left out, and the comparison goes on. */
  onWarning?: (message: string) => void;
}

/** Like Promise.all over `map`, with no more under way than the machine has processors. */
async function mapInParallel<T, R>(items: T[], map: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const work = async () => {
    for (const [index, item] of queue) results[index] = await map(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return results;
}

function warnAndSkip({ signal, onWarning }: CompareOptions) {
  return (error: Error): never[] => {
    signal?.throwIfAborted();
    onWarning?.(error.message);
    return [];
  };
}

/** A library that the user named must load; one that was only found need not. */
async function identify(options: CompareOptions): Promise<Backend[]> {
  const { selectors, signal } = options;
  const found = await mapInParallel(
    selectors.length > 0 ? selectors : libraryPaths(),
    (selector) => {
      const backend = runErrand('identify', selector, signal).then((each) => [each]);
      return selectors.length > 0 ? backend : backend.catch(warnAndSkip(options));
    },
  );
  const distinct = [...new Map(found.flat().map((each) => [each.path, each])).values()];
  return distinct.length > 0 ? distinct : [await runErrand('identify', 'builtin', signal)];
}

const selectorOf = ({ path, name }: Backend) => path ?? name;

export async function compare(options: CompareOptions): Promise<Comparison> {
  const { suites, speed, soilsStack, signal, onProgress } = options;
  const backends = await identify(options);
  const titles = titlesOf(backends);

  // The bare columns first: their hangs make them the longest. The built-in kernels have none.
  const runs = (['raw', 'consistent'] as const).flatMap((subject) =>
    backends.flatMap(({ path }, index) => (path || subject !== 'raw' ? { subject, index } : [])),
  );
  const steps = runs.length * suites.reduce((sum, { routines }) => sum + routines.length, 0);
  let done = 0;
  const columns = backends.map((): Partial<Record<'raw' | 'consistent', Column>> => ({}));
  await mapInParallel(runs, async ({ subject, index }) => {
    const where = `${titles[index]}, ${subject === 'raw' ? 'bare' : 'through blas-ec'}`;
    columns[index][subject] = await runColumn({
      selector: selectorOf(backends[index]),
      subject,
      suites,
      // Small cases gain nothing from threads, which would only spin.
      threads: suites.some(({ slow }) => slow) ? undefined : 1,
      keepsStack: !soilsStack,
      signal,
      onProgress: (routine) => onProgress?.(++done / steps, `${where}: ${routine}`),
    });
  });

  const results = await mapInParallel(
    [...backends.entries()],
    async ([index, backend]): Promise<BackendResult> => {
      const consistent = columns[index].consistent as Column;
      const probing = runErrand('arithmetic', selectorOf(backend), signal);
      const arithmetic = await probing.catch(warnAndSkip(options));
      const raw = columns[index].raw ?? consistent;
      return { ...backend, title: titles[index], raw, consistent, arithmetic };
    },
  );
  // One at a time, so that each has the machine to itself.
  for (const result of speed ? results : []) {
    onProgress?.(1, `${result.title}: timing`);
    result.speed = await runErrand('speed', selectorOf(result), signal).catch(warnAndSkip(options));
  }

  return {
    version: FORMAT_VERSION,
    machine: {
      platform: `${process.platform} ${process.arch}`,
      processor: cpus()[0]?.model.trim() ?? 'unknown',
      node: process.version,
    },
    suites: suites.map(({ name, summary }) => ({ name, summary })),
    soilsStack,
    backends: results,
    arithmetic: probe(ownArithmetic),
  };
}
