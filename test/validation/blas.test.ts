import { runInNewContext } from 'node:vm';
import * as blas from 'blas-ec/blas';
import * as cblas from 'blas-ec/cblas';
import { describe, expect, it } from 'vitest';
import { BLAS_ROUTINES, isOption, takesLayout } from '#lib/catalog/blas';
import { arrayTypeOf, isComplex } from '#lib/catalog/precision';
import { evaluate } from '../support/child';
import { ON_WASM } from '../support/wasm';

const { CblasColMajor, CblasRowMajor, CblasNoTrans, CblasTrans, CblasUpper } = cblas;
const ones = (length) => new Float64Array(length).fill(1);

const LETTERS = { transpose: 'N', uplo: 'U', diag: 'N', side: 'L' };
const ENUMS = { transpose: 111, uplo: 121, diag: 131, side: 141 };

/** Legal arguments, by name, for a problem of order 3 with roomy arrays. */
function legalArguments(routine, options) {
  const values = options === ENUMS && takesLayout(routine) ? { layout: CblasRowMajor } : {};
  for (const { name, kind } of routine.arguments.filter(({ passed }) => passed)) {
    if (isOption(kind)) values[name] = options[kind];
    else if (kind === 'integer') values[name] = name.startsWith('ld') ? 7 : 3;
    else if (kind === 'array') values[name] = new (arrayTypeOf(routine.precision))(50).fill(-1);
    else values[name] = kind === 'scalar' && isComplex(routine.precision) ? [2, 1] : 2;
  }
  return values;
}

/** Values that the argument must refuse, with the error for each. */
function wrongValues(name, value) {
  const always = [null, undefined, {}, 1n].map((wrong) => [wrong, TypeError]);
  if (typeof value === 'string')
    return [...always, [1, TypeError], ['X', RangeError], ['', RangeError]];
  if (Array.isArray(value))
    return [...always, [1, TypeError], [[1], TypeError], [[1, '2'], TypeError]];
  if (typeof value === 'object') {
    const Other = value instanceof Float32Array ? Float64Array : Float32Array;
    const misTyped = [new Other(50), new Int32Array(50), [...value], new DataView(value.buffer)];
    return [
      ...always,
      ...misTyped.map((wrong) => [wrong, TypeError]),
      [value.subarray(0, 4), RangeError],
    ];
  }
  if (value === 2) return [...always, ['2', TypeError], [[2, 0], TypeError]];
  const outOfRange = [
    1.5,
    NaN,
    Infinity,
    2 ** 53,
    ...(value > 100 || name.startsWith('ld') ? [0, 2] : []),
  ];
  return [...always, ['3', TypeError], ...outOfRange.map((wrong) => [wrong, RangeError])];
}

describe.each([
  ['blas', blas, LETTERS],
  ['cblas', cblas, ENUMS],
])('every routine of blas-ec/%s', (_, entryPoint, options) => {
  it('accepts legal arguments', () => {
    for (const routine of BLAS_ROUTINES) {
      const values = Object.values(legalArguments(routine, options));
      expect(entryPoint[routine.name], routine.name).toHaveLength(values.length);
      entryPoint[routine.name](...values);
    }
  });

  it('names each wrong argument, and writes nothing', () => {
    for (const routine of BLAS_ROUTINES) {
      const legal = legalArguments(routine, options);
      for (const [name, value] of Object.entries(legal)) {
        for (const [wrong, ErrorType] of wrongValues(name, value)) {
          let thrown = 'nothing';
          try {
            entryPoint[routine.name](...Object.values({ ...legal, [name]: wrong }));
          } catch (error) {
            thrown = String(error).replace(/ must .*/, '');
          }
          expect(thrown).toBe(`${ErrorType.name}: ${routine.name}: ${name}`);
        }
      }
      const arrays = Object.values(legal).filter(ArrayBuffer.isView);
      expect(arrays.flatMap((array) => [...array]).filter((x) => x !== -1)).toEqual([]);
    }
  });
});

