// Throughput on clean data, bare and through blas-ec, timed by turns so that both meet the same load.
import type { Backend } from '../backend/library';
import { infoArgument, input, isData, type Argument, type Call, type Outputs } from './call';
import { Random } from './random';
import type { Throughput } from './results';
import { subjectNamed } from './subject';
import type { Group } from './suite';

const SECONDS_PER_ROUTINE = 0.25;
const LEAST_ROUNDS = 3;

interface Workload {
  routine: string;
  group: Group;
  n: number;
  flops(n: number): number;
  /** Capital letters are options. */
  signature: string;
  returns?: Call['returns'];
}

// prettier-ignore
const WORKLOADS: Workload[] = [
  { routine: 'idamax', group: 'Level 1', n: 65_536, flops: (n) => n, signature: 'n x inc', returns: 'position' },
  { routine: 'dnrm2', group: 'Level 1', n: 65_536, flops: (n) => 2 * n, signature: 'n x inc', returns: 'real' },
  { routine: 'ddot', group: 'Level 1', n: 65_536, flops: (n) => 2 * n, signature: 'n x inc y inc', returns: 'real' },
  { routine: 'dgemv', group: 'Level 2', n: 1024, flops: (n) => 2 * n ** 2, signature: 'N n n alpha a n x inc beta y inc' },
  { routine: 'dgemm', group: 'Level 3', n: 512, flops: (n) => 2 * n ** 3, signature: 'N N n n n alpha a n b n beta c n' },
  { routine: 'dtrsm', group: 'Level 3', n: 512, flops: (n) => n ** 3, signature: 'L L N N n n alpha a n b n' },
  { routine: 'dgesv', group: 'LAPACK', n: 512, flops: (n) => (2 / 3) * n ** 3, signature: 'n inc a n ipiv x n info' },
];

function argumentOf(name: string, n: number, random: Random): Argument {
  if (/^[A-Z]$/.test(name)) return { name, value: name };
  if (name === 'n' || name === 'inc') return { name, value: name === 'n' ? n : 1 };
  if (name === 'alpha' || name === 'beta') return input(name, 'd', [1]);
  if (name === 'ipiv') return { name, passed: 'array', values: new Int32Array(n) };
  if (name === 'info') return infoArgument();
  const values = new Float64Array('xy'.includes(name) ? n : n * n).map(() => random.nearOne());
  if (name === 'a') for (let i = 0; i < n; i++) values[i + i * n] = 2 * n;
  return { name, passed: 'array', values };
}

function measure(workload: Workload, backend: Backend): Throughput[] {
  const { routine: name, group, n, signature, returns } = workload;
  const random = new Random(name);
  const list = signature.split(' ').map((word) => argumentOf(word, n, random));
  const call = { arguments: list, keepsStack: true };
  const data = call.arguments.filter(isData);
  const memory: Outputs = Object.fromEntries(data.map((each) => [each.name, each.values.slice()]));
  const callers = ([backend.path ? 'raw' : 'consistent', 'consistent'] as const).flatMap(
    (subject) =>
      subjectNamed(subject, backend).find(
        { name, group, family: name.slice(1), precision: 'd' },
        returns,
      ) ?? [],
  );
  if (callers.length < 2) return [];

  const best = [Infinity, Infinity];
  const end = performance.now() + 1000 * SECONDS_PER_ROUTINE;
  for (let round = 0; round < LEAST_ROUNDS || performance.now() < end; round++) {
    callers.forEach((caller, i) => {
      for (const each of data) memory[each.name].set(each.values);
      const start = performance.now();
      caller(call, memory, []);
      best[i] = Math.min(best[i], performance.now() - start);
    });
  }
  const [raw, consistent] = best.map((ms) => +(workload.flops(n) / ms / 1e6).toPrecision(3));
  return [{ routine: name, n, raw, consistent }];
}

/** The back end must be the selected one. */
export function measureSpeed(backend: Backend): Throughput[] {
  return WORKLOADS.flatMap((workload) => measure(workload, backend));
}
