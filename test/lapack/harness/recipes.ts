import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { routineNamed, routineNames } from '#lib/lapack/routine';

const folder = join(import.meta.dirname, '../recipes');

/** The names of the recipe files. */
export const topics = readdirSync(folder).map((file) => basename(file, '.ts'));

/** Every exported routine, with its recipe and that recipe's topic if it has one. */
export async function loadRecipes() {
  const known = new Map();
  for (const topic of topics) {
    const module = await import(join(folder, `${topic}.ts`));
    for (const [names, recipe] of Object.entries(module.default?.default ?? module.default ?? {})) {
      for (const name of names.split(/[\s/]+/)) {
        if (known.has(name)) throw new Error(`${name} has a second recipe in ${topic}`);
        known.set(name, { topic, recipe });
      }
    }
  }
  return routineNames().map((name) => {
    const routine = routineNamed(name);
    return { routine, ...(known.get(name) ?? known.get(routine.signature.family)) };
  });
}

/** Whether the routine needs no vendor. */
export const isOurs = (routine) => ['always', 'by-default'].includes(routine.signature.ours);
