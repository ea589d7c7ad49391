// Every exported routine, by its recipe: see harness/recipe.ts.
import { beforeAll, describe, expect, it } from 'vitest';
import { norms } from '#lib/lapack/own/norms';
import { BACKENDS } from '../support/backends';
import { CONDA_VENDORS, INSTALL_CONDA } from '../support/conda';
import { describeIf, INSTALL } from '../support/requirements';
import { byTier } from '../support/tiers';
import { createCall } from './harness/call';
import { hasHeaders, hasType, prototypes } from './harness/headers';
import { isOurs, loadRecipes, topics } from './harness/recipes';
import { supervise } from './harness/supervisor';

const LIGHT = 0.25;
const FINITE = ['scales', 'structures'];
const UNHOOKED = { effort: LIGHT, env: { BLAS_EC_HOOKS: 0 } };

const SMALL = ['results', 'exceptions', 'arguments', ...FINITE];
const BRIEF = { effort: LIGHT, suites: ['results', 'exceptions'] };

function todays(label, pass = {}) {
  const { path, env } = CONDA_VENDORS[label];
  return {
    title: label,
    ...pass,
    backend: path,
    env: { ...env, ...pass.env },
    remedy: INSTALL_CONDA,
  };
}

// MKL's workspaces and algorithms change with its threads. These would otherwise spin between calls.
const TWO_THREADS = { OPENBLAS_NUM_THREADS: '2', KMP_BLOCKTIME: '0' };

// The longest come first, so that the lanes end together.
const THOROUGH_PASSES = [
  todays('new-openblas'),
  todays('mkl'),
  { title: 'openblas', backend: BACKENDS.openblas, suites: SMALL },
  { title: 'netlib', backend: BACKENDS.netlib, suites: SMALL },
  todays('mkl64', { effort: LIGHT }),
  { title: 'netlib, unhooked', backend: BACKENDS.netlib, ...UNHOOKED },
  { title: 'builtin', backend: BACKENDS.netlib && BACKENDS.builtin, suites: SMALL },
  todays('mkl', { title: 'mkl, two threads', effort: LIGHT, suites: ['orders'], env: TWO_THREADS }),
  { title: 'atlas', backend: BACKENDS.atlas, ...BRIEF },
  { title: 'openblas, unhooked', backend: BACKENDS.openblas, ...UNHOOKED, suites: FINITE },
  { title: 'openblas64', backend: BACKENDS.openblas64, ...BRIEF },
  todays('new-openblas-openmp', { effort: LIGHT, suites: ['results'] }),
  // LAPACKE would run on another BLAS than these, and so differ in results that are not unique.
  todays('new-openblas64', { effort: LIGHT, suites: ['exceptions'] }),
  todays('new-blis', { effort: LIGHT, suites: ['orders'] }),
];

const QUICK = { effort: LIGHT, suites: ['results'] };
const QUICK_PASSES = [
  { title: 'builtin', backend: BACKENDS.netlib && BACKENDS.builtin, ...QUICK },
  { title: 'openblas', backend: BACKENDS.openblas, ...QUICK },
];

const PASSES = byTier(QUICK_PASSES, THOROUGH_PASSES);
const LANES = byTier(1, 2);

const jobs = await loadRecipes();
const ownTopics = topics.filter((topic) =>
  jobs.some((job) => job.topic === topic && isOurs(job.routine)),
);

describe('the recipes', () => {
  it('cover every exported routine', () => {
    expect(jobs.filter(({ recipe }) => !recipe).map(({ routine }) => routine.name)).toEqual([]);
  });
});

describeIf(hasHeaders, 'the catalog', INSTALL, () => {
  it('gives the arguments that lapack.h does, workspaces included', () => {
    const declared = prototypes('LAPACK');
    // The norms are our own, and take no workspace.
    const known = jobs
      .map(({ routine }) => routine)
      .filter(({ name, signature }) => declared.has(name) && !(signature.family in norms));
    const differing = known.filter((routine) => {
      const { args } = routine.signature;
      const { parameters } = declared.get(routine.name);
      const agrees = ({ type }, k) => hasType(createCall(routine), args[k], type);
      return parameters.length !== args.length || !parameters.every(agrees);
    });
    expect(known.length).toBeGreaterThan(700);
    expect(differing.map(({ name }) => name)).toEqual([]);
  });
});

const tallies = new Map();

beforeAll(async () => {
  const waiting = PASSES.filter(({ backend }) => hasHeaders && backend);
  const runLane = async () => {
    for (let pass = waiting.shift(); pass; pass = waiting.shift()) {
      tallies.set(pass, await supervise(pass.backend, pass));
    }
  };
  await Promise.all(Array.from({ length: LANES }, runLane));
}, 2_400_000);

for (const pass of PASSES) {
  const remedy = hasHeaders ? (pass.remedy ?? INSTALL) : INSTALL;
  describeIf(hasHeaders && pass.backend, `LAPACK on ${pass.title}`, remedy, () => {
    it.each(pass.backend === 'builtin' ? ownTopics : topics)('%s', (topic) => {
      const own = tallies.get(pass).filter((tally) => tally.topic === topic);
      expect(own.flatMap(({ failures }) => failures.slice(0, 1))).toEqual([]);
      expect(own.some(({ calls }) => calls > 0)).toBe(true);
    });
  });
}
