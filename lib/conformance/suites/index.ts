import * as scenario from '../naive/scenarios';
import type { Routine, Scale, Suite } from '../suite';
import { searches } from './amax';
import { AUXILIARY } from './auxiliary';
import { BOUNDS } from './bounds';
import { FINITE } from './finite';
import { formulas, hiddenNaNs } from './formulas';
import { LAPACK } from './lapack';
import { norms, SUMS_OF_SQUARES } from './nrm2';
import { ROTATIONS } from './rotations';

function slowSuite(scale: Scale, summary: string): Suite {
  const scenarios = [
    scenario.UNREAD_ENTRIES,
    scenario.ZERO_BETA,
    scenario.AMONG_ZEROS,
    scenario.AMONG_NONZEROS,
    scenario.OVERFLOW,
    scenario.TINY_PIVOT,
  ];
  const routines = [...formulas(scenarios, scale), ...searches(scale), ...norms(scale)];
  return { name: scale, summary, slow: true, seconds: 20, routines };
}

export const SUITES: readonly Suite[] = [
  {
    name: 'values',
    summary: 'Every BLAS formula on finite data, with every option and stride.',
    routines: formulas([scenario.FINITE, scenario.withDegenerateIncrements(scenario.FINITE)]),
  },
  {
    name: 'unread',
    summary:
      'Inf and NaN where a routine must not read: behind alpha = 0 or beta = 0, in padding and gaps, in the other triangle and on an implied diagonal.',
    routines: formulas([scenario.UNREAD_ENTRIES, scenario.ZERO_ALPHA, scenario.ZERO_BETA]),
  },
  {
    name: 'propagation',
    summary:
      'An exception, planted or arising inside, must reach the outputs that depend on it and no others.',
    routines: formulas(
      [
        scenario.AMONG_ZEROS,
        scenario.AMONG_NONZEROS,
        scenario.withDegenerateIncrements(scenario.AMONG_NONZEROS),
        scenario.IN_A_SCALAR,
        scenario.OVERFLOW,
        scenario.EXTREME_PIVOT,
        scenario.TINY_PIVOT,
        scenario.SUBNORMAL_PIVOT,
        scenario.HUGE_PIVOT,
      ],
      'small',
      hiddenNaNs,
    ),
  },
  {
    name: 'amax',
    summary: 'The first NaN, else the first Inf, else the first entry of largest magnitude.',
    routines: searches('small'),
  },
  {
    name: 'nrm2',
    summary:
      'NaN if any entry is, else Inf if any entry is, else no needless overflow or underflow.',
    routines: [...norms('small'), ...SUMS_OF_SQUARES],
  },
  ROTATIONS,
  AUXILIARY,
  LAPACK,
  FINITE,
  BOUNDS,
  slowSuite('large', 'The BLAS at sizes that libraries block, judged on a sample of the outputs.'),
  slowSuite('huge', 'The same at sizes where even levels 1 and 2 take threads.'),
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
