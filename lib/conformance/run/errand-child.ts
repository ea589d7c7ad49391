// Answers one question about a back end, in a process that can be lost without harm.
import { writeFileSync } from 'node:fs';
import { setBackend } from '../../backend/selection';
import type { Backend } from '../../backend/library';
import { probe, vendorArithmetic } from '../arithmetic';
import { measureSpeed } from '../speed';
import { RESULTS } from './protocol';

const ERRANDS = {
  identify: (backend: Backend) => backend,
  arithmetic: ({ path }: Backend) => (path ? probe(vendorArithmetic(path)) : []),
  speed: measureSpeed,
};

export type Errands = typeof ERRANDS;

function answer([errand, selector]: string[]): object {
  try {
    return { value: ERRANDS[errand as keyof Errands](setBackend(selector)) };
  } catch (error) {
    return { error: (error as Error).message };
  }
}

writeFileSync(RESULTS, JSON.stringify(answer(process.argv.slice(2))));
