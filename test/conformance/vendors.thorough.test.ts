// Today's vendors: what compare finds in them, and that each of its C programs shows its fault.
import { beforeAll, describe, expect, it } from 'vitest';
import { runColumn } from '#lib/conformance/run/supervisor';
import { selectSuites } from '#lib/conformance/suites/index';
import { CONDA_VENDORS, INSTALL_CONDA } from '../support/conda';
import { describeIf } from '../support/requirements';
import { scratchFolder } from '../support/scratch';
import { tryPrograms } from './programs';
import { failingLabels, routineIn } from './support';

const { folder } = scratchFolder();
const MINUTES = 60_000;

const columnOf = (label, subject, suites) => {
  const { path: selector, env } = CONDA_VENDORS[label];
  return runColumn({ selector, env, subject, suites, threads: 1 });
};

/** `more` gets a function that gives a routine's results. */
function describeBare(label, suites, leastPrograms, more?) {
  describeIf(CONDA_VENDORS[label].path, `${label}, bare`, INSTALL_CONDA, () => {
    let column;
    beforeAll(async () => void (column = await columnOf(label, 'raw', suites)), 10 * MINUTES);

    it('has C programs that all show their faults', { timeout: 10 * MINUTES }, async () => {
      const { count, failures } = await tryPrograms(column, folder);
      expect(failures).toEqual([]);
      expect(count).toBeGreaterThan(leastPrograms);
    });
    more?.((name) => routineIn(column, name));
  });
}

const strays = ({ examples }) =>
  examples.flatMap(({ label, outputs }) =>
    outputs.filter(({ fault }) => fault).map(({ name, actual }) => `${label}: ${name} ${actual}`),
  );

describeBare('mkl', selectSuites(), 100, (routine) => {
  it.each(['ssyevx_2stage', 'dsyevx_2stage', 'cheevx_2stage', 'zheevx_2stage'])(
    'writes to IWORK in the query of %s',
    (name) => {
      expect(routine(name).wrong).toBeGreaterThan(0);
      expect(strays(routine(name))[0]).toMatch(/^workspace query: memory past iwork\(1\) written/);
    },
  );

  it.each(['ssbgvd', 'dsbgvd'])('asks for 2n in %s, and writes 3n - 1', (name) => {
    const [{ inputs }] = routine(name).examples;
    const n = Number(inputs.find((each) => each.name === 'n').rows);
    expect(strays(routine(name))).toEqual([
      `orders 50 to 100: memory past work(${2 * n}) written, as far as work(${3 * n - 1})`,
    ]);
  });

  it.each(['sgeev', 'dgeev', 'cgeev', 'zgeev'])('crashes in %s, and does not hang', (name) => {
    expect(routine(name).faults.crash).toBeGreaterThan(0);
    expect(routine(name).faults.hang).toBeUndefined();
  });

  it("stands on the paper's families where the results page says", () => {
    expect(failingLabels(routine('izamax'))).toBe('4A 4B 5A 5B 5C 5D');
    expect(['idamax', 'snrm2', 'dnrm2'].map(routine).map(failingLabels)).toEqual(['', '', '1h 2']);
  });

  it('is not called wrong for a drotmg that is a few roundings off', () => {
    expect(routine('drotmg').faults.wrong).toBeGreaterThan(0);
    expect(routine('drotmg').wrong).toBe(0);
  });
});

describeBare('new-openblas', selectSuites(), 100, (routine) => {
  it("stands on the paper's families where the results page says", () => {
    expect(failingLabels(routine('izamax'))).toBe('1a 1b 1c 1d 2a 2b 2c 4A 4B 5A 5B 5C 5D');
    expect(failingLabels(routine('dnrm2'))).toBe('');
  });

  it('overwrites B in zgemmtr', () => {
    expect(strays(routine('zgemmtr')).join()).toMatch(/ b\[\d+\]/);
  });
});

// Its LAPACK is Netlib's, whose bounds are tried elsewhere.
describeBare(
  'new-blis',
  selectSuites().filter(({ name }) => name !== 'bounds'),
  100,
);

describe('with 64-bit integers', () => {
  const some = selectSuites([], ['izamax', 'dgelq', 'dsbgvd', 'dsyevx_2stage', 'dgecon']);
  for (const label of ['mkl64', 'new-openblas64']) describeBare(label, some, 2);
});

describeIf(CONDA_VENDORS.mkl.path, 'mkl through blas-ec', INSTALL_CONDA, () => {
  it('stays within the arrays of every routine', { timeout: 10 * MINUTES }, async () => {
    const { routines, passed } = await columnOf('mkl', 'consistent', selectSuites(['bounds']));
    expect(routines.flatMap((each) => strays(each).map((text) => `${each.name}, ${text}`))).toEqual(
      [],
    );
    expect(passed).toBeGreaterThan(7000);
  });
});
