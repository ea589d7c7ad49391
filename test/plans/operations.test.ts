// The routes of the everyday functions, and the gate at their end.
import * as linalg from 'blas-ec';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { OPERATIONS } from '#lib/linalg/api';
import { thrownBy } from '../linalg/support';
import { CALLS, invoke, operandsFor, TYPES } from '../stacks/support';
import { createRandom } from '../support/random';

linalg.setBackend('builtin');
afterEach(() => vi.restoreAllMocks());

const titleOf = ({ name, options }) => `${name} ${JSON.stringify(options ?? {})}`;
const operationOf = (name) => OPERATIONS[name].forStacks ?? OPERATIONS[name];

it.each(CALLS.filter(({ name }) => name in OPERATIONS).map((call) => [titleOf(call), call]))(
  '%s does a stack of ordinary items in one crossing, whatever their size and type',
  (_, call) => {
    for (const type of TYPES) {
      for (const sides of [
        [3, 3, 2],
        [19, 17, 1],
        [18, 52, 3],
      ]) {
        const operands = operandsFor(call, type, createRandom(5), [3, ...sides], 1e9);
        // The first call records the plan.
        invoke(call, operands);
        const compute = vi.spyOn(operationOf(call.name), 'compute');
        invoke(call, operands);
        expect(compute, `${type.name} ${sides}`).not.toHaveBeenCalled();
        compute.mockRestore();
      }
    }
  },
);

it('takes singular items of det and slogdet in that crossing too', () => {
  const stack = { data: new Float64Array(2 * 17 * 17).fill(1), shape: [2, 17, 17] };
  for (const name of ['det', 'slogdet']) linalg[name](stack);
  const spies = ['det', 'slogdet'].map((name) => vi.spyOn(OPERATIONS[name], 'compute'));
  expect([...linalg.det(stack).data]).toEqual([0, 0]);
  expect([...linalg.slogdet(stack).logAbsDet.data]).toEqual([-Infinity, -Infinity]);
  for (const compute of spies) expect(compute).not.toHaveBeenCalled();
});

describe('the gate', () => {
  const n = 49;
  const a = Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (i === j ? 2 + i : 0)),
  );
  const diagonal = a.map((_, i) => 2 + i);
  const operands = {
    nullSpace: [a.with(0, a[1])],
    solveBanded: [[diagonal], a],
    eighTridiagonal: [diagonal, diagonal.slice(1)],
    matrixPower: [a, 2],
    scale: [a, 2],
    block: [[[a]]],
    solveSylvester: [a, a, a],
    solveRiccati: [a, a, a, a],
  };

  /** Puts a NaN in the last matrix or number of a result. */
  function spoiled(result) {
    if (typeof result === 'number') return NaN;
    const matrices = [result, ...Object.values(result)].filter((member) => member?.data);
    matrices.at(-1).data[0] = NaN;
    return result;
  }

  it.each(Object.keys(OPERATIONS))('stops a NaN that %s would have returned', (name) => {
    const operation = OPERATIONS[name];
    const given = operands[name] ?? (operation.b ? [a, a] : [a]);
    linalg[name](...given);
    const { compute } = operation;
    // Each layout of blocks has an operation of its own.
    if (name === 'block') vi.spyOn(operation, 'variant').mockReturnValue(undefined);
    vi.spyOn(operation, 'compute').mockImplementation((...args) => spoiled(compute(...args)));
    const error = thrownBy(() => linalg[name](...given));
    expect(error).toBeInstanceOf(linalg.NonFiniteError);
    expect(error.message).toMatch(`${name}: finite input overflowed, giving `);
  });

  const tiny = 4.4e-162;
  const hard = [
    [1, 1, 1],
    [1, tiny, 0],
    [0, 1, 0],
  ].map((row) => row.map((re) => ({ re, im: 0 })));

  it('lets no NaN out of complex eig without vectors', () => {
    const info = new Int32Array(1);
    const [values] = linalg.eig([hard], { vectors: false, info }).values;
    const isFinite = values.every(({ re, im }) => Number.isFinite(re + im));
    expect(isFinite).toBe(info[0] === 0);
    const alone = () => linalg.eig(hard, { vectors: false }).values;
    if (isFinite) expect(alone()).toEqual(values);
    else expect(alone).toThrow(linalg.LinalgError);
  });

  it.each([2, 5, 20])('stops a product of order %d that overflows, and no other item', (order) => {
    const data = new Float64Array(3 * order * order).fill(1);
    data[order * order] = 1e200;
    const stack = { data, shape: [3, order, order] };
    const info = new Int32Array(3);
    const product = linalg.matmul(stack, stack, { info }).data;
    expect([...info]).toEqual([0, 3, 0]);
    expect([0, 1, 2].map((k) => product[k * order * order])).toEqual([order, NaN, order]);
  });
});
