// Reports from the BLAS. What a routine reads and writes is learnt from what it does, unwatched.
import { createCollector, createContext, withContext } from 'blas-ec';
import * as blas from 'blas-ec/blas';
import * as cblas from 'blas-ec/cblas';
import * as nblas from 'blas-ec/nblas';
import * as nlapack from 'blas-ec/nlapack';
import { describe, expect, it } from 'vitest';
import { CBLAS_OPTIONS } from '#lib/blas/options';
import { BLAS_BATCHES, BLAS_ROUTINES, isOption, takesLayout, writesTo } from '#lib/catalog/blas';
import { arrayTypeOf, isComplex } from '#lib/catalog/precision';
import { byTier } from '../support/tiers';

function heardFrom(task, options = { blas: true }) {
  const { onReport, reports } = createCollector();
  withContext(createContext({ onReport, ...options }), task);
  return reports;
}

const of = (...values) => Float64Array.from(values);
const briefly = (reports) =>
  reports.map(({ routine, info, findings }) => [
    routine,
    info,
    ...findings.map(({ argument, when, row, column }) => `${argument} ${when} ${row},${column}`),
  ]);

it('tells the overflow in a dgemm from the Inf that then comes into a daxpy', () => {
  const [a, c] = [of(1e200, 2), of(NaN)];
  const task = () => {
    blas.dgemm('N', 'N', 1, 1, 2, 1, a, 1, a, 2, 0, c, 1);
    blas.daxpy(1, -1, c.slice(), 1, c, 1);
  };
  const reports = heardFrom(task);
  expect(briefly(reports)).toEqual([
    ['dgemm', 1, 'c exit 1,1'],
    ['daxpy', -3, 'x entry 1,1', 'y entry 1,1', 'y exit 1,1'],
  ]);
  expect(reports[0].operands.filter(({ shape }) => shape.length > 0)).toEqual([
    { name: 'a', shape: [1, 2], largest: 1e200 },
    { name: 'b', shape: [2, 1], largest: 1e200 },
  ]);
  expect(heardFrom(task, { flags: [2, 3] })).toEqual([]);
});

it('hears of scalars, results, the drop-ins and each problem of a batch', () => {
  const reports = heardFrom(() => {
    blas.sscal(1, 1e39, Float32Array.of(1), 1);
    blas.ddot(2, of(1e200, 1), 1, of(1e200, 1), 1);
    blas.drotg(1, NaN);
    blas.dnrm2(3, of(NaN, 0, 1, 0, 1), -2);
    nblas.gemm(of(1, NaN, 1, 1), of(1, 1, 1, 1), of(0, 0, 0, 0), 2, 2, 2);
    nlapack.dgetrf(1, 1, of(Infinity), 1, new Int32Array(1));
    cblas.dtpmv(
      cblas.CblasRowMajor,
      cblas.CblasUpper,
      cblas.CblasNoTrans,
      cblas.CblasNonUnit,
      3,
      of(1, 1, NaN, 1, 1, 1),
      of(1, 1, 1),
      1,
    );
    blas.dgemv_batch_strided('N', 1, 1, 1, of(1, NaN), 1, 1, of(1), 1, 0, 0, of(0, 0), 1, 1, 2);
  });
  expect(briefly(reports)).toEqual([
    ['sscal', -2, 'factor entry 1,1', 'x exit 1,1'],
    ['ddot', 1, 'result exit 1,1'],
    ['drotg', -2, 'y entry 1,1', ...[...'rzcs'].map((name) => `${name} exit 1,1`)],
    ['dnrm2', -2, 'x entry 3,1', 'result exit 1,1'],
    ['dgemm', -7, 'a entry 1,2', 'c exit 1,1'],
    ['dgetrf', -3, 'a entry 1,1', 'a exit 1,1'],
    ['dtpmv', -5, 'ap entry 1,3', 'x exit 1,1'],
    ['dgemv_batch_strided', -5, 'a entry 1,1', 'y exit 1,1'],
  ]);
  expect(reports.at(-1).index).toBe(1);
});

it('is silent of an Inf that leaves no trace in the output', () => {
  expect(heardFrom(() => blas.dtrsv('U', 'N', 'N', 1, of(Infinity), 1, of(1), 1))).toEqual([]);
});

it.for([
  () => blas.daxpy(2 ** 40, 1, of(1), 1, of(1), 1),
  () => blas.dger(1e6, 1e6, 1, of(1), 1, of(1), 1, new Float64Array(2e6), 1),
  () => blas.dsyr('Q', 1, 1, of(1), 1, of(1), 1),
  () => blas.dgemv_batch_strided('N', 1, 1, 1, of(1), 1, 0, of(1), 1, 0, 0, of(0), 1, 1, 2 ** 30),
])('leaves refusal %# to the routine', (task) => {
  let message;
  try {
    task();
  } catch (error) {
    ({ message } = error);
  }
  expect(() => heardFrom(task)).toThrow(new RangeError(message));
});

