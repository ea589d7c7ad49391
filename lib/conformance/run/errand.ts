import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { environmentFor } from './environment';
import type { Errands } from './errand-child';
import { RESULTS } from './protocol';
import { watch } from './watchdog';

/** The processor time that each may take, and what to call it when it fails. */
const ERRANDS: Record<keyof Errands, [seconds: number, doing: string]> = {
  identify: [5, 'being loaded'],
  arithmetic: [5, 'having its arithmetic probed'],
  speed: [120, 'being timed'],
};

/** Asks a child process about a back end. Throws if it cannot be loaded, hangs or dies. */
export async function runErrand<Name extends keyof Errands>(
  errand: Name,
  selector: string,
  signal?: AbortSignal,
): Promise<ReturnType<Errands[Name]>> {
  const [seconds, doing] = ERRANDS[errand];
  const child = spawn(process.execPath, [join(__dirname, 'errand-child.js'), errand, selector], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    env: environmentFor(selector, errand === 'speed' ? undefined : 1),
    killSignal: 'SIGKILL',
    signal,
  });
  let hung = false;
  const stopWatching = watch(
    child.pid ?? 0,
    () => ({ id: errand, seconds }),
    () => (hung = child.kill('SIGKILL')),
  );
  const [answer, [status, killedBy]] = await Promise.all([
    text(child.stdio[RESULTS] as Readable),
    once(child, 'close') as Promise<[number | null, string | null]>,
  ]).finally(stopWatching);

  if (!answer) {
    const ending = hung ? 'hung' : `ended the process (${killedBy ?? `status ${status}`})`;
    throw new Error(`${selector} ${ending} while ${doing}`);
  }
  const { value, error } = JSON.parse(answer) as {
    value: ReturnType<Errands[Name]>;
    error?: string;
  };
  if (error !== undefined) throw new Error(error);
  return value;
}
