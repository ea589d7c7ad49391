// The functions of several operands, or of several results, keep the rules that `solve` does.
import * as ec from 'blas-ec';
import * as later from 'blas-ec/promises';
import { describe, expect, it } from 'vitest';
import { heard, random, thrownBy, TYPES, wellConditioned } from './support';

/** The names of each function's operands, and what follows them, with the options last. */
const CALLS = [
  ['sqrtm', 'a', {}],
  ['sqrtm', 'a', { complex: true }],
  ['logm', 'a', {}],
  ['matrixPower', 'a', 3, {}],
  ['matrixPower', 'a', 0, {}],
  ['matrixPower', 'a', -2, {}],
  ['polar', 'a', {}],
  ['solveSylvester', 'a b c', {}],
  ['solveLyapunov', 'a q', { discrete: true }],
  ['solveRiccati', 'a b q r', {}],
  ['schur', 'a', { sort: 'right' }],
  ['qz', 'a b', { sort: 'inside' }],
  ['eig', 'a', { left: true }],
  ['svd', 'a', { count: 2 }],
  ['matmul', 'a b', { transposeB: true }],
  ['kron', 'a b', {}],
  ['scale', 'a', 2, {}],
  ['slice', 'a', [1], [0, 2], {}],
].map(([name, names, ...rest]) => ({
  name,
  names: names.split(' '),
  rest: rest.slice(0, -1),
  options: rest.at(-1),
}));

const N = 4;
const resultsOf = (result) => (result.data ? [result] : Object.values(result));
const numbersOf = (part) => [...(part.data ?? (typeof part === 'number' ? [part] : part))];
const stackOf = (...items) => ({
  complex: items[0].complex,
  data: items[0].data.constructor.from(items.flatMap(numbersOf)),
  shape: [items.length, N, N],
});

describe.each([TYPES[1], TYPES[2]])('in $name', (type) => {
  describe.each(CALLS)('$name with $rest and $options', ({ name, names, rest, options }) => {
    const call = (operands, more, from = ec) =>
      from[name](...operands, ...rest, { ...options, ...more });
    const make = () =>
      names.map((each) => {
        const definite = wellConditioned(type, N, true);
        return 'qr'.includes(each) ? definite : ec.add(random(type, N, N), definite);
      });
    const spoil = (a) => ({ ...a, data: a.data.with((N + 1) * (type.complex ? 2 : 1), NaN) });

    it('leaves its operands alone, and gives the same as rows or in a promise', async () => {
      const operands = make();
      const before = structuredClone(operands.map(({ data }) => data));
      const result = call(operands);
      expect(operands.map(({ data }) => data)).toEqual(before);
      expect(await call(operands, {}, later)).toEqual(result);
      const asRows = call(
        operands.map((a) => ec.toRows(a)),
        { precision: type.complex ? 'single' : 'double' },
      );
      const expected = resultsOf(result).map((part) =>
        typeof part === 'number' ? part : ec.toRows(part),
      );
      expect(Array.isArray(asRows) ? [asRows] : Object.values(asRows)).toEqual(expected);
    });

    it.each(names)('names a NaN in %s, or lets it through if asked', (argument) => {
      const operands = make().map((a, k) => (names[k] === argument ? spoil(a) : a));
      const error = thrownBy(() => call(operands));
      expect(error).toBeInstanceOf(ec.NonFiniteError);
      expect(error).toMatchObject({ when: 'entry', row: 2, column: 2 });
      expect(error.message).toMatch(new RegExp(`^${name}: ${argument} has .?NaN`));
      expect(heard((context) => thrownBy(() => call(operands, { context })))).toHaveLength(1);
      expect(resultsOf(call(operands, { check: false })).flatMap(numbersOf)).toContainEqual(NaN);
    });

    it('takes stacks, in which one item may fail', () => {
      const items = [make(), make(), make()];
      items[1].push(spoil(items[1].pop()));
      const info = new Int32Array(3);
      const stacked = call(
        names.map((_, k) => stackOf(...items.map((item) => item[k]))),
        { info },
      );
      expect([...info]).toEqual([0, -names.length, 0]);
      const last = resultsOf(call(items[2])).map(numbersOf);
      expect(
        resultsOf(stacked).map((part, k) => numbersOf(part).slice(2 * last[k].length)),
      ).toEqual(last);
    });

    it('refuses an unknown option', () => {
      expect(() => call(make(), { sorted: true })).toThrow(`${name}: there is no option 'sorted'`);
    });
  });
});

it('an item with no solution has the code 7', () => {
  const info = new Int32Array(2);
  const { data } = ec.sqrtm({ data: Float64Array.of(-4, 4), shape: [2, 1, 1] }, { info });
  expect([...info, ...data]).toEqual([7, 0, NaN, 2]);
});

it('ldl, block and eighTridiagonal work in promises', async () => {
  const a = wellConditioned(TYPES[3], 5, true);
  const [now, then] = [ec.ldl(a), await later.ldl(a)];
  expect([then.d, then.inertia, then.solve(a)]).toEqual([now.d, now.inertia, now.solve(a)]);
  expect(await later.block([[a, a]])).toEqual(ec.block([[a, a]]));
  expect(await later.eighTridiagonal([1, 2], [3])).toEqual(ec.eighTridiagonal([1, 2], [3]));
  expect(await later.zeros(1, 2)).toEqual([[0, 0]]);
});