describe('messages', () => {
  const a = ones(6);
  // prettier-ignore
  it.each([
    [() => blas.dscal(1e8, 2, ones(4), 1), 'dscal: x must have a length of at least 100000000, but has 4'],
    [() => blas.zcopy(3, ones(10), -2, ones(5), 1), 'zcopy: y must have a length of at least 6, but has 5'],
    [() => blas.dgemv('Q', 2, 3, 1, a, 2, a, 1, 0, a, 1), "dgemv: trans must be 'N', 'T' or 'C', but is 'Q'"],
    [() => blas.dgemv('N', -2, 3, 1, a, 2, a, 1, 0, a, 1), 'dgemv: m must be at least 0, but is -2'],
    [() => blas.dgemv('N', 2, 3, 1, a, 2, a, 0, 0, a, 1), 'dgemv: incx must be nonzero, but is 0'],
    [() => blas.dgbmv('N', 2, 2, 1, 1, 1, a, 2, a, 1, 0, a, 1), 'dgbmv: lda must be at least 3, but is 2'],
    [() => blas.dspr('U', 4, 1, a, 1, a), 'dspr: ap must have a length of at least 10, but has 6'],
    [() => blas.zherk('U', 'T', 1, 1, 1, a, 1, 0, a, 1), "zherk: trans must be 'N' or 'C', but is 'T'"],
    [() => blas.zsyrk('U', 'C', 1, 1, [1, 0], a, 1, [0, 0], a, 1), "zsyrk: trans must be 'N' or 'T', but is 'C'"],
    [() => blas.ddot(2 ** 50, a, 0, a, 0), 'ddot: incx must be nonzero when n is above 2147483647, but is 0'],
    [() => blas.ddot(2.5, a, 1, a, 1), 'ddot: n must be a safe integer, but is 2.5'],
    [() => blas.sasum(1, a, 1), 'sasum: x must be a Float32Array, but is a Float64Array'],
    [() => cblas.dgemv(CblasRowMajor, CblasNoTrans, 2, 3, 1, a, 2, a, 1, 0, a, 1), 'dgemv: lda must be at least 3, but is 2'],
    [() => cblas.dgemv(CblasColMajor, CblasUpper, 2, 3, 1, a, 2, a, 1, 0, a, 1), 'dgemv: trans must be CblasNoTrans (111), CblasTrans (112) or CblasConjTrans (113), but is 121'],
  ])('%# says what was expected and what came', (call, message) => {
    expect(call).toThrow(new RegExp(`^${message.replace(/[()]/g, '\\$&')}$`));
  });
});

// A short vector goes to a JavaScript loop, and a long one to the addon.
describe.each([4, 400])('arrays of %i elements', (n) => {
  const dot = (x) => blas.ddot(n, x, 1, ones(n), 1);

  it('may be views, shared, or from another realm', () => {
    expect(
      dot(
        ones(n + 3)
          .fill(NaN, 0, 3)
          .subarray(3),
      ),
    ).toBe(n);
    expect(dot(new Float64Array(new SharedArrayBuffer(8 * n)).fill(1))).toBe(n);
    expect(dot(runInNewContext(`new Float64Array(${n}).fill(1)`))).toBe(n);
  });

  it('end where the view does, not where its buffer does', () => {
    expect(() => dot(ones(2 * n).subarray(0, n - 1))).toThrow(RangeError);
  });

  it('cannot lie about their length or type', () => {
    const lie = (array, property, value) => Object.defineProperty(array, property, { value });
    expect(() => dot(lie(ones(n - 1), 'length', n))).toThrow(RangeError);
    expect(() => dot(lie(new Uint8Array(n), Symbol.toStringTag, 'Float64Array'))).toThrow(
      TypeError,
    );
    expect(() => dot(Object.setPrototypeOf(new Uint8Array(n), Float64Array.prototype))).toThrow(
      TypeError,
    );
    expect(() => dot(new Proxy(ones(n), {}))).toThrow(TypeError);
  });

  it('are refused once detached', () => {
    const x = ones(n);
    structuredClone(x.buffer, { transfer: [x.buffer] });
    expect(() => dot(x)).toThrow(/ddot: x .*detached/);
  });

  it('follow a resizable buffer', () => {
    const buffer = new ArrayBuffer(8 * n, { maxByteLength: 8 * n });
    const [tracking, fixed] = [new Float64Array(buffer).fill(1), new Float64Array(buffer, 0, n)];
    expect([dot(tracking), dot(fixed)]).toEqual([n, n]);
    buffer.resize(8);
    expect(() => dot(tracking)).toThrow(RangeError);
    expect(() => dot(fixed)).toThrow(RangeError);
  });
});

