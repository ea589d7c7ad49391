// Finite problems that vendors get wrong, in routines that stay with the vendor.
import { expect, it } from 'vitest';
import { withTodays } from '../support/backends';
import { describeFinite, rounded } from '../support/finite';

describeFinite(
  "a vendor's routines",
  (valueOf) => {
    it('divide by a complex number near overflow', () => {
      const results = valueOf(`
        const [x, y] = [doubles(h, 0), doubles(h, 0)];
        return [
          [lapack.zsysv_ec('U', 1, 1, doubles(h, h), 1, ints(1), x, 1, [2, 0]), shown(x)],
          [lapack.ztbtrs_ec('U', 'N', 'N', 1, 0, 1, doubles(h, h), 1, y, 1, [2, 0]), shown(y)],
        ];`);
      expect(results).toEqual(Array(2).fill([0, [0.5, -0.5]]));
    });

    it('neither overflow nor underflow on the way to an answer', () => {
      const results = valueOf(`
        const [c, scale, m, w] = [doubles(h), zeros(1), ints(1), zeros(2)];
        const [a, b] = [byRows([0, 2, 1], [2, 0, 1], [1, 1, 2]), doubles(3, 3, 4)].map((x) => x.map((y) => y * 2 ** -1030));
        return [
          [lapack.dtrsyl_ec('N', 'N', 1, 1, 1, doubles(h), 1, doubles(h), 1, c, 1, scale, checked), c[0], scale[0]],
          [lapack.dstebz_ec('A', 'E', 2, 0, 0, 0, 0, 0, doubles(2e-160, 2e-160), doubles(1e-160), m, ints(1), w, ints(2), ints(2), checked), shown(w)],
          [lapack.dsysv_ec('U', 3, 1, a, 3, ints(3), b, 3, checked), shown(b)],
        ];`);
      expect(results).toEqual([
        [0, 0.5, 1],
        [0, [1e-160, 3e-160]],
        [0, [1, 1, 1]],
      ]);
    });

    it('still shrink a solution that would overflow, and spare small entries beside huge ones', () => {
      const { shrunk, x } = valueOf(`
        const [c, scale, x] = [doubles(h), zeros(1), doubles(1e300, 1e-300)];
        lapack.dtrsyl('N', 'N', 1, 1, 1, doubles(1e-200), 1, doubles(1e-200), 1, c, 1, scale);
        lapack.dsysv('U', 2, 1, byRows([1e300, 0], [0, 1e-300]), 2, ints(2), x, 2);
        return { shrunk: shown([(c[0] * 2e-200) / (h * scale[0])]), x: shown(x) };`);
      expect({ shrunk, x }).toEqual({ shrunk: [1], x: [1, 1] });
    });

    it('leave their inputs alone, and show a predicate the true eigenvalues', () => {
      const { before, after, seen } = valueOf(`
        const [t, seen] = [doubles(1.7e308, 0, 5e-324, 1e300), []];
        const before = [...t];
        lapack.dtbtrs('L', 'N', 'N', 2, 1, 1, t, 2, doubles(1, 1), 2);
        lapack.dgeesx('N', 'S', (re) => seen.push(re), 'N', 1, doubles(3e300), 1, ints(1), zeros(1), zeros(1), null, 1, null, null);
        return { before, after: [...t], seen };`);
      expect(after).toEqual(before);
      expect(new Set(seen)).toEqual(new Set([3e300]));
    });

    it('select among tied eigenvalues and singular values', () => {
      const results = valueOf(`
        const select = (name, ...matrix) => {
          const [m, w] = [ints(1), zeros(4)];
          const rest = name === 'dstebz' ? [] : [m, w, zeros(4), 4, ints(4)];
          const info = rest.length ? lapack[name]('V', 'I', 'U', 4, ...matrix, 0, 0, 4, 4, 0, ...rest)
            : lapack.dstebz('I', 'B', 4, 0, 0, 4, 4, 0, ...matrix, m, ints(1), w, ints(4), ints(4));
          return [info, shown(w, m[0])];
        };
        const [ns, s, m, w] = [ints(1), zeros(4), ints(1), zeros(2)];
        return [
          select('dspevx', doubles(-1, 1, 1, 0, 0, 0, 0, 0, 1, -1)),
          select('dsbevx', 1, doubles(0, -1, 1, 1, 0, 0, 1, -1), 2, zeros(16), 4),
          select('dstebz', doubles(-1, 1, 0, -1), doubles(1, 0, 1)),
          [lapack.dbdsvdx('U', 'V', 'I', 4, doubles(1, 1, 1, 1), doubles(0, 1, 0), 0, 0, 3, 4, ns, s, zeros(16), 8), shown(s, ns[0])],
          [lapack.dstemr('N', 'I', 2, doubles(-2, -2), doubles(1, 0), 0, 0, 1, 1, m, w, null, 1, 2, null, ints(1)), shown(w, m[0])],
        ];`);
      expect(results).toEqual([
        ...Array(3).fill([0, [rounded(Math.SQRT2)]]),
        [0, [1, rounded((Math.sqrt(5) - 1) / 2)]],
        [0, [-3]],
      ]);
    });

    it('say so when a packed or band pencil overflows on the way', () => {
      const infos = valueOf(`
        const rest = () => [0, 0, 1, 2, 0, ints(1), zeros(3), zeros(6), 3, ints(3), checked];
        return [
          lapack.dspgvx_ec(1, 'V', 'I', 'U', 3, doubles(1e10, 1, 1, 1, 1, 2), doubles(1e-300, 0, 1, 0, 0, 1), ...rest()),
          lapack.dsbgvx_ec('V', 'I', 'U', 3, 1, 0, doubles(0, 1e10, 1, 1, 1, 2), 2, doubles(1e-300, 1, 1), 1, zeros(9), 3, ...rest()),
        ];`);
      for (const info of infos) expect(info).toBeGreaterThan(0);
    });

    it('keep the eigenvectors that balancing spoils, in geevx too', () => {
      const vector = valueOf(`
        const [w, v] = [zeros(2), zeros(4)];
        lapack.dgeevx('B', 'N', 'V', 'N', 2, byRows([0, 1e-32], [1, 1]), 2, w, zeros(2), null, 1, v, 2, ints(1), ints(1), zeros(2), zeros(1), null, null);
        const j = w.findIndex((x) => Math.abs(x) < 0.5);
        return shown(v.slice(2 * j, 2 * j + 2).map((x) => x * Math.sign(v[2 * j])));`);
      expect(vector).toEqual([1, -1].map((sign) => rounded(sign * Math.SQRT1_2)));
    });

    it('take every term of a guarded solve with a complex lower band', () => {
      const x = valueOf(`
        const [x, t] = [doubles(2e-120, 0, 2e-120, 0, 1e-120, 0), 1e-120];
        lapack.zlatbs('L', 'T', 'N', 'N', 3, 1, doubles(t, 0, t, 0, t, 0, t, 0, t, 0, 0, 0), 2, x, zeros(1), zeros(3));
        return shown(x);`);
      expect(x).toEqual([1, 0, 1, 0, 1, 0]);
    });

    it('find the singular values of a scaled matrix by Jacobi rotations', () => {
      const results = valueOf(`
        return [2 ** 1020, 2 ** -1060].flatMap((size) => {
          const a = () => byRows([3, 0], [4, 5]).map((x) => x * size);
          const [s, t, one, other] = [zeros(2), zeros(2), zeros(6), zeros(7)];
          lapack.dgesvj('G', 'N', 'N', 2, 2, a(), 2, s, 0, null, 1, one);
          lapack.dgejsv('C', 'N', 'N', 'N', 'N', 'N', 2, 2, a(), 2, t, null, 1, null, 1, other, ints(3));
          return [s.map((x) => (x / size) * one[0]), t.map((x) => (x / size) * (other[0] / other[1]))].map((x) => [...x]);
        });`);
      // A subnormal result has few digits.
      const expected = [3 * Math.sqrt(5), Math.sqrt(5)].map((x) => expect.closeTo(x, 3));
      expect(results).toEqual(Array(4).fill(expected));
    });

    it('never blame the rank for an Inf', () => {
      const infos = valueOf(`
        return ['dgelst_ec', 'dgetsls_ec'].map((name) =>
          lapack[name]('N', 2, 2, 1, byRows([1, Infinity], [1, 1]), 2, doubles(1, 1), 2, checked));`);
      expect(infos).toEqual([-5, -5]);
    });
  },
  withTodays(['openblas', 'netlib']),
);
