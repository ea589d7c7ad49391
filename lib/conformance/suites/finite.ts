// Finite problems on which LAPACK libraries hang, leave their arrays, or are wrong with INFO = 0.
import {
  arrayTypeOf,
  epsilonOf,
  isComplex,
  isSingle,
  partsOf,
  PRECISIONS,
  type Precision,
} from '../../catalog/precision';
import { COMPLEX_NAMES, type Family } from '../../generated/calls';
import { leastElements } from '../../lapack/call/arguments';
import { isFloating, routineFor } from '../../lapack/call/description';
import { infoArgument, input, type Argument, type Outputs } from '../call';
import { check, checkValue, isExceptional, type Check } from '../check';
import type { Case, Subsuite, Suite } from '../suite';

/** A number, or a complex number's parts. */
type Entry = number | readonly [number, number];

interface Problem {
  label: string;
  /** By name, with matrices by columns. An integer left out is 0, and a leading dimension the least. */
  given: Record<string, string | number | readonly Entry[]>;
  /** The leading entries of some outputs. */
  expected: Record<string, readonly Entry[]>;
  /** The answer passes through an overflow, so a NaN for it is right too. */
  overflows?: boolean;
}

/** What stands for "huge" and "tiny" in a precision. */
interface Range {
  h: number;
  /** Its square is subnormal. */
  small: number;
  subnormal: number;
  /** h + hi, or h where the precision is real. */
  z: Entry;
  /** h / z. */
  quotient: Entry;
}

function rangeOf(precision: Precision): Range {
  const [h, small, subnormal] = (isSingle(precision) ? [127, -70, -135] : [1023, -530, -1030]).map(
    (exponent) => 2 ** exponent,
  );
  const complex = isComplex(precision);
  return { h, small, subnormal, z: complex ? [h, h] : h, quotient: complex ? [0.5, -0.5] : 1 };
}

const { SQRT2 } = Math;
const times = (factor: number, entries: number[]) => entries.map((entry) => factor * entry);

const TIES = { jobz: 'V', range: 'I', uplo: 'U', n: 4, il: 4, iu: 4 };
const tiedEigenvalue = (matrix: Problem['given']): Problem => ({
  label: 'tied eigenvalues',
  given: { ...TIES, ...matrix },
  expected: { m: [1], w: [SQRT2] },
});
const tiedInFull = () => [
  tiedEigenvalue({ a: [-1, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1, -1] }),
];

const hugePivot = ({ h, z, quotient }: Range, matrix: string): Problem => ({
  label: 'a pivot near overflow',
  given: { uplo: 'U', trans: 'N', diag: 'N', n: 1, nrhs: 1, [matrix]: [z], b: [h] },
  expected: { b: [quotient] },
});

const SVD = { jobu: 'V', jobvt: 'V', range: 'I', m: 4, n: 4 };

// prettier-ignore
const PROBLEMS: [Family, precisions: string, (range: Range) => Problem[]][] = [
  ['sysv', 'sdcz', (range) => [hugePivot(range, 'a'), {
    label: 'subnormal data',
    given: { uplo: 'U', n: 3, nrhs: 1, a: times(range.subnormal, [0, 2, 1, 2, 0, 1, 1, 1, 2]), b: times(range.subnormal, [3, 3, 4]) },
    expected: { b: [1, 1, 1] },
  }]],
  ['gbsv', 'sdcz', (range) => [hugePivot(range, 'ab')]],
  ['tbtrs', 'sdcz', (range) => [hugePivot(range, 'ab')]],
  ['trtri', 'cz', ({ h, z }) => [{
    label: 'a pivot near overflow',
    given: { uplo: 'U', diag: 'N', n: 1, a: [z] },
    expected: { a: [[0.5 / h, -0.5 / h]] },
  }]],
  ['gelsy', 'cz', ({ h }) => [{
    label: 'a norm that overflows',
    given: { m: 1, n: 1, nrhs: 1, a: [[1.5 * h, 1.5 * h]], b: [1.5 * h], rcond: [2 ** -20] },
    expected: { rank: [1], b: [[0.5, -0.5]] },
  }]],
  ['geqrfp', 'sdcz', ({ h }) => [{
    label: 'a column near overflow',
    given: { m: 2, n: 1, a: [h, 0.75 * h] },
    expected: { a: [1.25 * h], tau: [0.2] },
  }]],
  ['trsyl', 'sdcz', ({ h }) => [{
    label: 'a sum that overflows',
    given: { trana: 'N', tranb: 'N', isgn: 1, m: 1, n: 1, a: [h], b: [h], c: [h] },
    expected: { c: [0.5], scale: [1] },
  }]],
  ['hseqr', 'sd', ({ h }) => [{
    label: 'a product that overflows',
    given: { job: 'E', compz: 'N', n: 2, ilo: 1, ihi: 2, h: [h, h, h, -h] },
    expected: { wr: [SQRT2 * h, -SQRT2 * h] },
  }]],
  ['syevx', 'sdcz', tiedInFull],
  ['syevr', 'sdcz', tiedInFull],
  ['syevr', 'd', () => [{
    label: 'a graded matrix',
    given: { jobz: 'V', range: 'A', uplo: 'U', n: 3, a: [-0.77, 0, 0, 7.3e153, 1.5e308, 0, 0.019, 7.1e152, 0.36] },
    expected: { m: [3] },
  }]],
  ['spevx', 'sdcz', () => [tiedEigenvalue({ ap: [-1, 1, 1, 0, 0, 0, 0, 0, 1, -1] })]],
  ['sbevx', 'sdcz', () => [tiedEigenvalue({ kd: 1, ab: [0, -1, 1, 1, 0, 0, 1, -1] })]],
  ['stemr', 'sdcz', () => [{
    label: 'order 2',
    given: { jobz: 'N', range: 'I', n: 2, d: [-2, -2], e: [1, 0], il: 1, iu: 1, nzc: 2 },
    expected: { m: [1], w: [-3] },
  }]],
  ['stebz', 'sd', ({ small }) => [{
    label: 'a square that underflows',
    given: { range: 'A', order: 'E', n: 2, d: [2 * small, 2 * small], e: [small] },
    expected: { m: [2], w: [small, 3 * small] },
  }]],
  ['sygvx', 'sdcz', ({ small }) => [{
    label: 'a reduction that overflows',
    given: { ...TIES, itype: 1, n: 3, il: 1, iu: 2, a: [2 ** 40, 1, 1, 1, 1, 1, 1, 1, 2], b: [small * small * 2 ** 40, 0, 0, 0, 1, 0, 0, 0, 1] },
    expected: { w: [(3 - Math.sqrt(5)) / 2], m: [2] },
    overflows: true,
  }]],
  ['gesvdx', 'sdcz', () => [{
    label: 'zero singular values',
    given: { ...SVD, il: 2, iu: 2, a: Array.from({ length: 16 }, (_, k) => Number(k === 14)) },
    expected: { ns: [1], s: [0] },
  }, {
    label: 'tied singular values',
    given: { ...SVD, il: 3, iu: 4, a: [1, 0, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 0, 0, 0, 1] },
    expected: { ns: [2], s: [1, (Math.sqrt(5) - 1) / 2] },
  }]],
  ['gesvdx', 'sdcz', ({ small }) => [{
    label: 'an interval of large values',
    given: { ...SVD, range: 'V', m: 2, n: 2, a: [3 / small, 0, 0, 1 / small], vl: [2 / small], vu: [4 / small] },
    expected: { ns: [1], s: [3 / small] },
  }]],
];

