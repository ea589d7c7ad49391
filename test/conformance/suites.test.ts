// The suites' own claims.
import { describe, expect, it } from 'vitest';
import { probe } from '#lib/conformance/arithmetic';
import { Random } from '#lib/conformance/random';
import { snippetOf } from '#lib/conformance/snippet';
import { isWrongByAnyStandard } from '#lib/conformance/standards';
import { selectSuites } from '#lib/conformance/suites/index';
import { legalSettings } from '#lib/conformance/suites/bounds/settings';
import { routineNamed, routineNames } from '#lib/lapack/routine';
import { runNode } from '../support/child';
import { thorough } from '../support/tiers';

function casesOf(suite, name, layout = 'column') {
  const [routine] = selectSuites([suite], [name])[0].routines;
  return { routine, cases: [...routine.cases({ random: new Random(name), layout })] };
}

const valueOf = ({ call }, name) => call.arguments.find((each) => each.name === name).value;
const lengthIs = (n) => (each) => valueOf(each, 'n') === n;
const expected = (each) => each.judge({ result: [0] })[0].expected;

describe('the families', () => {
  it.each(['icamax', 'izamax'])('have the known winners of cases 4A to 4D in %s', (name) => {
    const cases = casesOf('amax', name).cases.filter(lengthIs(128));
    const winners = cases.filter(({ label }) => label.startsWith('4')).map(expected);
    expect(winners).toEqual(['127', '128', '1', '2']);
  });

  it('have the known norms of cases 1f to 1h', () => {
    const cases = casesOf('nrm2', 'dnrm2').cases.filter(lengthIs(128));
    const norm = (label) => expected(cases.find((each) => each.label === label))[0];
    expect(norm('1f') / (5 * 2 ** -511 * Math.sqrt(128))).toBeCloseTo(1, 14);
    expect(norm('1g') / (5 * 2 ** 486 * Math.sqrt(128))).toBeCloseTo(1, 14);
    expect(norm('1h')).toBe(Infinity);
  });
});

it.each(['values', 'propagation'])('%s goes through every combination of options', (suite) => {
  const options = (each) => ['side', 'uplo', 'transa', 'diag'].map((name) => valueOf(each, name));
  const byLabel = new Map();
  for (const each of casesOf(suite, 'ztrmm').cases) {
    byLabel.set(each.label, (byLabel.get(each.label) ?? new Set()).add(options(each).join()));
  }
  expect(new Set([...byLabel.values()].map(({ size }) => size))).toEqual(new Set([24]));
});

thorough(it)(
  'gives each option of each LAPACK routine each of its letters behind guard pages',
  () => {
    const untried = routineNames().flatMap((name) => {
      const routine = routineNamed(name);
      const drawn = legalSettings(routine, new Random(`bounds ${name} `));
      return routine.passed.flatMap(({ name: option, index, letters = '' }) =>
        [...letters]
          .filter((letter) => !drawn.some((values) => values[index] === letter))
          .map((letter) => `${name} ${option}=${letter}`),
      );
    });
    // That norm is blas-ec's own.
    expect(untried.filter((each) => !each.endsWith('norm=X'))).toEqual([]);
  },
);

it('takes positive, negative and zero increments', () => {
  const signs = casesOf('propagation', 'daxpy').cases.map((each) =>
    Math.sign(valueOf(each, 'incy')),
  );
  expect(new Set(signs)).toEqual(new Set([1, -1, 0]));
});

describe('what is wrong by any standard', () => {
  const verdictOn = (testCase, outputs) => {
    const checks = testCase.judge(outputs);
    if (!checks.some(({ fault }) => fault)) return 'passes';
    return isWrongByAnyStandard('rotations', testCase, checks) ? 'wrong' : 'departs';
  };
  const rotationOf = (name, ...parts) =>
    casesOf('rotations', name).cases.find(
      ({ call }) => `${call.arguments.slice(0, 2).map(({ values }) => values)}` === `${parts}`,
    );

  it.each([
    ['zrotg', [0, 0, 0, 2], { c: [0], s: [0, -1], r: [2, 0] }, 'passes'],
    ['zrotg', [0, 0, 0, 2], { c: [0], s: [1, 0], r: [0, 2] }, 'departs'],
    ['zrotg', [0, 0, 0, 2], { c: [0], s: [1, 0], r: [2, 0] }, 'wrong'],
    ['zrotg', [0, 0, 0, 2], { c: [0], s: [2, 0], r: [0, 1] }, 'wrong'],
    ['dlartg', [0, -1], { c: [0], s: [1], r: [-1] }, 'departs'],
    ['dlartgp', [0, -1], { c: [0], s: [1], r: [-1] }, 'wrong'],
    ['dlartgp', [1, 0], { c: [1], s: [0], r: [1 + 48 * Number.EPSILON] }, 'departs'],
    ['dlartgp', [1, 0], { c: [1], s: [0], r: [1 + 1e-12] }, 'wrong'],
  ])('%s of %j, giving %j, %s', (name, parts, outputs, verdict) => {
    expect(verdictOn(rotationOf(name, ...parts), outputs)).toBe(verdict);
  });
});

it('warns of arithmetic that overflows needlessly, and not of one that keeps NaNs', () => {
  const textbook = {
    divide: ([a, b]) => [(a * a + b * b) / (a * a + b * b), 0],
    abs: ([a, b]) => [Math.sqrt(a * a + b * b), 0],
    minMax: ([a], [b]) => [Math.min(a, b), Math.max(a, b)],
  };
  const probes = probe((operation, precision) => {
    const evaluate = precision === 'z' && textbook[operation];
    return evaluate ? { through: 'JavaScript', evaluate } : undefined;
  });
  expect(probes.map(({ warning }) => warning)).toEqual([true, true, false]);
});

it.each([
  ['consistent', 'column'],
  ['cblas row-major', 'row'],
])('writes a program for %s whose results pass the case', (subject, layout) => {
  const { routine, cases } = casesOf('propagation', 'zgemv', layout);
  const { call, judge } = cases.findLast(({ label }) => label === 'among zeros');
  const { source } = snippetOf(
    { subject, backend: { name: 'builtin' } },
    {
      routine,
      call,
      checks: [],
      fault: 'wrong',
    },
  );
  const { stdout } = runNode(['-e', `${source}; console.log(y.join());`]);
  const y = Float64Array.from(stdout.trim().split('\n').pop().split(','), Number);
  const checks = judge({ y });
  expect(checks.length).toBeGreaterThan(0);
  expect(checks.filter(({ fault }) => fault)).toEqual([]);
});
