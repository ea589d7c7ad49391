// BLAS_EC_TRACE, on programs that know nothing of it.
import { cpSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { application } from '../support/application';
import { runNode } from '../support/child';
import { describeWithPeers, peerPath } from '../support/peers';

const { folder, file } = application();

/** Each place in what was printed is replaced by the comment that ends its line of the program. */
function trace(name, source, BLAS_EC_TRACE = '1') {
  const path = realpathSync(file(name, source));
  const { status, stdout, stderr } = runNode([path], { env: { BLAS_EC_TRACE } });
  expect(status, stderr).toBe(0);
  const commentOn = (_, line) => `<${source.split('\n')[line - 1].split('// ')[1]}>`;
  return { stdout, printed: stderr.replaceAll(path, 'HERE').replace(/HERE:(\d+)/g, commentOn) };
}

const countsIn = (printed) => printed.match(/\d+ × .*/g);

const PIPELINE = `const { daxpy, dgemm } = require('blas-ec/blas');
  const [a, c] = [Float64Array.of(1e200), new Float64Array(1)];
  daxpy(1, 1, a, 1, c, 1);
  dgemm('N', 'N', 1, 1, 1, 1, a, 1, a, 1, 0, c, 1); // product
  for (let i = 0; i < 3; i++) daxpy(1, -1, c.slice(), 1, c, 1); // sum
  console.log(c[0]);`;

it('prints the first report in full, and a count for each place at exit', () => {
  expect(trace('an app (1).cjs', PIPELINE)).toEqual({
    stdout: 'NaN\n',
    printed: `blas-ec trace: an Inf or NaN arose in dgemm at <product>
  dgemm: INFO = 1: C has Inf at row 1, column 1 on exit.
  operands: alpha (up to 1), a (1×1, up to 1e+200), b (1×1, up to 1e+200), beta (up to 0)
blas-ec trace: calls that reported, earliest first
  1 × an Inf or NaN arose in dgemm at <product>
  3 × an Inf or NaN came into daxpy at <sum>
`,
  });
});

it.for(['', '0'])('is off when it is %j', (value) => {
  expect(trace('off.cjs', PIPELINE, value)).toEqual({ stdout: 'NaN\n', printed: '' });
});

it('sees every kind of call, and changes nothing that the program sees', () => {
  const source = `import * as ec from 'blas-ec';
    import * as lapack from 'blas-ec/lapack';
    import * as later from 'blas-ec/promises';
    const system = (x) => [1, 1, Float64Array.of(x), 1, new Int32Array(1), Float64Array.of(1), 1];
    const batch = () => [1, 1, Float64Array.of(1, NaN), 1, 1, new Int32Array(2), 1, Float64Array.of(1, 1), 1, 1, 2, new Int32Array(2)];
    const infoArray = new Int32Array(10);
    const collector = ec.createCollector();
    const results = await ec.withContext(ec.createContext({ ...collector, label: 'a\\njob' }), async () => [
      lapack.dgesv(...system(0)), // singular
      lapack.dgesv(...system(NaN)), // legacy
      lapack.dgesv_ec(...system(1e-320), [0, 1], infoArray), // lax
      lapack.dlange('F', 1, 1, Float64Array.of(NaN), 1), // function
      lapack.dgesv_batch_strided(...batch()), // batch
      ec.matmul([[1e200]], [[1e200]], { check: false }), // unchecked
      ec.solve([[NaN]], [1], { check: false }), // solve
      ec.expm([[NaN]], { check: false }), // expm
      ec.inv([[[1]], [[NaN]]], { info: new Int32Array(2) }), // stack
      await later.matmul([[1e200]], [[1e200]]).catch(({ code }) => code), // promise
      await later.dgesv_ec(...system(NaN), [0, 0]), // routine
      await later.dgesv_batch_strided_ec(...batch(), [0, 0]), // batches
      ec.solve([[2]], [1]),
    ]);
    console.log(results, infoArray, collector.reports.map(({ message }) => message));`;
  const { stdout, printed } = trace('kinds 100%.mjs', source);
  expect(stdout).toBe(trace('kinds.mjs', source, '').stdout);
  expect(printed.match(/^ {2}\[a\\u\{a\}job\] dgesv: INFO = -?\d/gm)).toHaveLength(2);
  expect(countsIn(printed).map((line) => line.replace('1 × an Inf or NaN ', ''))).toEqual([
    '1 × dgesv reported a problem at <singular>',
    'came into dgesv at <legacy>',
    'arose in dgesv at <lax>',
    'came into dlange at <function>',
    'came into dgesv at <batch>',
    'arose in matmul at <unchecked>',
    'came into dgesv at <solve>',
    'came into expm at <expm>',
    'came into dgesv at <stack>',
    'arose in matmul at <promise>',
    'came into dgesv at <routine>',
    'came into dgesv at <batches>',
  ]);
});

it("works in a user's worker, even one that is then terminated", () => {
  const source = `const { isMainThread, parentPort, Worker } = require('node:worker_threads');
    if (isMainThread) {
      const worker = new Worker(__filename).on('message', () => worker.terminate());
    } else {
      require('blas-ec/nblas').scal(Float64Array.of(1e200), 1e200); // in the worker
      parentPort.postMessage('done');
      for (;;);
    }`;
  expect(trace('worker.cjs', source).printed).toContain('arose in dscal at <in the worker>');
});

it("passes over a library's lines to the user's own", () => {
  file('node_modules/library/index.js', `exports.square = (x) => require('blas-ec').matmul(x, x);`);
  const source = `try {
    require('library').square([[1e200]]); // mine
  } catch {}`;
  expect(countsIn(trace('through.cjs', source).printed)).toEqual([
    '1 × an Inf or NaN arose in matmul at <mine>',
  ]);
});

describeWithPeers('a vectorious program', () => {
  it('is traced to the line of its overflow', () => {
    cpSync(peerPath('vectorious'), join(folder, 'node_modules/vectorious'), { recursive: true });
    for (const name of ['nblas', 'nlapack'])
      file(`node_modules/${name}/index.js`, `module.exports = require('blas-ec/${name}');`);
    const source = `const { array } = require('vectorious');
      const weights = array([[1, 2], [3, 1e160]]);
      const scaled = weights.copy().scale(0.5);
      const gram = scaled.multiply(weights); // planted
      const centred = gram.copy().subtract(gram); // spread
      console.log(centred.get(1, 1));
      centred.solve(weights); // solved`;
    const { stdout, printed } = trace('vectorious.cjs', source);
    expect(stdout).toBe('NaN\n');
    expect(printed).toMatch(
      /^blas-ec trace: an Inf or NaN arose in dgemm at <planted>\n.* Inf at row 2, column 2/,
    );
    expect(countsIn(printed).slice(1)).toEqual([
      '1 × an Inf or NaN came into daxpy at <spread>',
      '1 × an Inf or NaN came into dgesv at <solved>',
    ]);
  });
});