const SIZES = { m: 3, n: 4, k: 2, kl: 1, ku: 2, batchSize: 2, incy: 2 };
const [LD, STRIDE] = [5, 21];

/** Each draw takes other options, and the last ones have a zero for beta or alpha. */
function argumentsOf(routine, draw) {
  const { precision } = routine;
  const isBatch = routine.name.includes('batch');
  const length = (isComplex(precision) ? 2 : 1) * STRIDE * (isBatch ? 2 : 1);
  let options = 0;
  const passed = routine.arguments.filter((argument) => argument.passed);
  const values = passed.map(({ name, kind }, i) => {
    if (isOption(kind)) {
      const choice = ((5 * draw + 3) >> (1 + options++)) & 1;
      const isAdjoint = kind === 'transpose' && routine.name.includes('her');
      return CBLAS_OPTIONS[kind].first + choice * (isAdjoint ? 2 : 1);
    }
    if (name === 'incx') return draw % 3 ? 2 : -2;
    if (name === 'param') return arrayTypeOf(precision).of((draw % 4) - 2, 0.3, 0.5, 0.7, 0.9);
    if (kind === 'array')
      return arrayTypeOf(precision).from({ length }, (_, k) => 1.5 + Math.sin(1 + 7 * i + k) / 2);
    if (kind === 'integer') return SIZES[name] ?? (name.startsWith('ld') ? LD : STRIDE);
    const value = name === { 6: 'beta', 7: 'alpha' }[draw] ? 0 : 0.75;
    return kind === 'scalar' && isComplex(precision) ? [value, value / 3] : value;
  });
  const layout = takesLayout(routine) ? [draw % 2 ? cblas.CblasRowMajor : cblas.CblasColMajor] : [];
  return { names: [...layout, ...passed.map(({ name }) => name)], values: [...layout, ...values] };
}

const copyOf = (values) =>
  values.map((value) => (ArrayBuffer.isView(value) ? value.slice() : value));

/** Every number that a call leaves behind: its arrays' entries, and then what it returns. */
function outcomeOf(name, values) {
  const args = copyOf(values);
  const result = cblas[name](...args) ?? [];
  const returned = typeof result === 'number' ? [result] : Object.values(result).flat();
  return [...args.filter(ArrayBuffer.isView).flatMap((array) => [...array]), ...returned];
}

const routines = [...BLAS_ROUTINES, ...BLAS_BATCHES].filter(
  ({ precision, returns, name, arguments: args }) =>
    byTier('dc', 'sdcz').includes(precision) &&
    !['position', 'search'].includes(returns) &&
    !name.endsWith('rotmg') &&
    args.some(({ kind }) => kind === 'array'),
);

describe.for(routines)('$name', (routine) => {
  it('reports a NaN in each entry that it reads, and in no other', () => {
    let reported = 0;
    for (let draw = 0; draw < 8; draw++) {
      const { names, values } = argumentsOf(routine, draw);
      const clean = outcomeOf(routine.name, values);
      const given = values.filter(ArrayBuffer.isView).flatMap((array) => [...array]);
      const doesNothing = given.every((x, at) => x === clean[at]);
      let start = 0;
      for (const [i, array] of values.entries()) {
        if (!ArrayBuffer.isView(array)) continue;
        for (let k = names[i] === 'param' ? 1 : 0; k < array.length; k++) {
          const planted = copyOf(values);
          planted[i][k] = NaN;
          const plain = outcomeOf(routine.name, planted);
          const hasSpread = plain.some((x, at) => Number.isNaN(x) && at !== start + k);
          const isWritten = clean[start + k] !== array[k];
          let watched;
          const reports = heardFrom(() => (watched = outcomeOf(routine.name, planted)));
          const blamed = reports.flatMap(({ findings }) =>
            findings.filter(({ when }) => when === 'entry'),
          );
          const isRead = hasSpread || (isWritten && Number.isNaN(plain[start + k]));
          // With nothing to add to it, an output is left as it was, and is still the output.
          const isKept = doesNothing && writesTo(routine, names[i]) && reports.length === 1;
          const wanted = isRead || isKept ? [names[i]] : [];
          const found = blamed.map(({ argument }) => argument);
          if (String(found) !== String(wanted) || reports.length !== wanted.length)
            expect.fail(
              `draw ${draw}, ${names[i]}[${k}]: ${reports.map(({ message }) => message)}`,
            );
          if (!watched.every((x, at) => Object.is(x, plain[at]))) expect.fail('the results differ');
          reported += reports.length;
        }
        start += array.length;
      }
    }
    expect(reported).toBeGreaterThan(0);
  });
});
