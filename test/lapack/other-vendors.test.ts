// Vendors that are older than any that can be installed, through a mock that has their fault.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { listBackends } from 'blas-ec';
import { beforeAll, describe, expect, it } from 'vitest';
import { runNode } from '../support/child';
import { valueIn } from '../support/finite';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';

const netlib = listBackends().find(({ name }) => name === 'netlib');
const mock = join(scratchFolder().folder, 'libmock.so');

describeIf(netlib, 'a vendor with an old lartg', INSTALL, () => {
  beforeAll(() => {
    const source = join(import.meta.dirname, 'mock-lapack.c');
    const behind = [netlib.lapackPath, netlib.path];
    const paths = behind.map((library) => `-Wl,-rpath,${join(library, '..')}`);
    execFileSync('cc', [
      '-shared',
      '-fPIC',
      source,
      '-Wl,--no-as-needed',
      ...behind,
      ...paths,
      '-lm',
      '-o',
      mock,
    ]);
  });

  it('does hang when it is called bare', () => {
    const source = `const f = (...values) => Float64Array.from(values);
      require('#lib/backend/bare').bareRoutine(${JSON.stringify(mock)}, 'dgghrd')(
        'N', 'N', 3, 1, 3, f(1, Infinity, 1, 1, 1, 1, 1, 1, 1), 3, f(1, 0, 0, 1, 1, 0, 1, 1, 1), 3, f(0), 1, f(0), 1, new Int32Array(1))`;
    expect(runNode(['-e', source], { timeout: 3000 }).signal).toBe('SIGKILL');
  });

  describe.each(['1', '0'])('with BLAS_EC_HOOKS=%s', (BLAS_EC_HOOKS) => {
    const valueOf = (body) => valueIn({ BLAS_EC_BACKEND: mock, BLAS_EC_HOOKS }, body);

    it('gets no Inf to rotate', () => {
      const infos = valueOf(`
        const full = () => doubles(1, Infinity, 1, 1, 1, 1, 1, 1, 1), upper = () => byRows([1, 1, 1], [0, 1, 1], [0, 0, 1]);
        return [
          lapack.dgghrd_ec('N', 'N', 3, 1, 3, full(), 3, upper(), 3, null, 1, null, 1, checked),
          lapack.dgghd3_ec('N', 'N', 3, 1, 3, full(), 3, upper(), 3, null, 1, null, 1, checked),
          lapack.dgbbrd_ec('N', 3, 3, 0, 1, 1, full(), 3, zeros(3), zeros(2), null, 1, null, 1, null, 1, checked),
          lapack.dsbtrd_ec('N', 'L', 3, 2, full(), 3, zeros(3), zeros(2), null, 1, checked),
        ];`);
      expect(infos).toEqual([-6, -6, -7, -5]);
    });

    it('makes no Inf to rotate out of huge or tiny entries', () => {
      const outcomes = valueOf(`
        const g = 1.7e308, t = 1e-310, select = () => Int32Array.of(0, 1, 1);
        const triangle = (x) => byRows([x, x, -x], [0, -x, x], [0, 0, x / 2]);
        const band = (x) => doubles(x, x / 4, x, -x / 4, x, 0);
        const three = () => [zeros(3), zeros(3), zeros(3)];
        return [[g, g], [g, t], [t, g], [t, t]].flatMap(([x, y]) => [
          lapack.dsbgv('N', 'L', 3, 1, 1, band(x), 2, band(y), 2, zeros(3), null, 1),
          lapack.dtrsen('N', 'N', select(), 3, triangle(x), 3, null, 1, zeros(3), zeros(3), ints(1), null, null),
          lapack.dtgsen(0, false, false, select(), 3, triangle(x), 3, triangle(y).map(Math.abs), 3, ...three(), null, 1, null, 1, ints(1), null, null, null),
          lapack.dggsvd3('N', 'N', 'N', 3, 3, 3, ints(1), ints(1), triangle(x), 3, triangle(y), 3, zeros(3), zeros(3), null, 1, null, 1, null, 1, ints(3)),
        ]);`);
      expect(outcomes).toEqual(Array(16).fill(expect.toSatisfy((info) => info >= 0)));
    });
  });
});
