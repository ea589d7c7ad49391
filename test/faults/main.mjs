// Tests the tests: switches on each fault of the tables in turn, and expects some test to fail.
// Usage: npm run test:faults [-- PATTERN…], where a pattern matches part of a fault's name.
import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { copy, plant, SIMD_LEVEL } from './plant.mjs';
import { FAULTS } from './table.mjs';

const LIMIT_SECONDS = 240;

async function inParallel(items, task) {
  const results = [];
  const queue = items.entries();
  const work = async () => {
    for (const [k, item] of queue) results[k] = await task(item);
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return results;
}

/** Runs some tests in the copy, and gives how they ended and what they printed. */
function runTests({ args }, PLANTED_FAULT) {
  const env = {
    ...process.env,
    PLANTED_FAULT,
    ALL_PRECISIONS: '1',
    BLAS_EC_SIMD: SIMD_LEVEL,
    NO_COLOR: '1',
  };
  // In a group of its own, so that the children of a test that hangs end with it.
  const child = spawn(process.execPath, args, { cwd: copy, env, detached: true });
  const timer = setTimeout(() => process.kill(-child.pid, 'SIGKILL'), 1000 * LIMIT_SECONDS);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return new Promise((resolve) => {
    child.on('close', (status, signal) => {
      clearTimeout(timer);
      resolve({ passed: status === 0, signal, output });
    });
  });
}

/** Without this, a broken copy would seem to catch everything. */
async function expectToPass(tests) {
  const { passed, output } = await runTests(tests, '');
  if (passed && tests.ranSome.test(output)) return;
  throw new Error(`with no fault, ${tests.title} fails or runs nothing:\n${output}`);
}

async function isCaught({ name, tests }) {
  for (const each of tests) {
    const { passed, signal } = await runTests(each, name);
    if (passed) continue;
    console.log(`caught    ${name}, by ${each.title}${signal ? ', which did not finish' : ''}`);
    return true;
  }
  console.log(`SURVIVED  ${name}`);
  return false;
}

const patterns = process.argv.slice(2).map((pattern) => new RegExp(pattern));
const wanted = FAULTS.filter(
  ({ name }) => patterns.length === 0 || patterns.some((pattern) => pattern.test(name)),
);
if (wanted.length === 0) throw new Error(`no fault's name matches ${patterns.join(' or ')}`);

console.log(`Building a copy with ${FAULTS.length} faults`);
await plant(FAULTS, inParallel);
const caught = await inParallel(wanted, isCaught);
const used = new Map(wanted.flatMap(({ tests }) => tests).map((tests) => [tests.title, tests]));
console.log(`Running the ${used.size} sets of tests with no fault`);
await inParallel([...used.values()], expectToPass);

const survivors = wanted.filter((_, k) => !caught[k]);
console.log(`${wanted.length - survivors.length} of ${wanted.length} faults were caught`);
for (const { name, file, text } of survivors) console.log(`  ${name}\n    ${file}: ${text}`);
if (survivors.length > 0) process.exitCode = 1;
