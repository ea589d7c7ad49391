// Probes of the arithmetic that a toolchain gives the code it compiles.
import { bareRoutine } from '../backend/bare';
import { COLUMN_MAJOR, cross, frame, imaginaryResult, nativeRoutine } from '../blas/native';
import type { Complex } from '../catalog/precision';
import { floats } from './call';
import { checkValue, hasNaN } from './check';
import { limitsOf } from './limits';
import { formatScalar } from './numbers';
import type { Probe } from './results';

type Operation = 'divide' | 'reciprocal' | 'multiply' | 'abs' | 'minMax';

type Evaluate = (x: Complex, y?: Complex) => ArrayLike<number>;

/** How an operation is reached in one precision, or undefined if it cannot be. */
export type Arithmetic = (
  operation: Operation,
  precision: 'c' | 'z',
) => { through: string; evaluate: Evaluate } | undefined;

const SYMBOLS = { divide: '/', reciprocal: '1', multiply: '*', abs: '|', minMax: '<' };

export const ownArithmetic: Arithmetic = (operation, precision) => ({
  through: operation === 'minMax' ? 'std::min, std::max' : 'std::complex',
  evaluate(x, y = x) {
    const routine = nativeRoutine(`${precision}arithmetic`, 'operation x y');
    frame.set([SYMBOLS[operation].charCodeAt(0), 0, ...x, ...y], 2);
    return [cross(routine, COLUMN_MAJOR, 0), imaginaryResult()];
  },
});

/** Through routines that at size 1 come down to the one operation. */
export function vendorArithmetic(selector: string): Arithmetic {
  return (operation, precision) => {
    const real = precision === 'c' ? 's' : 'd';
    const through = {
      divide: `${precision}trsv`,
      reciprocal: `${precision}trti2`,
      multiply: `${precision}scal`,
      abs: `${precision}lange`,
      minMax: `${real}las2`,
    }[operation];
    const routine = bareRoutine(selector, through, operation === 'abs' ? 'real' : 'void');
    if (!routine) return undefined;
    const evaluate: Evaluate = (x, y = x) => {
      const [a, b, spare] = [x, y, [1, 1]].map((parts) => floats(precision, parts));
      if (operation === 'abs') return [routine('M', 1, 1, a, 1, spare) as number, 0];
      if (operation === 'divide') routine('U', 'N', 'N', 1, b, 1, a, 1);
      else if (operation === 'reciprocal') routine('U', 'N', 1, a, 1, new Int32Array(1));
      else if (operation === 'multiply') routine(1, b, a, 1);
      else routine(a.slice(), spare, b, a, a.subarray(1));
      return a;
    };
    return { through, evaluate };
  };
}

type Conclusion = Pick<Probe, 'finding' | 'warning' | 'detail'>;

/** Tries an operation on t + ti from the least normal t to the largest. */
function overRange(precision: 'c' | 'z', evaluate: Evaluate, exact: (t: number) => Complex) {
  const { largest, leastNormal, huge, epsilon, leastSubnormal, round } = limitsOf(precision);
  for (const t of [huge, 1 / huge, 0.6 * largest, leastNormal].map(round)) {
    const [actual, expected] = [evaluate([t, t]), exact(t)];
    const tolerance = 4 * (epsilon * Math.abs(expected[0]) + leastSubnormal);
    if (!checkValue('', actual, expected, tolerance).fault) continue;
    const text = (parts: ArrayLike<number>) =>
      formatScalar(
        Array.from(parts, (part) => +part.toPrecision(2)),
        false,
      );
    const detail = `${text(actual)} at z = ${text([t, t])}`;
    return { finding: t > 1 ? 'overflows' : 'underflows', warning: true, detail };
  }
  return { finding: 'safe', warning: false };
}

const PROBES: [string, Operation, (precision: 'c' | 'z', evaluate: Evaluate) => Conclusion][] = [
  ['z / z', 'divide', (p, evaluate) => overRange(p, evaluate, () => [1, 0])],
  ['1 / z', 'reciprocal', (p, evaluate) => overRange(p, evaluate, (t) => [0.5 / t, -0.5 / t])],
  ['abs(z)', 'abs', (p, evaluate) => overRange(p, evaluate, (t) => [Math.SQRT2 * t, 0])],
  [
    'min and max',
    'minMax',
    (_, evaluate) => {
      const both = [evaluate([NaN, 0], [2, 0]), evaluate([2, 0], [NaN, 0])];
      const kept = both.every((pair) => Array.from(pair).every(Number.isNaN));
      return { finding: kept ? 'keep NaN' : 'drop NaN', warning: !kept };
    },
  ],
  [
    'complex multiply',
    'multiply',
    (_, evaluate) => {
      const product = evaluate([Infinity, 0], [Infinity, Infinity]);
      return { finding: hasNaN(product) ? 'textbook' : 'C Annex G', warning: false };
    },
  ],
];

export function probe(arithmetic: Arithmetic): Probe[] {
  return PROBES.flatMap(([name, operation, judge]) =>
    (['c', 'z'] as const).flatMap((precision) => {
      const way = arithmetic(operation, precision);
      if (!way) return [];
      const width = precision === 'c' ? 'single' : 'double';
      return { name: `${name}, ${width}`, through: way.through, ...judge(precision, way.evaluate) };
    }),
  );
}
