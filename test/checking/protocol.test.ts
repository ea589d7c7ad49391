import { markChecked, MAX_INFO_ARRAY } from 'blas-ec';
import { dgeev_ec, dgesv, dgesv_ec, dgetrs, zpotrf_ec } from 'blas-ec/lapack';
import { routineNamed, routineNames } from '#lib/lapack/routine';
import { describe, expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { collecting, freshInfoArray, singular, system, UNTOUCHED, withNaN } from './system';

function entriesAfter(args, flags, infoArray = freshInfoArray()) {
  dgesv_ec(...args, flags, infoArray);
  return [...infoArray.slice(0, 10)];
}

describe('flags', () => {
  it('are clamped, and never written', () => {
    expect(entriesAfter(system(), Object.freeze([9, 1])).slice(1, 3)).toEqual([2, 1]);
    expect(dgesv_ec(...singular(), Int32Array.of(-9, 1))).toBe(0);
  });

  it.each([[[1, 0]], [[2, -5]], [[-1, 3]], [[-1, 4]]])(
    '%j touch neither infoArray nor context',
    (flags) => {
      const { context, reports } = collecting([2, 3]);
      const infoArray = freshInfoArray();
      expect(dgesv_ec(...withNaN(), flags, infoArray, context)).toBe(flags[0] < 0 ? 0 : -3);
      expect(infoArray).toEqual(freshInfoArray());
      expect(reports).toEqual([]);
    },
  );

  it('come from the context at HOW ≥ 4, and are [0, 0] if it has none', () => {
    const { context, reports } = collecting([2, 2]);
    expect(dgesv_ec(...withNaN(), [0, 7], null, context)).toBe(-3);
    expect(reports.map(({ infoArray }) => [...infoArray])).toEqual([
      [0, 2, 2, -3, 2, 2, 3, 2, 4, 4],
    ]);

    const infoArray = freshInfoArray();
    expect(dgesv_ec(...withNaN(), [2, 4], infoArray, collecting().context)).toBe(0);
    expect(infoArray[0]).toBe(UNTOUCHED);
  });
});

describe('the infoArray', () => {
  it('has only its header filled after an illegal argument or an empty problem', () => {
    expect(entriesAfter(system().with(3, 1), [2, 1])).toEqual([-4, 2, 1, -4, 2, 2, -1, -1, -1, -1]);
    expect(entriesAfter([0, 1, null, 1, null, null, 1], [2, 1])).toEqual([
      0, 2, 1, 0, 2, 2, -1, -1, -1, -1,
    ]);
  });

  it('is not written past the routine’s own length', () => {
    const infoArray = freshInfoArray();
    dgesv_ec(...system(), [2, 1], infoArray);
    expect(infoArray[10]).toBe(UNTOUCHED);
  });

  it('fits every routine at MAX_INFO_ARRAY', () => {
    const lengths = routineNames()
      .map(routineNamed)
      .map(({ operands, siteNames }) => 6 + operands.length + siteNames.length);
    expect(Math.max(...lengths)).toBe(MAX_INFO_ARRAY);
  });
});

describe('a report', () => {
  it('says which argument, when and where', () => {
    const { context, reports } = collecting();
    const infoArray = freshInfoArray();
    dgesv_ec(...system([1, -1, 1e308, 1e308], [1, 1]), [2, 2], infoArray, context);
    infoArray.fill(0);
    expect(reports).toEqual([
      {
        routine: 'dgesv',
        info: 3,
        infoArray: Int32Array.of(0, 2, 2, 3, 2, 2, 2, 0, 3, 2),
        path: ['dgesv'],
        findings: [{ argument: 'a', when: 'exit', row: 2, column: 2, value: Infinity }],
        origin: {
          path: ['dgesv', 'dgetrf', 'dgetrf2', 'dgetrf2'],
          finding: expect.objectContaining({ when: 'entry' }),
        },
        message: expect.stringMatching(/^dgesv: INFO = 3: A has Inf at row 2, column 2 on exit\./),
        operands: [
          { name: 'a', shape: [2, 2], largest: 1e308 },
          { name: 'b', shape: [2, 1], largest: 1 },
        ],
        caller: expect.objectContaining({ file: import.meta.filename }),
      },
    ]);
  });

  it('gives a complex value whole, and names an illegal argument', () => {
    const { context, reports } = collecting();
    zpotrf_ec(
      'U',
      2,
      Float64Array.of(4, 0, NaN, NaN, 1, -Infinity, 4, 0),
      2,
      [1, 2],
      null,
      context,
    );
    zpotrf_ec('X', 2, new Float64Array(8), 2, [1, 2], null, context);
    expect(reports[0].message).toContain('A has (1, -Inf) at row 1, column 2 on entry');
    expect(reports[1].message).toBe('zpotrf: INFO = -1: argument 1, uplo, has an illegal value.');
  });
});

describe('already-checked marks', () => {
  const marked = (...states) => markChecked(freshInfoArray(), ...states);

  it('count only when armed, and only once', () => {
    expect(entriesAfter(withNaN(), [1, 1], new Int32Array(10))[6]).toBe(3);
    const infoArray = marked(0);
    expect(entriesAfter(withNaN(), [1, 1], infoArray).slice(3, 8)).toEqual([3, 2, 2, 2, 2]);
    infoArray[6] = 0;
    expect(entriesAfter(withNaN(), [1, 1], infoArray)[3]).toBe(-3);
  });

  it('can be written in the array itself, or say that an input is bad', () => {
    const infoArray = freshInfoArray();
    infoArray[7] = 1;
    expect(entriesAfter(system(), [1, 1], markChecked(infoArray)).slice(3, 8)).toEqual([
      -6, 2, 2, 0, 1,
    ]);
    expect(entriesAfter(system(), [1, 1], marked([-1, 1]))[3]).toBe(-6);
  });

  it('are passed on for a whole matrix, but not for its parts', () => {
    const { context, reports } = collecting();
    dgesv_ec(...system(), [2, 3], marked(1), context);
    expect(reports.map(({ path }) => path.length)).toEqual([3, 2, 1]);
  });

  it('are refused when they make no sense', () => {
    expect(() => markChecked([0])).toThrow(TypeError);
    expect(() => marked(2)).toThrow(RangeError);
    expect(() => markChecked(new Int32Array(6), 0)).toThrow(RangeError);
  });

  describeBackends(
    'cannot switch a guard off',
    () => {
      it('so a NaN that is marked clean still ends an eigenproblem at once', () => {
        const [wr, wi] = [new Float64Array(2), new Float64Array(2)];
        const a = Float64Array.of(1, NaN, 0, 2);
        expect(dgeev_ec('N', 'N', 2, a, 2, wr, wi, null, 1, null, 1, [1, 1], marked(0))).toBe(-4);
        expect([...wr]).toEqual([NaN, NaN]);
      });
    },
    ['netlib'],
  );
});

describe('bad input', () => {
  const detached = new Float64Array(4);
  structuredClone(detached, { transfer: [detached.buffer] });
  const lying = Object.defineProperty(new Float64Array(1), 'length', { value: 4 });

  it.each([
    [0, 1.5, RangeError, /^dgesv: n must be a safe integer/],
    [0, '2', TypeError, /^dgesv: n /],
    [1, 2 ** 53, RangeError, /^dgesv: nrhs /],
    [2, [2, 1, 1, 3], TypeError, /^dgesv: a must be a Float64Array/],
    [2, new Float32Array(4), TypeError, /^dgesv: a must be a Float64Array/],
    [2, null, TypeError, /^dgesv: a must be a Float64Array/],
    [2, new Float64Array(3), RangeError, /^dgesv: a must have a length of at least 4, but has 3/],
    [2, detached, RangeError, /^dgesv: a .*detached/],
    [2, lying, RangeError, /^dgesv: a .* but has 1/],
    [4, new Int32Array(1), RangeError, /^dgesv: ipiv /],
  ])('in argument %i throws before anything is written (%#)', (index, value, type, message) => {
    for (const flags of [
      [-1, 0],
      [2, 3],
    ]) {
      const args = system().with(index, value);
      const infoArray = freshInfoArray();
      expect(() => dgesv_ec(...args, flags, infoArray)).toThrow(type);
      expect(() => dgesv(...args)).toThrow(message);
      expect([...args[5], infoArray[0]]).toEqual([3, 4, UNTOUCHED]);
    }
  });

  it('in the extra arguments throws too', () => {
    const args = system();
    expect(() => dgesv_ec(...args)).toThrow(/^dgesv: flagReport/);
    expect(() => dgesv_ec(...args, [1, NaN])).toThrow(TypeError);
    expect(() => dgesv_ec(...args, [1, 1], [])).toThrow(/^dgesv: infoArray must be an Int32Array/);
    expect(() => dgesv_ec(...args, [1, 1], new Int32Array(9))).toThrow(/at least 10, but has 9/);
    expect(() => dgesv_ec(...args, [1, 2], null, {})).toThrow(/^dgesv: context/);
    expect(args).toEqual(system());
  });

  it('that is merely illegal does nothing, even at WHAT = -1', () => {
    const args = system().with(6, 1);
    expect([dgesv(...args), dgesv_ec(...args, [-1, 0])]).toEqual([-7, 0]);
    expect(args).toEqual(system().with(6, 1));
  });

  it.each([0, 3, -1])('such as the pivot %i is refused', (pivot) => {
    const [n, nrhs, a, lda, , b, ldb] = system();
    expect(() => dgetrs('N', n, nrhs, a, lda, Int32Array.of(2, pivot), b, ldb)).toThrow(
      /^dgetrs: ipiv /,
    );
    expect([...b]).toEqual([3, 4]);
  });
});

it('works in place on views of shared memory', () => {
  const memory = new Float64Array(new SharedArrayBuffer(64));
  memory.set([NaN, 2, 1, 1, 3, 3, 4, NaN]);
  expect(
    dgesv_ec(2, 1, memory.subarray(1, 5), 2, new Int32Array(2), memory.subarray(5, 7), 2, [2, 1]),
  ).toBe(0);
  expect([...memory.subarray(5)]).toEqual([1, 1, NaN]);
});
