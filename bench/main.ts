// npm run bench -- [--write] [PATTERN…]
// Runs the cases whose "suite name" matches a pattern, or all of them. With --write, each suite
// that is run whole replaces its results in docs/performance.md.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { listSimdLevels, type SimdLevel } from 'blas-ec';
import { chooseSetting, THREADS, type Setting } from './environment';
import { installPeers } from './install';
import { processorName } from './processor';
import { printFinding, printGroups, writePage, type Section } from './report';
import type { Finding } from './results';

interface Suite {
  name: string;
  title: string;
  file?: string;
  env?: NodeJS.ProcessEnv;
  simd?: SimdLevel;
}

const BUILTIN = { BLAS_EC_BACKEND: 'builtin' };

// Idle OpenBLAS threads spin for 2²⁴ cycles, not 2²⁸. That still spans the gaps between a turn's
// calls, and in the suites with hundreds of turns it saves minutes of waiting for them to sleep.
const SHORT_SPIN = { OPENBLAS_THREAD_TIMEOUT: '24' };

const SUITES: Suite[] = [
  { name: 'calls', title: 'Calls from JavaScript' },
  { name: 'overhead', title: 'The cost of a checked LAPACK call' },
  { name: 'grid', title: 'A grid of shapes, transposes, layouts and strides', env: SHORT_SPIN },
  { name: 'stacks', title: 'Small matrices and stacks' },
  { name: 'solvers', title: 'Linear systems' },
  { name: 'decompositions', title: 'QR, least squares, the SVD and eigenvalues' },
  { name: 'equations', title: 'Matrix functions, equations and tridiagonal problems' },
  { name: 'verify', title: 'The cost of verifying' },
  { name: 'scans', title: 'Scans and norms' },
  { name: 'routines', title: 'The whole BLAS', env: SHORT_SPIN },
  {
    name: 'named',
    title: 'With OpenBLAS named as the back end',
    env: { BLAS_EC_BACKEND: 'openblas' },
  },
  { name: 'kernels', title: 'The built-in back end', env: BUILTIN },
  {
    name: 'avx2',
    title: 'The built-in back end and OpenBLAS, both held to AVX2',
    file: 'kernels',
    env: BUILTIN,
    simd: 'avx2',
  },
  { name: 'wasm', title: 'WebAssembly' },
  { name: 'memory', title: 'Memory' },
  { name: 'sweep', title: 'Throughput by size, in GFLOP/s', env: SHORT_SPIN },
];

async function runSuite(suite: Suite, setting: Setting, pattern: string): Promise<Section> {
  const findings: Finding[] = [];
  const env = { ...setting.env, ...suite.env };
  const args = [suite.file ?? suite.name, suite.name, pattern];
  const worker = fork(join(__dirname, 'worker.ts'), args, { env });
  worker.on('message', (batch: Finding[]) => {
    if (findings.length === 0) console.log(`\n${suite.title} (${suite.name})`);
    findings.push(...batch);
    batch.forEach(printFinding);
  });
  const [status] = await once(worker, 'close');
  printGroups(findings);
  if (status !== 0) {
    console.error(`The suite "${suite.name}" failed.`);
    process.exitCode = 1;
  }
  return { name: suite.name, title: suite.title, findings };
}

async function main(): Promise<void> {
  const options = { write: { type: 'boolean' } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const isSuite = (text: string) => SUITES.some(({ name }) => name === text);
  if (values.write && !positionals.every(isSuite)) throw new Error('--write takes whole suites');
  const pattern = positionals.map((text) => (isSuite(text) ? `^${text} ` : text)).join('|');

  installPeers();
  const best = chooseSetting();
  const machine =
    `${processorName()}, ${THREADS} threads, ${best.simd}; Node.js ${process.versions.node}; ` +
    `OpenBLAS ${best.version} with its ${best.kernel} kernel`;
  console.log(machine);

  // Patterns that all begin with a suite's name spare the other suites from starting.
  const named = positionals.map((text) => SUITES.find(({ name }) => text.startsWith(name)));
  const everySuite = named.length === 0 || named.includes(undefined);
  const sections = [];
  for (const suite of SUITES.filter((each) => everySuite || named.includes(each))) {
    if (suite.simd && !listSimdLevels().slice(1).includes(suite.simd)) continue;
    sections.push(await runSuite(suite, suite.simd ? chooseSetting(suite.simd) : best, pattern));
  }
  if (sections.every(({ findings }) => findings.length === 0)) {
    throw new Error(`no case matches; the suites are ${SUITES.map(({ name }) => name).join(', ')}`);
  }
  if (values.write && !process.exitCode) await writePage(machine, sections);
}

main().catch((error: Error) => {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
});
