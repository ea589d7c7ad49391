import type { Routine, Suite } from '../suite';
import { AMAX, LARGE_SEARCHES } from './amax';
import { AUXILIARY } from './auxiliary';
import { LARGE, PROPAGATION, UNREAD, VALUES } from './formulas';
import { LAPACK } from './lapack';
import { LARGE_NORMS, NRM2 } from './nrm2';
import { ROTATIONS } from './rotations';

export const SUITES: readonly Suite[] = [
  VALUES,
  UNREAD,
  PROPAGATION,
  AMAX,
  NRM2,
  ROTATIONS,
  AUXILIARY,
  LAPACK,
  { ...LARGE, routines: [...LARGE.routines, ...LARGE_SEARCHES, ...LARGE_NORMS] },
];

const ROUTINE_NAMES = new Set(SUITES.flatMap(({ routines }) => routines.map(({ name }) => name)));

/** A routine answers to its own name, to its family's, and to its name without the precision. */
function answersTo({ name, family }: Routine, wanted: string): boolean {
  wanted = wanted.toLowerCase();
  if (ROUTINE_NAMES.has(wanted)) return name === wanted;
  return [name.slice(1), ...family.split(', '), family.replace(/^i\?/, '')].includes(wanted);
}

/** No names mean every suite that is not slow, and every routine. Throws at an unknown name. */
export function selectSuites(suiteNames: string[] = [], routineNames: string[] = []): Suite[] {
  const known = SUITES.map(({ name }) => name);
  const unknown = suiteNames.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    throw new RangeError(`there is no suite '${unknown}'; there are ${known.join(', ')}`);
  }
  const suites = SUITES.filter(({ name, slow }) =>
    suiteNames.length > 0 ? suiteNames.includes(name) : !slow,
  );
  if (routineNames.length === 0) return suites;

  for (const wanted of routineNames) {
    if (suites.some(({ routines }) => routines.some((each) => answersTo(each, wanted)))) continue;
    const which = suiteNames.length > 0 ? 'chosen suite' : 'suite';
    throw new RangeError(
      `no ${which} has a routine '${wanted}'; name one as dgemm, or all four as gemm`,
    );
  }
  const isWanted = (routine: Routine) => routineNames.some((name) => answersTo(routine, name));
  return suites
    .map((suite) => ({ ...suite, routines: suite.routines.filter(isWanted) }))
    .filter(({ routines }) => routines.length > 0);
}
