// The WebAssembly engine, with the checks on, against the libraries that also run in a browser.
import * as linalg from 'blas-ec/portable';
import { sgemm } from 'blas-ec/portable/blas';
import { fillRandom, matrices, rowsOf } from '../data';
import { mlFunctions, tfjsOnWasm, type Routines } from '../peers';
import { versus, type Case } from '../results';
import { repeated } from '../timing';

const functions = linalg as unknown as Routines;

/** Both take arrays of rows. */
const againstMlMatrix = (name: string, n: number) =>
  versus(`${name}, ${n} × ${n} rows`, () => {
    const a = rowsOf(matrices(name, 1, n), n);
    const columns = { solve: 1, matmul: n }[name];
    const b = columns
      ? rowsOf(matrices('b', 1, n, 2).subarray(0, n * columns), columns)
      : undefined;
    const [ours, theirs] = [functions[name], mlFunctions()[name]];
    return [repeated('blas-ec', () => ours(a, b)), [repeated('ml-matrix', () => theirs(a, b))]];
  });

/** TensorFlow.js keeps its operands in its own memory. Ours are copied in for each call. */
function againstTfjs(n: number): Case {
  const name = `sgemm, n = ${n}`;
  async function run() {
    const tf = await tfjsOnWasm();
    const [a, b, c] = [1, 2, 3].map((seed) => fillRandom(new Float32Array(n * n), seed));
    const [left, right] = [a, b].map((data) => tf.tensor2d(data, [n, n]));
    function theirs() {
      const product = tf.matMul(left, right);
      product.dataSync();
      product.dispose();
    }
    return versus(name, () => [
      repeated('blas-ec', () => sgemm('N', 'N', n, n, n, 1, a, n, b, n, 0, c, n)),
      [repeated('TensorFlow.js on WebAssembly', theirs)],
    ]).run();
  }
  return { name, run };
}

export const cases: Case[] = [
  ...['matmul', 'solve', 'eigh', 'svd'].map((name) => againstMlMatrix(name, 500)),
  againstTfjs(500),
  ...['matmul', 'solve', 'eigh', 'svd', 'qr', 'inv', 'det'].map((name) => againstMlMatrix(name, 3)),
];