describe("a complex scalar's getter", () => {
  const twoAfter = (effect) => ({
    length: 2,
    get 0() {
      effect();
      return 2;
    },
    1: 0,
  });

  it('cannot free an array under the call', () => {
    const x = ones(200);
    const detach = () => structuredClone(x.buffer, { transfer: [x.buffer] });
    expect(() => blas.zaxpby(100, [1, 0], x, 1, twoAfter(detach), ones(200), 1)).toThrow(
      RangeError,
    );
  });

  it('may make a call of its own', () => {
    const x = ones(4);
    blas.zscal(
      2,
      twoAfter(() => blas.dasum(1, x, 1)),
      x,
      1,
    );
    expect([...x]).toEqual([2, 2, 2, 2]);
  });
});

describe('legal extremes', () => {
  const huge = Number.MAX_SAFE_INTEGER;
  const none = new Float64Array(0);

  it('return at once from an empty problem with a huge other dimension', () => {
    blas.dgemm('N', 'N', 0, huge, 0, 1, none, 1, none, 1, 0, none, 1);
    blas.dtrsm('L', 'U', 'N', 'N', 0, huge, 1, none, 1, none, 1);
    expect(blas.iladlc(0, huge, none, 1)).toBe(0);
  });

  it('never take the stride of a single column or element', () => {
    const y = Float64Array.of(0);
    blas.dgemv('T', 2, 1, 1, Float64Array.of(1, 2), huge, Float64Array.of(3, 4), 1, 0, y, -huge);
    expect(y[0]).toBe(11);
  });

  it('read only the first letter of an option, in either case', () => {
    const x = Float64Array.of(1, 1);
    blas.dtrmv('lower', 'Transpose', 'unit', 2, Float64Array.of(9, 2, 9, 9), 2, x, 1);
    expect([...x]).toEqual([3, 1]);
  });
});

describe('CBLAS', () => {
  it('counts from 0', () => {
    const x = Float64Array.of(0, 5, 1, 0);
    expect([blas.idamax(4, x, 1), cblas.idamax(4, x, 1), cblas.idamax(0, x, 1)]).toEqual([2, 1, 0]);
    expect([cblas.iladlv(4, x, 1), cblas.iladlv(1, x, 1)]).toEqual([2, -1]);
  });

  it('also has the names of the C interface', () => {
    const y = new Float64Array(2);
    const a = Float64Array.of(1, 2, 3, 4);
    cblas.cblas_dgemv(CblasRowMajor, CblasTrans, 2, 2, 1, a, 2, ones(2), 1, 0, y, 1);
    expect([...y]).toEqual([4, 6]);
  });
});

describe("an array that was passed in a routine's last call", () => {
  const sum = (x, n = 100) => blas.dasum(n, x, 1);

  it('is not mistaken for another, whatever its length', () => {
    const [x, y] = [ones(100), ones(100).fill(2)];
    expect([x, x, y, x, y, y, x.subarray(0)].map((each) => sum(each))).toEqual([
      100, 100, 200, 100, 200, 200, 100,
    ]);
  });

  it('is refused once it is detached', () => {
    const x = ones(100);
    sum(x);
    structuredClone(x.buffer, { transfer: [x.buffer] });
    expect(() => sum(x)).toThrow('dasum: x must have a length of at least 100, but has 0');
  });

  it('has its new length once it is resized', () => {
    const buffer = new ArrayBuffer(800, { maxByteLength: 1600 });
    const x = new Float64Array(buffer).fill(1);
    sum(x);
    buffer.resize(400);
    expect(() => sum(x)).toThrow('but has 50');
    buffer.resize(1600);
    expect(sum(x, 200)).toBe(50);
  });

  it('is let go: a large one at once, and a small one when the running code ends', () => {
    const alive = evaluate(
      `const { dasum, dnrm2 } = require('blas-ec/blas');
      const buffers = () => (gc(), gc(), Math.round(process.memoryUsage().arrayBuffers / 2 ** 26));
      (() => dasum(1, new Float64Array(2 ** 23), 1))();
      const large = buffers();
      (() => dnrm2(1, new Float64Array(2 ** 23).subarray(0, 1), 1))();
      const small = buffers();
      setImmediate(() => console.log(JSON.stringify([large, small, buffers()])));`,
      { env: { NODE_OPTIONS: '--expose-gc' } },
    );
    expect(alive).toEqual([0, ON_WASM ? 0 : 1, 0]);
  });
});
