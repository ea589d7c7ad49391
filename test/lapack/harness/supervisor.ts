// Runs the worker in a child process. A crash, an exit, a hang or any printing becomes a failure
// that names the call, and a new worker takes up the remaining routines.
import { spawn } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../../support/child';

const PATIENCE_SECONDS = 20;
// The positions of illegal arguments are compared by calling the bare vendor, which then says this.
const XERBLA_LINE = /^ \*\* On entry to .*\n/gm;

const linesOf = (file) => readFileSync(file, 'utf8').split('\n');

function runWorker(settings, job) {
  writeFileSync(job.progressFile, '');
  writeFileSync(job.eventsFile, '');
  const args = ['--import', 'tsx', join(import.meta.dirname, 'worker.ts'), JSON.stringify(job)];
  const env = { ...process.env, BLAS_EC_THREADS: '', OPENBLAS_NUM_THREADS: '1', ...settings };
  const child = spawn(process.execPath, args, { cwd: root, env });
  let [printed, seen, idle] = ['', '', 0];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (printed += text));
  const watchdog = setInterval(() => {
    const [now] = linesOf(job.progressFile);
    idle = now && now === seen ? idle + 1 : 0;
    seen = now;
    if (idle === PATIENCE_SECONDS) child.kill('SIGKILL');
  }, 1000);
  return new Promise((resolve) => {
    child.on('close', (status, signal) => {
      clearInterval(watchdog);
      const ending = idle >= PATIENCE_SECONDS ? 'hung' : `ended with ${signal ?? status}`;
      resolve({ ending, printed: printed.replace(XERBLA_LINE, '').slice(0, 2000) });
    });
  });
}

/**
 * Tests the routines that match `pattern`. An `effort` below 1 is a light pass and above 1 a
 * thorough one. Gives a tally for each routine and suite: { topic, name, calls, failures, notes }.
 */
export async function supervise(
  backend,
  { pattern = '.*', suites, effort = 1, env = {}, onDeath } = {},
) {
  const folder = mkdtempSync(join(tmpdir(), 'blas-ec-lapack-'));
  const [progressFile, eventsFile] = ['progress', 'events'].map((name) => join(folder, name));
  const tallies = [];
  const fail = (topic, text) => tallies.push({ topic, calls: 0, failures: [text], notes: [] });
  try {
    for (let start = 0; ;) {
      const job = { pattern, suites, effort, start, progressFile, eventsFile };
      const { ending, printed } = await runWorker({ ...env, BLAS_EC_BACKEND: backend }, job);
      const [last] = linesOf(progressFile);
      const events = linesOf(eventsFile).flatMap((line) => (line ? [JSON.parse(line)] : []));
      tallies.push(...events.filter(({ finished }) => !finished));
      if (events.at(-1)?.finished) {
        if (printed) fail(JSON.parse(last).topic, `some routine printed: ${printed}`);
        return tallies;
      }
      if (!last) throw new Error(`the worker ${ending} before its first call\n${printed}`);
      const { step, topic, what } = JSON.parse(last);
      fail(topic, `${what}: the process ${ending} ${printed}`);
      onDeath?.(what);
      start = step + 1;
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
