// Runs chores on one subject in child processes, so that a hang, a crash or an exit is a finding.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, fstatSync, openSync, readSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { FAULT_ORDER } from '../check';
import { total, type Column, type Example, type RoutineResult } from '../results';
import type { Routine, Suite } from '../suite';
import { environmentFor } from './environment';
import {
  IDLE,
  RESULTS,
  type Casualty,
  type Chore,
  type ChoreResult,
  type Target,
} from './protocol';
import { watch } from './watchdog';

/**
 * The processor time that one call may take. A small case needs microseconds, but the first call of
 * a routine of blas-ec also compiles its JavaScript.
 */
const SECONDS_PER_CALL = { raw: 0.15, ours: 3 };

/** The other processors have children of their own, so helper threads would only add work. */
const NODE_OPTIONS = ['--single-threaded-gc'];

export interface ColumnOptions extends Target {
  suites: readonly Suite[];
  /** Added to the children's environment. */
  env?: NodeJS.ProcessEnv;
  signal?: AbortSignal;
  /** Called as each routine of each suite is finished. */
  onProgress?(routine: string): void;
}

interface Task extends Chore {
  about: Routine;
  seconds: number;
}

/** A file with no name, so that nothing is left behind however this process ends. */
function scratchFile(flags: string): number {
  const path = join(tmpdir(), `blas-ec-${randomUUID()}`);
  const descriptor = openSync(path, flags, 0o600);
  unlinkSync(path);
  return descriptor;
}

function tailOf(descriptor: number, bytes: number): string {
  const text = Buffer.alloc(bytes);
  const start = Math.max(0, fstatSync(descriptor).size - bytes);
  return text.toString('utf8', 0, readSync(descriptor, text, 0, bytes, start)).trim();
}

/** Gives a child the tasks. If it does not finish them, returns what ended the first one left. */
async function runChild(
  { selector, subject, seed, threads, keepsStack, env, signal }: ColumnOptions,
  tasks: Task[],
  onResult: (result: ChoreResult) => void,
): Promise<Casualty | undefined> {
  const [printed, markerFile] = [scratchFile('ax+'), scratchFile('wx+')];
  const marker = () => {
    const pair = new Int32Array([IDLE, IDLE]);
    readSync(markerFile, pair, 0, pair.byteLength, 0);
    return pair;
  };
  const child = spawn(process.execPath, [...NODE_OPTIONS, join(__dirname, 'child.js')], {
    stdio: ['pipe', printed, printed, 'pipe', markerFile],
    env: { ...environmentFor(selector, threads), ...env },
    killSignal: 'SIGKILL',
    signal,
  });
  let hang: Casualty | undefined;
  const stopWatching = watch(
    child.pid ?? 0,
    () => {
      const [task, index] = marker();
      return task === IDLE ? undefined : { id: `${task} ${index}`, seconds: tasks[task].seconds };
    },
    (detail, isBusy) => {
      // A routine that has run far outside its arrays can find enough memory there to keep it busy.
      const inDoubt = isBusy && subject === 'raw';
      hang ??= { index: marker()[1], fault: 'hang', detail, inDoubt };
      child.kill('SIGKILL');
    },
  );

  try {
    let finished = 0;
    const chores = tasks.map(({ suite, routine, casualties }) => ({ suite, routine, casualties }));
    // A child that dies before it has read this is reported below.
    child.stdin?.on('error', () => {});
    child.stdin?.end(JSON.stringify({ selector, subject, seed, threads, keepsStack, chores }));
    createInterface(child.stdio[RESULTS] as Readable).on('line', (line) => {
      if (!line.endsWith('}')) return;
      finished++;
      onResult(JSON.parse(line) as ChoreResult);
    });
    const [status, killedBy] = (await once(child, 'close')) as [number | null, string | null];
    if (finished === tasks.length) return undefined;
    if (hang) return hang;

    const [task, index] = marker();
    if (killedBy && index !== IDLE) return { index, fault: 'crash', detail: `died of ${killedBy}` };
    if (task === IDLE) {
      const ending = killedBy ?? `status ${status}`;
      const where = `${selector}: the run ended with ${ending} at ${tasks[finished].routine}`;
      throw new Error(`${where}, outside any call\n${tailOf(printed, 2000)}`.trim());
    }
    const lastWords = tailOf(printed, 200).split('\n').pop()?.trim();
    const detail = `exited with status ${status}${lastWords ? `, printing: ${lastWords}` : ''}`;
    return { index, fault: 'exit', detail };
  } finally {
    stopWatching();
    closeSync(printed);
    closeSync(markerFile);
  }
}

function smallestOfEachFault(examples: Example[]): Example[] {
  const bySize = examples.toSorted((a, b) => a.size - b.size);
  return FAULT_ORDER.flatMap((fault) => bySize.find((each) => each.fault === fault) ?? []);
}

function columnOf(tasks: Task[], results: ChoreResult[]): Column {
  const byName = new Map<string, Routine & ChoreResult>();
  results.forEach(({ cases, examples }, i) => {
    if (cases.length === 0) return;
    const { name, family, precision, group } = tasks[i].about;
    const merged = byName.get(name) ?? { name, family, precision, group, cases: [], examples: [] };
    merged.cases.push(...cases);
    merged.examples.push(...examples);
    byName.set(name, merged);
  });
  const routines = [...byName.values()].map(({ cases, examples, ...routine }): RoutineResult => ({
    ...routine,
    ...total(cases),
    cases,
    examples: smallestOfEachFault(examples),
  }));
  return { ...total(routines), routines };
}

export async function runColumn(options: ColumnOptions): Promise<Column> {
  const pace = options.subject === 'raw' ? 'raw' : 'ours';
  const tasks = options.suites.flatMap(
    ({ name: suite, seconds = SECONDS_PER_CALL[pace], routines }) =>
      routines.map((about): Task => ({
        suite,
        routine: about.name,
        casualties: [],
        about,
        seconds,
      })),
  );
  const results: ChoreResult[] = [];
  while (results.length < tasks.length) {
    const casualty = await runChild(options, tasks.slice(results.length), (result) => {
      options.onProgress?.(tasks[results.length].routine);
      results.push(result);
    });
    if (!casualty) break;
    const { casualties, routine } = tasks[results.length];
    const earlier = casualties.find(({ index }) => index === casualty.index);
    if (earlier && !earlier.inDoubt) {
      throw new Error(`${options.selector}: at ${routine} the process ${casualty.detail} again`);
    }
    if (earlier) Object.assign(earlier, casualty, { inDoubt: false });
    else casualties.push(casualty);
  }
  return columnOf(tasks, results);
}
