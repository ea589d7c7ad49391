import { listSimdLevels } from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { BLAS_ROUTINES } from '#lib/catalog/blas';
import { BACKENDS, remedyFor, withTodays } from '../support/backends';
import { describeIf } from '../support/requirements';
import { expectClean, suitesOf } from './support';

const isLevel1 = ({ group }) => group === 'Level 1';
const isSolve = ({ family }) => family === 'trsm';
const isLevel3 = ({ group }) => group === 'Level 3';

it('has cases for every routine of blas-ec/blas', () => {
  const covered = suitesOf([]).flatMap(({ routines }) => routines.map(({ name }) => name));
  expect(new Set(covered)).toEqual(new Set(BLAS_ROUTINES.map(({ name }) => name)));
});

describe.concurrent('the built-in kernels', () => {
  const builtin = { label: 'builtin', selector: 'builtin' };

  it.each(listSimdLevels())('pass every suite at %s', async (simd) => {
    const { passed } = await expectClean({ ...builtin, simd, suites: suitesOf([]) });
    expect(passed).toBeGreaterThan(10_000);
  });

  it.each(listSimdLevels())('are right at blocked sizes at %s', async (simd) => {
    await expectClean({ ...builtin, simd, threads: 2, suites: suitesOf(['large']) });
  });

  it('are right with work that three threads cannot share evenly', async () => {
    await expectClean({ ...builtin, threads: 3, suites: suitesOf(['huge']) });
  });

  it('pass through CBLAS in column-major order', async () => {
    const suites = suitesOf(['values', 'amax', 'nrm2', 'rotations', 'auxiliary']);
    await expectClean({ ...builtin, subject: 'cblas', suites });
  });

  it('pass through CBLAS in row-major order', async () => {
    const hasMatrix = (routine) => !isLevel1(routine);
    const suites = suitesOf(['values', 'unread', 'propagation', 'auxiliary'], hasMatrix);
    await expectClean({ ...builtin, subject: 'cblas row-major', suites });
  });
});

for (const label of withTodays()) {
  if (label === 'builtin') continue;
  const selector = BACKENDS[label];
  describeIf(selector, `the BLAS on ${label}`, remedyFor(label), () => {
    const [best, ...lower] = listSimdLevels();

    // Only level 3 reaches a vendor.
    it.concurrent(`passes every suite of level 3 at ${best}`, async () => {
      await expectClean({ label, selector, simd: best, suites: suitesOf([], isLevel3) });
    });

    it.concurrent.each(lower)('passes the families, and guards trsm, at %s', async (simd) => {
      const suites = [
        ...suitesOf(['amax', 'nrm2'], isLevel1),
        ...suitesOf(['propagation'], isSolve),
      ];
      await expectClean({ label, selector, simd, suites });
    });

    it.concurrent('is right at blocked and threaded sizes', async () => {
      await expectClean({ label, selector, threads: 2, suites: suitesOf(['large'], isLevel3) });
    });

    it.concurrent('passes level 3 in row-major order', async () => {
      const suites = suitesOf(['values', 'propagation'], isLevel3);
      await expectClean({ label, selector, subject: 'cblas row-major', suites });
    });
  });
}
