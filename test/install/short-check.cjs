// What must hold on every platform, in one process, since an emulated one cannot start another.
// Usage: short-check.cjs OUTPUT [LIBRARY]. It writes hashes of the decompositions to OUTPUT.
const assert = require('node:assert/strict');
const { existsSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');
const { Worker } = require('node:worker_threads');
const linalg = require('blas-ec');
const lapack = require('blas-ec/lapack');
const later = require('blas-ec/promises');
const { withFault } = require('blas-ec/testing');
const { digestDecompositions, random } = require('./decompositions.cjs');

const [output, library] = process.argv.slice(2);
const internal = (path) => require(join(dirname(require.resolve('blas-ec')), path));

/** A sample of each suite, on the default back end. The drivers' suites need a vendor. */
function conform() {
  const { runChore } = internal('conformance/run/tally');
  const backend = linalg.getBackend();
  const under = internal('conformance/subject').subjectNamed('consistent', backend);
  const bench = {
    subject: 'consistent',
    backend,
    under,
    announced: (call) => call,
    printed: () => '',
  };
  let passed = 0;
  // An emulator would take too long over the suites whose problems are not tiny.
  for (const suite of internal('conformance/suites').SUITES.filter(({ seconds }) => !seconds)) {
    const routines = suite.routines.filter(({ group }) => backend.lapackPath || group !== 'LAPACK');
    for (const { name } of routines.filter((_, i) => i % 5 === 1)) {
      const { cases, examples } = runChore(bench, {
        suite: suite.name,
        routine: name,
        casualties: [],
      });
      assert.deepEqual(examples, [], `${name} fails the suite ${suite.name}`);
      for (const tally of cases) passed += tally.passed;
    }
  }
  assert(passed > 5000, `only ${passed} cases ran`);
}

async function fail() {
  const overflowing = [
    [1, 1e308],
    [-1, 1e308],
  ];
  assert.throws(() => linalg.solve(overflowing, [1, 1]), {
    name: 'NonFiniteError',
    row: 2,
    column: 2,
  });
  await assert.rejects(later.inv([[[1]], [[0]]]), { name: 'SingularMatrixError', index: 1 });
  assert.throws(() => require('blas-ec/blas').dscal(9, 2, new Float64Array(1), 1), RangeError);

  linalg.writeMatrix(`${output}.npy`, overflowing);
  assert.deepEqual([...linalg.readMatrix(`${output}.npy`).data], overflowing.flat());

  // A thread that ends gives back its scratch memory, and may unload the addon.
  const source = `require(${JSON.stringify(require.resolve('blas-ec'))}).svd({ data: new Float64Array(4900).map((_, k) => Math.sin(k * k)), shape: [70, 70] })`;
  const worker = new Worker(source, { eval: true });
  assert.equal(await new Promise((resolve) => worker.on('exit', resolve)), 0);
}

/** The hooks find a NaN deep in the vendor's ggev, and the kernels stand in beneath it. */
function traceVendor() {
  assert.match(linalg.getBackend().path, /vendor\/linux-\w+\/libopenblas/);
  linalg.setBackend(linalg.getBackend().path);
  const n = 6;
  const { onReport, reports } = linalg.createCollector();
  const checked = [
    [2, 2],
    new Int32Array(linalg.MAX_INFO_ARRAY),
    linalg.createContext({ onReport }),
  ];
  const ggev = (name, Type, complex) => {
    const fresh = (...shape) => random(Type, complex, shape).data;
    const values = Array.from({ length: complex ? 2 : 3 }, () => fresh(n));
    return lapack[name](
      'N',
      'V',
      n,
      fresh(n, n),
      n,
      fresh(n, n),
      n,
      ...values,
      null,
      1,
      fresh(n, n),
      n,
      ...checked,
    );
  };
  assert.equal(ggev('dggev_ec', Float64Array, false), 0);
  assert.equal(ggev('cggev_ec', Float32Array, true), 0);
  assert.notEqual(
    withFault({ routine: 'dgghrd', when: 'exit' }, () => ggev('dggev_ec', Float64Array, false)),
    0,
  );
  assert.deepEqual(
    reports.map(({ origin }) => origin.path),
    [['dggev', 'dgghrd']],
  );

  // Beneath these, our complex dot products return their values through the hooks.
  for (const [name, Type] of [
    ['cpptrf', Float32Array],
    ['zpptrf', Float64Array],
  ]) {
    const packed = Type.of(4, 0, 2, 2, 6, 0, 2, 0, 1, 1, 7, 0);
    assert.equal(lapack[name]('U', 3, packed), 0);
    assert.deepEqual(
      [...packed].map((x) => Math.fround(x) + 0),
      [2, 0, 1, 1, 2, 0, 1, 0, 0, 1, Math.sqrt(5), 0].map(Math.fround),
    );
  }
}

function loadByPath() {
  assert.throws(() => linalg.setBackend('./absent.dll'), /no such file/);
  assert.equal(linalg.setBackend(library).integerBits, 32);
  const zdotc = internal('backend/bare').bareRoutine(library, 'zdotc', 'complex');
  assert.deepEqual(zdotc(1, Float64Array.of(1, 2), 1, Float64Array.of(3, 4), 1), [11, -2]);
}

async function main() {
  assert.equal(linalg.getEngine(), 'native');
  conform();
  const digests = await digestDecompositions(async (a, { svd }) => {
    assert.deepEqual(await later.svd(a), svd);
  });
  await fail();
  // Only the addons for glibc come with OpenBLAS.
  if (process.platform === 'linux' && !existsSync('/etc/alpine-release')) traceVendor();
  if (library) loadByPath();
  const { bun, node } = process.versions;
  const runtime = `${bun ? `Bun ${bun}` : `Node.js ${node}`} on ${process.platform}-${process.arch} (${linalg.getSimdLevel()})`;
  writeFileSync(output, JSON.stringify({ runtime, digests }));
}

main().catch((error) => {
  console.error(error);
  process.exit(1);
});
