// Complex division, |re| + |im|, and the searches for the first and last nonzero.
import { isComplex, type Complex, type Precision } from '../../catalog/precision';
import { floats, input, output, type Call, type Outputs } from '../call';
import { check, checkExceptional, checkValue, hasNaN, isExceptional, type Check } from '../check';
import { limitsOf, scaleFor } from '../limits';
import { Draft } from '../naive/draft';
import { callOf } from '../naive/judge';
import { over, term } from '../naive/term';
import { all, subsuites, type Case, type Routine, type Source, type Suite } from '../suite';
import { exceptionalScalars, finiteScalars } from './rotations';

function complexScalars(precision: Precision, { random }: Source): Complex[] {
  const type = precision === 's' || precision === 'c' ? 'c' : 'z';
  return [...finiteScalars(type, random), ...exceptionalScalars(type)];
}

/** x / y for finite x and y, with both scaled by powers of two so that nothing overflows early. */
function quotient(x: Complex, y: Complex): number[] {
  const [up, down] = [x, y].map((z) => scaleFor(Math.max(...z.map(Math.abs))));
  const { re, im } = over(term(x[0] * up, x[1] * up), term(y[0] * down, y[1] * down));
  // The ratio of the two scales may itself be out of range, but not its square root.
  const root = 2 ** ((Math.log2(down) - Math.log2(up)) / 2);
  return [re, im].map((part) => part && part * root * root);
}

function checkQuotient(precision: Precision, x: Complex, y: Complex, actual: number[]): Check {
  const { epsilon, leastSubnormal } = limitsOf(precision);
  if (isExceptional(x) || hasNaN(y) || y.every((part) => part === 0)) {
    return checkExceptional('x / y', actual);
  }
  const expected = floats(precision, isExceptional(y) ? [0, 0] : quotient(x, y));
  if (isExceptional(expected)) return checkExceptional('x / y', actual);
  const size = Math.max(Math.abs(expected[0]), Math.abs(expected[1]));
  return checkValue('x / y', actual, expected, 8 * epsilon * size + 2 * leastSubnormal);
}

function divisionCall(precision: Precision, x: Complex, y: Complex): Call {
  if (isComplex(precision)) {
    return { arguments: [input('x', precision, x), input('y', precision, y)], returns: 'complex' };
  }
  const parts = [...x, ...y].map((part, i) => input('abcd'[i], precision, [part]));
  return { arguments: [...parts, output('p', precision), output('q', precision)] };
}

function* divisionCases({ precision }: Routine, source: Source): Iterable<Case> {
  const values = complexScalars(precision, source);
  for (const x of values) {
    for (const y of values) {
      // Whether dividing by this gives 0 or NaN is a matter of convention.
      if (y.every((part) => Math.abs(part) === Infinity)) continue;
      yield {
        label: isExceptional([...x, ...y]) ? 'Inf or NaN' : 'finite data',
        call: divisionCall(precision, x, y),
        judge: ({ result, p, q }) => [
          checkQuotient(precision, x, y, result ? [...result] : [p[0], q[0]]),
        ],
      };
    }
  }
}

function* magnitudeCases({ precision }: Routine, source: Source): Iterable<Case> {
  for (const z of complexScalars(precision, source)) {
    const expected = floats(precision, [Math.abs(z[0]) + Math.abs(z[1])]);
    yield {
      label: isExceptional(z) ? 'Inf or NaN' : 'finite data',
      call: { arguments: [input('z', precision, z)], returns: 'real' },
      judge: ({ result }) => [checkValue('result', result, expected)],
    };
  }
}

/** The family's last two letters say first or last, and of a vector, the rows or the columns. */
function* nonzeroCases({ family, precision }: Routine, source: Source): Iterable<Case> {
  const { random } = source;
  const [end, axis] = family.slice(-2);
  for (let variant = 0; variant < 60; variant++) {
    // LAPACK's own ila?lr and ila?lc read outside a matrix that is empty one way only.
    const dimension = () => random.integer(1, variant < 40 ? 3 : 70);
    const d = new Draft({ ...source, precision, variant, compact: variant < 20, dimension });
    const a =
      axis === 'v'
        ? d.vector('x', d.dimension('n'))
        : d.matrix('a', d.dimension('m'), d.dimension('n'));
    d.returns = 'search';
    a.values.fill(NaN);
    const nonzeros = [NaN, Infinity, -1, limitsOf(precision).leastSubnormal];
    const lines: number[] = [];
    a.forEachStored((i, j) => {
      if (!random.chance(1.5 / (1 + a.rows * a.cols))) return a.plant(i, j, -0, 0);
      lines.push(1 + (axis === 'c' ? j : i));
      if (d.complex && random.chance(0.5)) a.plant(i, j, 0, random.pick(nonzeros));
      else a.plant(i, j, random.pick(nonzeros));
    });
    const expected = lines.length && (end === 'f' ? Math.min(...lines) : Math.max(...lines));
    const judge = ({ result: [found] }: Outputs) => [
      check('result', `${found}`, `${expected}`, found === expected),
    ];
    yield { label: 'random', call: callOf(d), judge };
  }
}

export const AUXILIARY: Suite = {
  name: 'auxiliary',
  summary: 'Complex division without needless overflow, and NaN counting as nonzero.',
  routines: [
    ...subsuites('Auxiliary', all('ladiv'), divisionCases),
    ...subsuites('Auxiliary', ['cabs1', { c: 'scabs1', z: 'dcabs1' }], magnitudeCases),
    ...['fv', 'lv', 'fr', 'lr', 'fc', 'lc'].flatMap((kind) =>
      subsuites('Auxiliary', all(`ila?${kind}`), nonzeroCases),
    ),
  ],
};
