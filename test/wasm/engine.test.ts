// What is peculiar to WebAssembly. The thorough tier also runs the other suites on it.
import * as ec from 'blas-ec/portable';
import * as blas from 'blas-ec/portable/blas';
import * as lapack from 'blas-ec/portable/lapack';
import { describe, expect, it } from 'vitest';
import { evaluate, runNode } from '../support/child';
import { thorough } from '../support/tiers';
import { describeWithWasm } from '../support/wasm';

const ON_WASM = { BLAS_EC_ENGINE: 'wasm', BLAS_EC_BACKEND: '' };
const BASELINE = { BLAS_EC_SIMD: 'baseline', BLAS_EC_BACKEND: 'builtin' };

const inChild = (body) =>
  evaluate(
    `const ec = require('blas-ec'), blas = require('blas-ec/blas'), lapack = require('blas-ec/lapack');
    const wavy = (length) => new Float64Array(length).map((_, k) => Math.sin(k * k));
    const failureOf = (task) => { try { task(); } catch (error) { return error.name + ': ' + error.message; } };
    console.log(JSON.stringify((() => { ${body} })()));`,
    { env: ON_WASM },
  );

function outputOf(script, args, env) {
  const { status, stdout, stderr } = runNode(['--import', 'tsx', script, ...args], { env });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return JSON.parse(stdout);
}

