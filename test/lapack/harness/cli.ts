// Tries some recipes without the test runner. The usage is at the top of recipe.ts.
import { parseArgs } from 'node:util';
import { listBackends } from 'blas-ec';
import { CONDA_VENDORS } from '../../support/conda';
import { supervise } from './supervisor';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    notes: { type: 'boolean' },
    suites: { type: 'string' },
    effort: { type: 'string', default: '1' },
    seeds: { type: 'string', default: '' },
  },
});
const [pattern, ...labels] = positionals;

const onDeath = (what) => console.error(`restarting after ${what}`);

async function main() {
  for (const label of labels.length > 0 ? labels : ['openblas']) {
    const labelOf = ({ name, integerBits }) => (integerBits === 64 ? `${name}64` : name);
    const { path = label, env } =
      CONDA_VENDORS[label] ?? listBackends().find((backend) => labelOf(backend) === label);
    const tallies = [];
    for (const SEED of values.seeds.split(',')) {
      const options = {
        pattern,
        suites: values.suites?.split(','),
        effort: Number(values.effort),
        env: { ...env, SEED },
        onDeath,
      };
      const tag = (text) => (SEED ? `seed ${SEED}: ${text}` : text);
      for (const tally of await supervise(path, options)) {
        tallies.push({ ...tally, failures: tally.failures.map(tag) });
      }
    }
    const total = (count) => tallies.reduce((sum, tally) => sum + (count(tally) ?? 0), 0);
    for (const { failures, notes } of tallies) {
      for (const lines of [failures, values.notes ? notes : []]) {
        if (lines.length > 0)
          console.log(`${lines[0]}${lines[1] ? ` (+${lines.length - 1})` : ''}`);
      }
    }
    const failed = total(({ failures }) => failures.length);
    const seconds = (total(({ milliseconds }) => milliseconds) / 1000).toFixed(1);
    console.log(`${label}: ${failed} of ${total(({ calls }) => calls)} calls failed, ${seconds} s`);
    if (failed > 0) process.exitCode = 1;
  }
}

void main();
