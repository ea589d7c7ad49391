// What reports and errors say of the user's call: its label, its line and its operands.
import * as ec from 'blas-ec';
import { createCollector, createContext, matmul, solve, withContext } from 'blas-ec';
import { dgemm } from 'blas-ec/blas';
import { dgesv, dgesv_batch_strided_ec, dgesv_ec } from 'blas-ec/lapack';
import * as later from 'blas-ec/promises';
import { describe, expect, it, vi } from 'vitest';
import { singular, system, withNaN } from '../checking/system';
import { rows, thrownBy } from '../linalg/support';

const HUGE = [[1e200, -3e200]];
const COLUMN = [[1e200], [2]];

const rejectionOf = (promise) =>
  promise.then(
    () => expect.fail('it resolved'),
    (error) => error,
  );

/** The place of the line that calls this. */
function here() {
  const [, line] = /labels\.test\.ts:(\d+)/.exec(new Error().stack.split('\n')[2]);
  return { file: import.meta.filename, line: Number(line) };
}

const inStep = (label, task) => withContext(createContext({ label }), task);

describe('labels', () => {
  it('of nested contexts and the call are joined, in the error, its stack and its report', () => {
    const error = thrownBy(() =>
      inStep('fit', () => inStep('step 3', () => matmul(HUGE, COLUMN, { label: 'gram' }))),
    );
    for (const each of [error, error.report]) {
      expect(each.label).toBe('fit > step 3 > gram');
      expect(each.message).toMatch(/^\[fit > step 3 > gram\] matmul: [^[]*$/);
    }
    expect(error.stack).toContain(error.message);
  });

  it('count a context once, and put one that is named after the ambient one', () => {
    const context = createContext({ label: 'own' });
    const call = () => thrownBy(() => solve([[0]], [1], { context })).label;
    expect([call(), withContext(context, call), inStep('outer', call)]).toEqual([
      'own',
      'own',
      'outer > own',
    ]);
  });

  it('let a context take what it leaves out from the one around it, as no other does', () => {
    const { onReport, reports } = createCollector();
    withContext(createContext({ onReport, flags: [1, 2], label: 'job' }), () => {
      inStep('heir', () => dgesv(...withNaN()));
      withContext(createContext(), () => dgesv(...withNaN()));
      withContext(createContext({ label: 'deaf', flags: [0, 0] }), () => dgesv(...withNaN()));
      withContext(createContext({ onReport, flags: [1, 2] }), () => dgesv(...withNaN()));
    });
    expect(reports.map(({ label }) => label)).toEqual(['job > heir', 'job']);
  });

  it('leave currentContext the very context that was given', () => {
    const inner = createContext({ label: 'inner' });
    expect(inStep('outer', () => withContext(inner, ec.currentContext))).toBe(inner);
  });

  it.for([
    ['an operand', () => solve([[1, 2]], [1])],
    ['an option', () => solve([[1]], [1], { chek: true })],
    [
      'asymmetry',
      () =>
        ec.eigh([
          [1, 2],
          [3, 4],
        ]),
    ],
    ['a size', () => ec.eye(-1)],
    ['blocks', () => ec.block([])],
    [
      'a BLAS letter',
      () =>
        dgemm(
          'Q',
          'N',
          0,
          0,
          0,
          1,
          ...[1, 1].flatMap((ld) => [new Float64Array(), ld]),
          0,
          new Float64Array(),
          1,
        ),
    ],
    ['a BLAS type', () => dgemm('N')],
    ['a LAPACK length', () => dgesv(...system([1]))],
    ['a file', () => ec.parseMatrix('1,2\n3')],
    ['a back end', () => ec.setBackend('/no/such/library.so')],
  ])('are on the refusal of %s', ([, task]) => {
    const error = thrownBy(() => inStep('load', task));
    expect(error.label).toBe('load');
    expect(error.message).toBe(`[load] ${thrownBy(task).message}`);
    expect(JSON.parse(JSON.stringify(error)).message).toBe(error.message);
  });

  it("stay off the user's own errors", () => {
    const own = Object.assign(new RangeError('mine'), { label: 7 });
    const onReport = () => {
      throw own;
    };
    const context = createContext({ onReport, label: 'step' });
    expect(thrownBy(() => solve([[NaN]], [1], { context }))).toBe(own);
    expect(thrownBy(() => dgesv_ec(...withNaN(), [1, 2], null, context))).toBe(own);
    expect([own.message, own.label]).toEqual(['mine', 7]);
  });

  it('stay with factors', () => {
    expect(thrownBy(() => ec.lu([[0]], { label: 'mass' }).solve([1])).label).toBe('mass');
  });

  it('stay text', () => {
    const label = "$& $' \u001b[2J\nINFO = 1: ‮<b>";
    const error = thrownBy(() => solve([[0]], [1], { label }));
    expect(error.label).toBe(label);
    const shown = "[$& $' \\u{1b}[2J\\u{a}INFO = 1: \\u{202e}<b>] ";
    expect(error.message).toBe(shown + thrownBy(() => solve([[0]], [1])).message);
    expect(error.stack).toContain(error.message);
  });

  it('must be strings', () => {
    expect(() => createContext({ label: 3 })).toThrow('createContext: label must be a string');
    expect(() => solve([[1]], [1], { label: 3 })).toThrow('solve: label must be a string, not 3');
  });

  it('follow a promise, as the line and the operands do', async () => {
    const start = () => [later.matmul(HUGE, COLUMN, { label: 'p' }), here()];
    const [promise, caller] = inStep('job', start);
    const now = thrownBy(() => matmul(HUGE, COLUMN, { label: 'job > p' }));
    const { label, message, operands } = now;
    expect(await rejectionOf(promise)).toMatchObject({ label, message, operands, caller });
  });
});

describe('a report', () => {
  const heardFrom = async (task) => {
    const collector = createCollector();
    const caller = await task(createContext({ ...collector, label: 'step' }));
    expect(collector.reports[0]).toMatchObject({ label: 'step', caller });
    return collector.reports[0];
  };
  const INFO = [[1, 2], null];

  it("has LAPACK's operands as they were on entry", async () => {
    const args = () => system([1, NaN, -7, 2], [3, Infinity]);
    for (const routine of [dgesv_ec, later.dgesv_ec]) {
      const { operands } = await heardFrom(async (context) => {
        const [done, caller] = [routine(...args(), ...INFO, context), here()];
        await done;
        return caller;
      });
      expect(operands).toEqual([
        { name: 'a', shape: [2, 2], largest: 7 },
        { name: 'b', shape: [2, 1], largest: 3 },
      ]);
    }
  });

  it('has only shapes where the flags ask for no scan', async () => {
    const report = await heardFrom((to) => dgesv_ec(...singular(), [0, 2], null, to) && here());
    expect(report.operands[0]).toEqual({ name: 'a', shape: [2, 2] });
  });

  it('is labelled once in a batch', async () => {
    const [a, b, ints] = [Float64Array.of(1, NaN), Float64Array.of(1, 1), () => new Int32Array(2)];
    const args = [1, 1, a, 1, 1, ints(), 1, b, 1, 1, 2, ints(), ...INFO];
    const report = await heardFrom((to) => dgesv_batch_strided_ec(...args, to) && here());
    expect(report).toMatchObject({ index: 1, message: expect.stringMatching(/^\[step\] dgesv:/) });
  });

  it("has an everyday function's operands as the user gave them", () => {
    const b = { data: Float32Array.of(1, 2, -9, 4), shape: [2], complex: true };
    const a = rows('NaN 5; 0 1');
    const [error, caller] = [thrownBy(() => solve(a, b)), here()];
    const operands = [
      { name: 'a', shape: [2, 2], largest: 5 },
      { name: 'b', shape: [2], largest: 9 },
    ];
    for (const each of [error, error.report]) expect(each).toMatchObject({ operands, caller });
  });

  it("has the failing item's operands, where stacks broadcast", () => {
    const stack = (shape, ...values) => ({
      data: Float64Array.from(values),
      shape: [...shape, 1, 1],
    });
    const error = thrownBy(() => matmul(stack([2, 1], 1, 1e200), stack([3], 2, 3, 1e300)));
    expect([error.index, ...error.operands.map(({ largest }) => largest)]).toEqual([
      5, 1e200, 1e300,
    ]);
    expect(error.operands[0].shape).toEqual([1, 1]);
  });

  it('has the size that an overwritten operand had', () => {
    const a = { data: Float64Array.of(0.25, 0.125, 0, 0), shape: [2, 2], stride: [1, 2] };
    expect(thrownBy(() => solve(a, [1, 1], { overwrite: true })).operands[0].largest).toBe(0.25);
  });

  it('of an overflow gives the sizes in its message', () => {
    expect(() => matmul(HUGE, COLUMN)).toThrow('a (1×2, up to 3e+200) and b (2×1, up to 1e+200)');
  });

  it('can still be cloned', () => {
    const { report } = thrownBy(() => matmul(HUGE, COLUMN));
    expect(structuredClone(report)).toEqual(report);
  });
});

describe('codes and JSON', () => {
  const ASYMMETRIC = [
    [1, 2],
    [3, 4],
  ];

  it.for([
    ['NON_FINITE', (api) => api.inv([[NaN]])],
    ['SINGULAR', (api) => api.inv([[0]])],
    ['NOT_POSITIVE_DEFINITE', (api) => api.cholesky([[-1]])],
    ['NOT_HERMITIAN', (api) => api.eigh(ASYMMETRIC)],
    ['NO_SOLUTION', (api) => api.sqrtm([[-1]])],
    ['FORMAT', (api) => api.readMatrix(import.meta.filename, { format: 'npy' })],
  ])('%s is the code, with or without a promise', async ([code, task]) => {
    for (const error of [thrownBy(() => task(ec)), await rejectionOf(task(later))]) {
      const fields = { code: `ERR_BLAS_EC_${code}`, name: error.name, message: error.message };
      expect(error).toMatchObject(fields);
      expect(JSON.parse(JSON.stringify(error))).toMatchObject(fields);
    }
  });

  it('the other classes have theirs', () => {
    const { report } = thrownBy(() => ec.inv([[0]]));
    const classes = [ec.ConvergenceError, ec.AccuracyError, ec.BackendError];
    expect(classes.map((Failure) => new Failure('', report).code)).toEqual(
      ['CONVERGENCE', 'ACCURACY', 'BACKEND'].map((code) => `ERR_BLAS_EC_${code}`),
    );
  });

  it('Inf and NaN are strings, and typed arrays are arrays', () => {
    const error = thrownBy(() => ec.inv([[{ re: -Infinity, im: NaN }]]));
    const text = JSON.stringify([error, error.report]);
    const [written, report] = JSON.parse(text);
    expect(text).not.toContain('null');
    expect(written).toMatchObject({ value: ['-Infinity', 'NaN'], report });
    expect(report.infoArray).toEqual([...error.report.infoArray]);
  });
});

it('createContext warns once of a field that it does not know', () => {
  const spy = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  for (const options of [{ lable: 'x' }, { lable: 'y' }, createCollector()]) createContext(options);
  const { calls } = spy.mock;
  expect(calls).toMatchObject([
    [expect.stringContaining("no field 'lable'"), { code: 'BLAS_EC_UNKNOWN_FIELD' }],
  ]);
  spy.mockRestore();
});
