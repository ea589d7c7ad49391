// The everyday functions in four precisions, whose results must have the same bits on every platform.
const assert = require('node:assert/strict');
const { createHash } = require('node:crypto');
const linalg = require('blas-ec');

const { matmul, norm } = linalg;

let state = 1;
function random(Type, complex, shape) {
  const data = new Type(shape.reduce((product, size) => product * size, complex ? 2 : 1));
  return {
    data: data.map(() => (state = (state * 16807) % 2147483647) / 2 ** 30 - 1),
    shape,
    complex,
  };
}

function assertNear(actual, expected) {
  const difference = { ...actual, data: actual.data.map((x, k) => x - expected.data[k]) };
  const tolerance = actual.data instanceof Float32Array ? 1e-3 : 1e-11;
  const size = (matrix) => norm({ data: matrix.data, shape: [matrix.data.length] });
  assert(size(difference) <= tolerance * size(expected));
}

function decompose(a, b) {
  const results = {
    solve: linalg.solve(a, b),
    inv: linalg.inv(a),
    qr: linalg.qr(a),
    lstsq: linalg.lstsq(a, b),
    pinv: linalg.pinv(a),
    eig: linalg.eig(a),
    eigh: linalg.eigh(a, { triangle: 'lower' }),
    svd: linalg.svd(a),
  };
  assertNear(matmul(a, results.solve), b);
  assertNear(matmul(a, results.lstsq.x), b);
  assertNear(matmul(results.qr.q, results.qr.r), a);
  assertNear(matmul(a, matmul(results.pinv, b)), b);
  return results;
}

function digestOf(result) {
  const hash = createHash('sha256');
  for (const { data } of result.data ? [result] : Object.values(result)) {
    if (data) hash.update(data);
  }
  return hash.digest('hex');
}

/** `inspect` is shown each matrix, or stack of them, with its results. */
async function digestDecompositions(inspect = () => {}) {
  const digests = {};
  for (const Type of [Float32Array, Float64Array]) {
    for (const complex of [false, true]) {
      const n = Type === Float64Array && !complex ? 150 : 45;
      for (const shape of [
        [19, 4, 4],
        [n, n],
      ]) {
        const a = random(Type, complex, shape);
        const results = decompose(a, random(Type, complex, shape));
        await inspect(a, results);
        for (const [name, result] of Object.entries(results)) {
          digests[`${name} ${Type.name} ${complex} ${shape}`] = digestOf(result);
        }
      }
    }
  }
  return digests;
}

module.exports = { digestDecompositions, random };
