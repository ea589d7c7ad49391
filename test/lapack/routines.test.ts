// Every exported routine, by its recipe: see harness/recipe.ts.
import { beforeAll, describe, expect, it } from 'vitest';
import { BACKENDS } from '../support/backends';
import { describeIf } from '../support/requirements';
import { createCall } from './harness/call';
import { hasHeaders, hasType, prototypes } from './harness/headers';
import { loadRecipes, topics } from './harness/recipes';
import { supervise } from './harness/supervisor';

const INSTALL = 'run scripts/install-system-packages.sh';
const EFFORTS = { netlib: 1, openblas: 1, openblas64: 0.25, atlas: 0.25 };

const jobs = await loadRecipes();

describe('the recipes', () => {
  it('cover every exported routine', () => {
    expect(jobs.filter(({ recipe }) => !recipe).map(({ routine }) => routine.name)).toEqual([]);
  });
});

describeIf(hasHeaders, 'the catalog', INSTALL, () => {
  it('gives the arguments that lapack.h does, workspaces included', () => {
    const declared = prototypes('LAPACK');
    const known = jobs.map(({ routine }) => routine).filter(({ name }) => declared.has(name));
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

for (const [label, effort] of Object.entries(EFFORTS)) {
  describeIf(hasHeaders && BACKENDS[label], `LAPACK on ${label}`, INSTALL, () => {
    let tallies;
    beforeAll(async () => {
      tallies = await supervise(BACKENDS[label], { effort });
    }, 900_000);

    it.each(topics.filter((topic) => jobs.some((job) => job.topic === topic)))('%s', (topic) => {
      const own = tallies.filter((tally) => tally.topic === topic);
      expect(own.flatMap(({ failures }) => failures.slice(0, 1))).toEqual([]);
      expect(own.some(({ calls }) => calls > 0)).toBe(true);
    });
  });
}