/** Enough for any of these orders, whatever the library's block sizes. */
const WORKSPACE = 2000;

function partsIn(precision: Precision, entries: readonly Entry[]): number[] {
  return entries.flatMap((entry) => [entry, 0].flat().slice(0, partsOf(precision)));
}

function argumentsOf(family: Family, precision: Precision, { given }: Problem): Argument[] {
  const routine = routineFor(family, precision);
  const values = routine.passed.map(({ name }) => given[name] ?? 0);
  for (const each of routine.passed) {
    if (each.kind === 'scalar' && each.least) values[each.index] = each.least(values);
  }
  return routine.signature.args.map((argument): Argument => {
    const { name } = argument;
    if (argument.kind === 'info') return infoArgument();
    if (!('type' in argument)) return { name, value: WORKSPACE, passed: 'no' };
    const own = routine.precisionOf(argument.type);
    const entries = (given[name] ?? []) as readonly Entry[];
    if (argument.kind === 'scalar') {
      if (isFloating(argument.type))
        return input(name, own, partsIn(own, entries.length ? entries : [0]));
      return { name, value: values[argument.index] as string | number };
    }
    const length =
      argument.kind === 'work' ? WORKSPACE : Math.max(1, leastElements(argument, values));
    const data = isFloating(argument.type)
      ? new (arrayTypeOf(own))(length * partsOf(own))
      : new Int32Array(length);
    data.set(partsIn(own, entries));
    const passed = argument.kind === 'work' ? 'no' : 'array';
    return { name, passed, values: data, written: true, blank: entries.length === 0 };
  });
}

function judge(family: Family, precision: Precision, problem: Problem, outputs: Outputs): Check[] {
  const routine = routineFor(family, precision);
  const [info] = outputs.result;
  if (info !== 0) return [check('info', [info], 'the answer, or a nonzero info', true)];
  const wanted = Object.entries(problem.expected);
  if (problem.overflows && isExceptional(outputs[wanted[0][0]])) return [];
  return wanted.flatMap(([name, entries]) => {
    const own = routine.operands.find(({ argument }) => argument.name === name)?.precision ?? 'd';
    const parts = partsOf(own);
    const size = Math.max(...entries.flat().map(Math.abs));
    const tolerance = 100 * epsilonOf(precision) * size;
    return entries.map((entry, k) =>
      checkValue(
        `${name}(${k + 1})`,
        outputs[name].subarray(k * parts, (k + 1) * parts),
        partsIn(own, [entry]),
        tolerance,
      ),
    );
  });
}

function subsuiteOf(family: Family, precision: Precision): Subsuite[] {
  const makers = PROBLEMS.filter(
    ([name, precisions]) => name === family && precisions.includes(precision),
  );
  if (makers.length === 0) return [];
  const name = precision + ((isComplex(precision) && COMPLEX_NAMES[family]) || family);
  const cases = () =>
    makers
      .flatMap(([, , problemsIn]) => problemsIn(rangeOf(precision)))
      .map((problem): Case => ({
        label: problem.label,
        call: { arguments: argumentsOf(family, precision, problem) },
        judge: (outputs) => judge(family, precision, problem, outputs),
      }));
  return [{ name, family, precision, group: 'LAPACK', cases }];
}

export const FINITE: Suite = {
  name: 'finite',
  summary:
    'Finite data with ties, exact zeros or entries near either end of the range gets its answer from LAPACK, or a nonzero INFO.',
  routines: [...new Set(PROBLEMS.map(([family]) => family))].flatMap((family) =>
    PRECISIONS.flatMap((precision) => subsuiteOf(family, precision)),
  ),
};