describeWithWasm('WebAssembly', () => {
  describe("gives the bits of the addon's baseline kernels", () => {
    it('in every routine of ours, with gaps, tiny data and exceptions', () => {
      const { calls, differences } = outputOf('test/wasm/differences.ts', [], BASELINE);
      expect(differences).toEqual([]);
      expect(calls).toBeGreaterThan(5000);
    });

    thorough(it)('in the drivers at blocked sizes, with every inner call checked', () => {
      const digests = (what, env) => outputOf('test/decompositions/digest.ts', ['1', what], env);
      expect(digests('2', ON_WASM)).toEqual(digests('1', BASELINE));
    });
  });

  it("throws a BackendError for a vendor's routine, or a vendor", () => {
    const one = () => Float64Array.of(1);
    expect(() => lapack.dsbev('N', 'U', 1, 0, one(), 1, one(), null, 1)).toThrow(ec.BackendError);
    expect(() => lapack.dsbev('N', 'U', 1, 0, one(), 1, one(), null, 1)).toThrow(/^dsbev .*addon/);
    expect(() => ec.setBackend('openblas')).toThrow(ec.BackendError);
    expect(ec.listBackends().map(({ name }) => name)).toEqual(['builtin']);
  });

  describe('copies', () => {
    it.each([3, 100])('keep apart two outputs that interleave in one buffer, at order %i', (n) => {
      const entry = (i, j) => (i === j ? n : Math.sin(i + 2 * j));
      const [a, b] = [0, 1].map(() =>
        new Float64Array(n * n).map((_, k) => entry(k % n, (k / n) | 0)),
      );
      const both = new Float64Array(2 * n * n).map((_, k) => entry(k % n, (k / (2 * n)) | 0));
      lapack.dgesv(n, n, a, n, new Int32Array(n), b, n);
      lapack.dgesv(n, n, both, 2 * n, new Int32Array(n), both.subarray(n), 2 * n);
      const half = (which) => both.filter((_, k) => ((k / n) | 0) % 2 === which);
      expect([half(0), half(1)]).toEqual([a, b]);
    });

    it('keep apart two rows of one matrix', () => {
      const a = Float64Array.of(1, 2, 3, 4, 5, 6);
      blas.dswap(3, a, 2, a.subarray(1), 2);
      expect([...a]).toEqual([2, 1, 4, 3, 6, 5]);
    });

    it('run no code of a subclass', () => {
      class Touchy extends Float64Array {
        static get [Symbol.species]() {
          throw new Error('asked');
        }
      }
      const x = new Touchy(1000).fill(2);
      blas.dscal(1000, 3, x, 1);
      expect(x[999]).toBe(6);
    });

    const moved = (call) =>
      inChild(`
        const { Window } = require('#lib/backend/wasm/heap');
        const moved = [0, 0];
        ['copyIn', 'copyOut'].forEach((name, way) => {
          const copy = Window.prototype[name];
          Window.prototype[name] = function (array, base, start, length, count, stride) {
            if (!(array instanceof Int32Array)) moved[way] += length * count;
            copy.call(this, array, base, start, length, count, stride);
          };
        });
        const n = 200, square = () => wavy(n * n);
        ${call};
        return moved;`);

    it('take only what a BLAS call reaches, and give back only its output', () => {
      expect(moved('blas.daxpy(100, 2, wavy(1e6), 7, wavy(1e6), 1)')).toEqual([200, 100]);
    });

    it.each([1, 2])('cross once for a whole driver at WHAT = %i', (what) => {
      const call = `lapack.dgesdd_ec('S', n, n, square(), n, wavy(n), square(), n, square(), n, [${what}, 1])`;
      const operands = 3 * 200 ** 2 + 200;
      expect(moved(call)).toEqual([operands, operands]);
    });

    it.each([
      ['solves another small problem', 'ec.det([[9, 8], [7, 5]])'],
      ['makes the memory grow', 'blas.dasum(2e7, new Float64Array(2e7), 1)'],
    ])('of a small operand survive a getter that %s', (_, call) => {
      const product = inChild(`
        let reads = 0;
        const row = Object.defineProperty([3, 4], 1, { get: () => (++reads === 2 && ${call}, 4) });
        return ec.matmul([[1, 2], row], [[1, 0], [0, 1]]);`);
      expect(product).toEqual([
        [1, 2],
        [3, 4],
      ]);
    });

    it("are not in the way of a predicate's own calls, which may make the memory grow", () => {
      const [plain, busy] = inChild(`
        return [() => {}, () => blas.dasum(2e7, new Float64Array(2e7), 1)].map((work) => {
          const n = 40, a = wavy(n * n), z = wavy(n * n);
          let isFirst = true;
          const select = (re) => (isFirst && work(), (isFirst = false), re > 0);
          lapack.dgees('V', 'S', select, n, a, n, new Int32Array(1), wavy(n), wavy(n), z, n);
          return [...a, ...z];
        });`);
      expect(busy).toEqual(plain);
    });
  });

  describe('out of memory', () => {
    const STILL_WORKS =
      'ec.svd({ data: wavy(1e4), shape: [100, 100] }, { verify: true }).s.data.length';

    it.each([
      ['the arrays of a BLAS call', 'blas.ddot(3e8, huge(3e8), 1, huge(3e8), 1)', 'ddot'],
      ['an array of 4 GiB', 'blas.dscal(9, 2, huge(2 ** 29), 1)', 'dscal'],
      ["a driver's operand", 'lapack.dgeqrf(99, 99, huge(2 ** 29), 99, huge(99))', 'dgeqrf'],
    ])('for %s is a RangeError, after which it still works', (_, call, name) => {
      const [failures, works] = inChild(`
        const huge = (length) => new Float64Array(length);
        return [[1, 2, 3].map(() => failureOf(() => { ${call} })), ${STILL_WORKS}];`);
      expect(failures).toEqual(
        Array(3).fill(expect.stringMatching(`^RangeError: ${name}.*out of memory`)),
      );
      expect(works).toBe(100);
    });

    it('at any point of a driver leaves its arrays as they were, and loses no memory', () => {
      const { failed, spoiled, results } = inChild(`
        const { Heap } = require('#lib/backend/wasm/heap');
        let heap;
        const { windowFor } = Heap.prototype;
        Heap.prototype.windowFor = function (array) { heap = this; return windowFor.call(this, array); };
        const n = 150, given = wavy(n * n), failed = new Set(), results = new Set();
        // This takes the memory that the kernels keep.
        lapack.dgeqrf(n, n, given.slice(), n, wavy(n));
        const blocks = Array.from({ length: 1000 }, () => heap.allocate(2 ** 14));
        for (const bytes of [2 ** 28, 2 ** 22, 2 ** 16, 2 ** 10]) while (!failureOf(() => heap.allocate(bytes)));
        let spoiled = 0;
        for (let successes = 0; successes < 2; ) {
          const a = given.slice(), s = new Float64Array(n);
          const failure = failureOf(() => lapack.dgesdd('S', n, n, a, n, s, a.slice(), n, a.slice(), n));
          if (failure) {
            failed.add(failure.replace(/out of memory.*/, ''));
            spoiled += a.some((x, k) => x !== given[k]) || s.some((x) => x !== 0);
            heap.release(blocks.pop());
          } else {
            results.add(s.join());
            successes++;
          }
        }
        return { failed: [...failed], spoiled, results: [...results] };`);
      const expected = inChild(`
        const n = 150, s = new Float64Array(n);
        lapack.dgesdd('S', n, n, wavy(n * n), n, s, wavy(n * n), n, wavy(n * n), n);
        return s.join();`);
      // The first is for the driver's copies, and the others are for its steps' own working space.
      expect(failed[0]).toBe('RangeError: dgesdd: ');
      expect(failed.length).toBeGreaterThan(1);
      expect(failed.filter((failure) => !failure.startsWith('RangeError'))).toEqual([]);
      expect([spoiled, results]).toEqual([0, [expected]]);
    });

    it('does not come from addresses above 2 GiB', () => {
      const last = inChild(`
        const [low, x] = [new Float64Array(3e8), new Float64Array(2e5).fill(2)];
        low[0] = 3;
        blas.dger(1, 1e5, 1, low, 1, x, 1, x.subarray(1e5), 1);
        return x.at(-1);`);
      expect(last).toBe(8);
    });
  });

  it("still works after the runtime's stack has overflowed inside it", () => {
    const [inside, same] = inChild(`
      const { Door } = require('#lib/backend/wasm/door'), { call } = Door.prototype;
      let inside = 0, done = false;
      Door.prototype.call = function (...args) {
        try { return call.apply(this, args); } catch (error) { inside++; throw error; }
      };
      const n = 100, a = wavy(n * n), [expected, c] = [wavy(n * n), wavy(n * n)];
      const multiply = (product) => blas.dgemm('N', 'N', n, n, n, 1, a, n, a, n, 0, product, n);
      multiply(expected);
      (function descend() {
        try { descend(); } catch {}
        for (let k = 0; k < 200 && !done; k++) {
          try { multiply(c); done = true; } catch {}
        }
      })();
      return [inside, c.join() === expected.join()];`);
    expect([inside > 0, same]).toEqual([true, true]);
  });
});
