// Runs the release's builds and checks side by side, keeping each one's output apart.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';

const TIME_LIMIT = 1_200_000;

/** A folder outside the checkout, which lasts as long as this process. */
export const scratch = mkdtempSync(join(tmpdir(), 'blas-ec-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

let logCount = 0;

/** Gives all that a command printed, or throws it if the command fails. */
export async function outputOf([command, ...args], { cwd, env } = {}) {
  // A file, since Node under Wine cannot write to a pipe.
  const log = join(scratch, `${logCount++}.log`);
  const [output, input] = [openSync(log, 'w'), openSync(log, 'r')];
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: [input, output, output],
    timeout: TIME_LIMIT,
    killSignal: 'SIGKILL',
  });
  for (const descriptor of [input, output]) closeSync(descriptor);
  const [status, signal] = await once(child, 'exit');
  const text = readFileSync(log, 'utf8');
  if (status === 0) return text;
  throw new Error(`${[command, ...args].join(' ')} ended with ${signal ?? status}\n${text}`);
}

/** Runs named functions in order, one on each core. After a failure no more of them are started. */
export async function runTasks(tasks) {
  const waiting = Object.entries(tasks);
  const failures = [];
  async function work() {
    while (waiting.length > 0 && failures.length === 0) {
      const [name, task] = waiting.shift();
      const start = performance.now();
      try {
        await task();
        console.log(`${name}: done in ${Math.round((performance.now() - start) / 1000)} s`);
      } catch (cause) {
        failures.push(new Error(`${name} failed`, { cause }));
      }
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (failures.length > 0) throw new AggregateError(failures, 'a task failed');
}
