import { describe, expect, it } from 'vitest';
import { runStep } from '#lib/lapack/call/step';

const run = (family, ...args) => runStep('d', family, args);
const block = (data, offset, ld) => ({ data, offset, ld });
const pivots = (...rows) => ({ data: Int32Array.from(rows), offset: 0 });

describe('the kernels on blocks', () => {
  it('solve a system in the middle of an array', () => {
    // [1 3; 2 1] and b = (7, 4), with leading dimension 3.
    const data = Float64Array.of(NaN, 1, 2, NaN, 3, 1, NaN, 7, 4);
    const ipiv = { data: new Int32Array(3), offset: 1 };
    expect(run('getrf', 2, 2, block(data, 1, 3), ipiv)).toBe(0);
    expect(run('getrs', 'N', 2, 1, block(data, 1, 3), ipiv, block(data, 7, 3))).toBe(0);
    expect([...data]).toEqual([NaN, 2, 0.5, NaN, 1, 2.5, NaN, 1, 2]);
    expect([...ipiv.data]).toEqual([0, 2, 2]);
  });

  it('count offsets in complex elements, and take a scalar for a real one', () => {
    const data = Float32Array.of(99, 99, 1, 2, 0, 5, 7, 7);
    const [a, b, c] = [1, 2, 3].map((offset) => block(data, offset, 1));
    runStep('c', 'gemm', ['N', 'N', 1, 1, 1, 2, a, b, 0, c]);
    expect([...data.subarray(6)]).toEqual([-20, 10]);
  });

  it.each([1, 5, -1, NaN, 2 ** 60])(
    'refuse a block at offset %d of an array that it fills',
    (offset) => {
      const a = block(new Float64Array(4), offset, 2);
      expect(() => run('potrf', 'U', 2, a)).toThrow(/^dpotrf: a must have a length/);
    },
  );

  it('refuse a pivot that leads out of the array', () => {
    const a = block(Float64Array.of(1, 2, 3, 4, 5), 0, 3);
    expect(() => run('laswp', 2, a, 1, 1, pivots(4), 1)).toThrow(/ipiv must be from 1 to 3/);
    expect(() => run('laswp', 2, a, 1, 1, pivots(3), 1)).toThrow(/a must have a length/);
    expect(() => run('laswp', 2, a, 1, 2, pivots(2), 1)).toThrow(/ipiv must have a length/);
    expect(() => run('getrs', 'N', 1, 1, a, pivots(0), a)).toThrow(/ipiv must be from 1 to 1/);
    run('laswp', 2, a, 1, 1, pivots(2), 1);
    expect([...a.data]).toEqual([2, 1, 3, 5, 4]);
  });
});
