// Every exported routine, by its recipe: see harness/recipe.ts.
import { beforeAll, describe, expect, it } from 'vitest';
import { norms } from '#lib/lapack/own/norms';
import { BACKENDS } from '../support/backends';
import { describeIf, INSTALL } from '../support/requirements';
import { byTier } from '../support/tiers';
import { createCall } from './harness/call';
import { hasHeaders, hasType, prototypes } from './harness/headers';
import { isOurs, loadRecipes, topics } from './harness/recipes';
import { supervise } from './harness/supervisor';

const LIGHT = 0.25;
const FINITE = ['scales', 'structures'];
const UNHOOKED = { effort: LIGHT, env: { BLAS_EC_HOOKS: 0 } };

// Two lanes of about equal length. Each makes its passes in turn.
const THOROUGH_LANES = [
  [
    { title: 'netlib', backend: BACKENDS.netlib },
    { title: 'netlib, unhooked', backend: BACKENDS.netlib, ...UNHOOKED },
    { title: 'atlas', backend: BACKENDS.atlas, effort: LIGHT, suites: ['results', 'exceptions'] },
    { title: 'builtin', backend: BACKENDS.netlib && BACKENDS.builtin },
    { title: 'openblas, unhooked', backend: BACKENDS.openblas, ...UNHOOKED, suites: FINITE },
  ],
  [
    { title: 'openblas', backend: BACKENDS.openblas },
    {
      title: 'openblas64',
      backend: BACKENDS.openblas64,
      effort: LIGHT,
      suites: ['results', 'exceptions'],
    },
  ],
];

const QUICK = { effort: LIGHT, suites: ['results'] };
const QUICK_LANES = [
  [
    { title: 'builtin', backend: BACKENDS.netlib && BACKENDS.builtin, ...QUICK },
    { title: 'openblas', backend: BACKENDS.openblas, ...QUICK },
  ],
];

const LANES = byTier(QUICK_LANES, THOROUGH_LANES);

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
  const runLane = async (lane) => {
    for (const pass of lane.filter(({ backend }) => hasHeaders && backend)) {
      tallies.set(pass, await supervise(pass.backend, pass));
    }
  };
  await Promise.all(LANES.map(runLane));
}, 1_800_000);

for (const pass of LANES.flat()) {
  describeIf(hasHeaders && pass.backend, `LAPACK on ${pass.title}`, INSTALL, () => {
    it.each(pass.backend === 'builtin' ? ownTopics : topics)('%s', (topic) => {
      const own = tallies.get(pass).filter((tally) => tally.topic === topic);
      expect(own.flatMap(({ failures }) => failures.slice(0, 1))).toEqual([]);
      expect(own.some(({ calls }) => calls > 0)).toBe(true);
    });
  });
}
