// npm run bench -- [--write] [PATTERN…]
// Runs the cases whose "suite name" matches a pattern, or all of them. With --write, each suite
// that is run whole replaces its results in docs/performance.md.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { chooseSetting, THREADS, type Setting } from './environment';
import { installPeers, NEWEST_OPENBLAS } from './install';
import { processorName } from './processor';
import { printFinding, printGroups, writePage, type Section } from './report';
import type { Finding } from './results';

interface Suite {
  name: string;
  title: string;
  env?: NodeJS.ProcessEnv;
  /** The OpenBLAS that it races, unless that is the system's. */
  openblas?: string;
}

// Idle OpenBLAS threads spin for 2²⁴ cycles, not 2²⁸, and MKL's for 5 ms, not 200. That still spans the gaps between a turn's
// calls, and in the suites with hundreds of turns it saves minutes of waiting for them to sleep.
const SHORT_SPIN = { OPENBLAS_THREAD_TIMEOUT: '24', KMP_BLOCKTIME: '5' };

const SUITES: Suite[] = [
  {
    name: 'vendors',
    title: 'Against the better of MKL and OpenBLAS',
    env: SHORT_SPIN,
    openblas: NEWEST_OPENBLAS,
  },
  { name: 'peak', title: "The share of the processor's peak" },
  { name: 'memory', title: 'Memory', openblas: NEWEST_OPENBLAS },
  { name: 'calls', title: 'Calls from JavaScript' },
  { name: 'overhead', title: 'The cost of a checked call' },
  { name: 'grid', title: 'A grid of shapes, transposes, layouts and strides', env: SHORT_SPIN },
  { name: 'stacks', title: 'Small matrices and stacks' },
  { name: 'solvers', title: 'Linear systems' },
  { name: 'equations', title: 'Matrix functions, equations and tridiagonal problems' },
  { name: 'verify', title: 'The cost of verifying' },
  { name: 'scans', title: 'Scans and norms' },
  { name: 'routines', title: 'The whole BLAS', env: SHORT_SPIN },
  {
    name: 'named',
    title: 'With OpenBLAS named as the back end',
    env: { BLAS_EC_BACKEND: 'openblas' },
  },
  { name: 'wasm', title: 'WebAssembly' },
  { name: 'sweep', title: 'Throughput by size, in GFLOP/s', env: SHORT_SPIN },
];

const describe = ({ simd, version, kernel }: Setting) =>
  `${processorName()}, ${THREADS} threads, ${simd}; Node.js ${process.versions.node}; ` +
  `OpenBLAS ${version} with its ${kernel} kernel`;

async function runSuite(suite: Suite, setting: Setting, pattern: string): Promise<Section> {
  const findings: Finding[] = [];
  const env = { ...setting.env, ...suite.env };
  const args = [suite.name, pattern];
  const worker = fork(join(__dirname, 'worker.ts'), args, { env });
  worker.on('message', (batch: Finding[]) => {
    if (findings.length === 0)
      console.log(`\n${suite.title} (${suite.name})\n${describe(setting)}`);
    findings.push(...batch);
    batch.forEach(printFinding);
  });
  const [status] = await once(worker, 'close');
  printGroups(findings);
  if (status !== 0) {
    console.error(`The suite "${suite.name}" failed.`);
    process.exitCode = 1;
  }
  return { name: suite.name, title: suite.title, machine: describe(setting), findings };
}

async function main(): Promise<void> {
  const options = { write: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const isSuite = (text: string) => SUITES.some(({ name }) => name === text);
  if (values.write && !positionals.every(isSuite)) throw new Error('--write takes whole suites');
  const pattern = positionals.map((text) => (isSuite(text) ? `^${text} ` : text)).join('|');

  installPeers();

  // Patterns that all begin with a suite's name spare the other suites from starting.
  const named = positionals.map((text) => SUITES.find(({ name }) => text.startsWith(name)));
  const everySuite = named.length === 0 || named.includes(undefined);
  const sections = [];
  for (const suite of SUITES.filter((each) => everySuite || named.includes(each))) {
    sections.push(await runSuite(suite, chooseSetting(suite.openblas), pattern));
  }
  if (sections.every(({ findings }) => findings.length === 0)) {
    throw new Error(`no case matches; the suites are ${SUITES.map(({ name }) => name).join(', ')}`);
  }
  if (values.write && !process.exitCode) await writePage(sections);
}

main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
});
