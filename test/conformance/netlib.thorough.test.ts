// Bare Netlib is the reference: where it is known to be right it vouches for the suites, and where
// it is known to be wrong they must say so.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { routineNames } from '#lib/lapack/routine';
import { BACKENDS } from '../support/backends';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';
import { compare, failingLabels, routineIn } from './support';

const { folder } = scratchFolder();

describeIf(BACKENDS.netlib, 'blas-ec compare netlib', INSTALL, () => {
  const page = join(folder, 'netlib.html');
  let status, comparison, raw, consistent;

  beforeAll(async () => {
    const run = await compare(['netlib', '--json', '--speed', '--html', page]);
    status = run.status;
    comparison = JSON.parse(run.stdout);
    [{ raw, consistent }] = comparison.backends;
  });

  const labelsOf = (name) => failingLabels(routineIn(raw, name));

  it('finds it clean through blas-ec and faulty bare', () => {
    expect(consistent.routines.filter(({ failed }) => failed).map(({ name }) => name)).toEqual([]);
    expect(consistent.passed).toBeGreaterThan(10_000);
    expect(raw.failed).toBeGreaterThan(1000);
    expect(status).toBe(0);
  });

  it('agrees with it on finite data and on what is not read', () => {
    const cases = raw.routines.flatMap((routine) => routine.cases);
    const plain = cases.filter(({ suite }) => suite === 'values' || suite === 'unread');
    expect(plain.reduce((sum, { passed }) => sum + passed, 0)).toBeGreaterThan(5000);
    expect(plain.filter(({ failed }) => failed > 0)).toEqual([]);
  });

  it('stays within the arrays of all but a few routines, and so vouches for their lengths', () => {
    const inBounds = ({ cases }) => cases.filter(({ suite }) => suite === 'bounds');
    const called = (column) => column.routines.filter((each) => inBounds(each).length > 0);
    expect(
      called(consistent)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(routineNames().toSorted());
    expect(called(raw).length).toBeGreaterThan(1350);
    const failing = raw.routines.filter((each) => inBounds(each).some(({ failed }) => failed));
    // Their queries ask for too little, and the complex tgsen reads past B.
    expect([...new Set(failing.map(({ family }) => family))].sort()).toEqual([
      'gelq',
      'gemqr',
      'ggesx',
      'sbevx_2stage',
      'tgsen',
    ]);
  });

  it('counts what is wrong by any standard apart from what departs from the proposal', () => {
    expect(routineIn(raw, 'dger')).toMatchObject({
      wrong: 0,
      failed: expect.toSatisfy((n) => n > 0),
    });
    expect(routineIn(raw, 'idamax').wrong).toBe(0);
    for (const name of ['dgesdd', 'dtrsyl', 'zsysv', 'dsyevr', 'dstebz', 'dgesvdx']) {
      expect(routineIn(raw, name).wrong, name).toBeGreaterThan(0);
    }
    expect(raw.wrong).toBeLessThan(raw.failed / 5);
    expect(readFileSync(page, 'utf8')).toMatch(
      /Wrong by any standard[^]*Demmel et al[^]*2207\.09281/,
    );
  });

  it('shows the published pattern for i?amax and nrm2', () => {
    for (const name of ['isamax', 'idamax']) expect(labelsOf(name)).toBe('1a 1b 1c 2a 2b 2c');
    for (const name of ['icamax', 'izamax']) {
      expect(labelsOf(name)).toBe('1a 1b 1c 2a 2b 2c 4A 4B 5A 5B 5C 5D');
    }
    for (const name of ['snrm2', 'dnrm2', 'scnrm2', 'dznrm2']) {
      expect(routineIn(raw, name).failed).toBe(0);
    }
  });

  it.each([
    ['dger', 'lost'],
    ['ztpsv', 'lost'],
    ['dtrsm', 'leaked'],
    ['drotmg', 'hang'],
    ['dgesdd', 'hang'],
    ['dgeev', 'exit'],
  ])('finds in %s the fault %s', (name, fault) => {
    expect(routineIn(raw, name).faults[fault]).toBeGreaterThan(0);
  });

  it.each([
    ['izamax', /^result = 1\n$/],
    ['dgecon', /rcond\[0\] = 0\ninfo\[0\] = 0/],
    ['dgeev', /DGEBAL/],
    ['dtrsyl', /^c\[0\] = 0$/m],
  ])('gives for %s a C program that repeats the fault', (name, printed) => {
    const [{ snippet }] = routineIn(raw, name).examples;
    writeFileSync(join(folder, 'repro.c'), snippet.source);
    const options = { cwd: folder, encoding: 'utf8', timeout: 60_000 };
    expect(execFileSync('sh', ['-c', snippet.command], options)).toMatch(printed);
  });

  it('probes its arithmetic and that of our C++ build', () => {
    const findings = (probes) => Object.fromEntries(probes.map((each) => [each.name, each]));
    const [own, vendor] = [comparison, comparison.backends[0]].map((x) => findings(x.arithmetic));
    expect(Object.keys(vendor)).toEqual(Object.keys(own));
    // The C++ and Fortran standards fix these.
    expect(own['min and max, double'].warning).toBe(true);
    expect(own['abs(z), single'].warning).toBe(false);
    expect(own['complex multiply, double'].finding).toBe('C Annex G');
    expect(vendor['complex multiply, double'].finding).toBe('textbook');
  });

  it('measures throughput both ways, and charts it', () => {
    const { speed } = comparison.backends[0];
    expect(speed.map(({ routine }) => routine)).toEqual(expect.arrayContaining(['dgemm', 'dgesv']));
    for (const each of speed) expect(Math.min(each.raw, each.consistent)).toBeGreaterThan(0);
    expect(readFileSync(page, 'utf8').match(/<figure>/g)).toHaveLength(speed.length);
  });

  it('links every failing cell of the page to a panel', () => {
    const html = readFileSync(page, 'utf8');
    const found = (pattern) => [...html.matchAll(pattern)].map((match) => match[1]).sort();
    const failing = raw.routines.filter(({ failed }) => failed).map(({ name }) => `raw-1-${name}`);
    expect(found(/href="#(raw[^"]+)"/g)).toEqual(failing.sort());
    expect(found(/<aside id="([^"]+)"/g)).toEqual(failing);
  });
});
