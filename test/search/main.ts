// Searches for matrices on which a solver is inaccurate, slow or fails: see docs/testing.md.
// Prints each fault as a line of JSON, and then a tally. The exit status is 1 if there was a fault.
import { fork } from 'node:child_process';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { TARGETS } from './targets';

const DEFAULTS = {
  seed: String(Date.now()),
  first: '0',
  climbs: 'Infinity',
  seconds: '60',
  targets: '.*',
  precisions: 'sdcz',
  'most-order': '260',
  'climb-seconds': '120',
};

const { values } = parseArgs({
  options: Object.fromEntries(
    Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: value }]),
  ),
});
const settings = {
  targets: Object.keys(TARGETS).filter((name) => RegExp(`^(${values.targets})$`).test(name)),
  precisions: [...values.precisions],
  mostOrder: Number(values['most-order']),
};
if (settings.targets.length === 0) {
  throw new RangeError(`--targets matches none of ${Object.keys(TARGETS).join(', ')}`);
}

let climber;

/** A climb that hangs or crashes is a fault like any other, and the next gets a new process. */
function climbInChild(seed) {
  // Sweeps are counted by thread.
  const env = { ...process.env, BLAS_EC_BACKEND: 'builtin', BLAS_EC_THREADS: '1' };
  climber ??= fork(join(import.meta.dirname, 'climber.ts'), { env, serialization: 'advanced' });
  return new Promise((resolve) => {
    const timer = setTimeout(() => climber.kill('SIGKILL'), 1000 * Number(values['climb-seconds']));
    const finish = (outcome) => {
      clearTimeout(timer);
      climber?.removeAllListeners('exit');
      resolve(outcome);
    };
    climber.once('message', finish).once('exit', (status, signal) => {
      climber = undefined;
      const measure = signal === 'SIGKILL' ? 'out of time' : `ended with ${signal ?? status}`;
      finish({ tried: 0, cpuSeconds: 0, fault: { measure } });
    });
    climber.send({ seed, settings });
  });
}

async function search() {
  const tally = { seed: values.seed, climbs: 0, problems: 0, faults: 0, seconds: 0, cpuSeconds: 0 };
  const began = performance.now();
  while (tally.climbs < Number(values.climbs) && tally.seconds < Number(values.seconds)) {
    const index = Number(values.first) + tally.climbs++;
    const { tried, cpuSeconds, fault } = await climbInChild(`${values.seed} ${index}`);
    tally.problems += tried;
    tally.cpuSeconds += cpuSeconds;
    tally.seconds = (performance.now() - began) / 1000;
    if (!fault) continue;
    tally.faults++;
    console.log(JSON.stringify({ seed: values.seed, climb: index, ...fault }));
  }
  climber?.disconnect();
  console.log(JSON.stringify(tally));
  process.exitCode = tally.faults > 0 ? 1 : 0;
}

void search();
