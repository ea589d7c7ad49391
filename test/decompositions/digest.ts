// Prints a hash of each driver's results on fixed data, on the default back end.
// Usage: tsx digest.ts THREADS WHAT
import { createHash } from 'node:crypto';
import { setNumThreads } from 'blas-ec';
import * as blas from 'blas-ec/blas';
import * as lapack from 'blas-ec/lapack';
import { routineFor } from '#lib/lapack/routine';
import { createRandom } from '../support/random';

const [threads, what] = process.argv.slice(2).map(Number);
setNumThreads(threads);

const digests = {};
for (const precision of 'sdcz') {
  const [Type, parts] = [
    'sc'.includes(precision) ? Float32Array : Float64Array,
    'cz'.includes(precision) ? 2 : 1,
  ];
  const random = createRandom(1);
  const data = (count) => new Type(count * parts).map(() => random.signed());
  const ints = (count) => new Int32Array(count);
  const scalar = (x) => (parts === 1 ? x : [x, x]);
  const record = (name, args) => {
    const hash = createHash('sha256');
    for (const arg of args) if (ArrayBuffer.isView(arg)) hash.update(arg);
    digests[`${name} ${args.filter((arg) => typeof arg === 'number')}`] = hash.digest('hex');
  };
  const call = (family, ...args) => {
    const { name } = routineFor(family, precision);
    const info = lapack[`${name}_ec`](...args, [what, 1]);
    if (info !== 0) throw new Error(`${name} gave INFO ${info}`);
    record(name, args);
  };

  const n = 300;
  const square = () => [data(n * n), n];
  const definite = () => [data(n * n).map((x, k) => (k % ((n + 1) * parts) === 0 ? 2 * n : x)), n];
  const values = () => (parts === 1 ? [data(n), data(n)] : [data(n)]);
  for (const [m, k] of [
    [n, n],
    [6000, 30],
    [30, 6000],
  ]) {
    const [a, b, s, least] = [
      () => [data(m * k), m],
      () => [data(2 * Math.max(m, k)), Math.max(m, k)],
      data(n),
      Math.min(m, k),
    ];
    const vectors = () => [data(m * least), m, data(least * k), least];
    call('gels', 'N', m, k, 2, ...a(), ...b());
    call('gelsy', m, k, 2, ...a(), ...b(), ints(k), 1e-6, ints(1));
    call('gelsd', m, k, 2, ...a(), ...b(), s, -1, ints(1));
    call('gelss', m, k, 2, ...a(), ...b(), s, -1, ints(1));
    call('gesdd', 'S', m, k, ...a(), s, ...vectors());
    call('gesvd', 'N', 'N', m, k, ...a(), s, null, 1, null, 1);
    call('gesvd', 'S', 'S', m, k, ...a(), s, ...vectors());
    call('gesvdx', 'V', 'V', 'I', m, k, ...a(), 0, 0, 2, 9, ints(1), s, ...vectors());
  }
  if (precision === 'z') {
    // Too large for the cache, so that they begin with panels.
    const [large, order] = [(k) => [data(k * k), k], 780];
    call('gebrd', order, order, ...large(order), ...[1, 2, 3, 4].map(() => data(order)));
    call('gehrd', order, 1, order, ...large(order), data(order));
    call('geqp3', order, order, ...large(order), ints(order), data(order));
    call('syevd', 'N', 'L', 1080, ...large(1080), data(1080));
  }
  call('syev', 'V', 'U', n, ...square(), data(n));
  call(
    'syevr',
    'V',
    'V',
    'L',
    n,
    ...square(),
    -1,
    2,
    0,
    0,
    0,
    ints(1),
    data(n),
    ...square(),
    ints(2 * n),
  );
  call('sygvd', 3, 'V', 'L', n, ...square(), ...definite(), data(n));
  call('geev', 'V', 'V', n, ...square(), ...values(), ...square(), ...square());
  call(
    'gees',
    'V',
    'S',
    (x) => (x[0] ?? x) > 12,
    n,
    ...square(),
    ints(1),
    ...values(),
    ...square(),
  );
  const pencil = () => [150, data(150 * 150), 150, data(150 * 150), 150];
  const pencilResults = () => [...values(), data(n), ...square(), ...square()];
  call('ggev', 'V', 'V', ...pencil(), ...pencilResults());
  call('gges', 'V', 'V', 'S', (x) => (x[0] ?? x) > 0, ...pencil(), ints(1), ...pencilResults());
  const selected = [0, 0, 100, 120, 0, ints(1), data(n), ...square(), ints(n)];
  call('syevx', 'V', 'I', 'L', n, ...square(), ...selected);
  call('sysv', 'U', n, n, ...square(), ints(n), ...square());
  const triangle = () => [
    definite()[0].map((x, k) => (Math.floor(k / parts) % n <= Math.floor(k / parts / n) ? x : 0)),
    n,
  ];
  call('trsyl', 'N', 'C', 1, n, n, ...triangle(), ...triangle(), ...square(), data(1));
  call(
    'pbsv',
    'L',
    n,
    50,
    2,
    data(51 * n).map((x, k) => (k % (51 * parts) === 0 ? n : x)),
    51,
    data(2 * n),
    n,
  );
  call('potri', 'U', n, ...definite());

  // Large enough for a vendor to be given them, were it allowed to be.
  const big = () => [data(600 * 600), 600];
  for (const [name, args] of [
    ['gemm', ['N', 'C', 600, 600, 600, scalar(0.3), ...big(), ...big(), scalar(0.7), ...big()]],
    ['trmm', ['L', 'U', 'N', 'N', 600, 600, scalar(0.3), ...big(), ...big()]],
  ]) {
    blas[precision + name](...args);
    record(precision + name, args);
  }
}
console.log(JSON.stringify(digests));
