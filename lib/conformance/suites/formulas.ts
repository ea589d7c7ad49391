// The suites that judge the BLAS by a naive evaluation of its formulas.
import { Draft, type Operation, type Plan } from '../naive/draft';
import { caseOf } from '../naive/judge';
import { LEVEL_1 } from '../naive/level1';
import { LEVEL_2 } from '../naive/level2';
import { LEVEL_3 } from '../naive/level3';
import * as scenario from '../naive/scenarios';
import type { Scenario } from '../naive/scenarios';
import { subsuites, type Case, type Routine, type Source, type Suite } from '../suite';

const OPERATIONS = [...LEVEL_1, ...LEVEL_2, ...LEVEL_3];

/** A number of cases whose dimensions lie in one range. */
interface Round {
  /** Given the number of combinations of options. */
  count(variants: number): number;
  dimensions: readonly [least: number, most: number];
  /** When set, each dimension is instead from this range half of the time. */
  or?: readonly [least: number, most: number];
  /** Dimensions that are not left to chance. */
  fixed?: Record<string, number | undefined>;
  compact?: boolean;
}

const everyVariant = (least: number) => (variants: number) => Math.max(least, variants);

function smallRounds({ group }: Routine): Round[] {
  const most = group === 'Level 1' ? 200 : group === 'Level 2' ? 24 : 12;
  return [
    { count: everyVariant(12), dimensions: [1, 2], compact: true },
    { count: everyVariant(12), dimensions: [2, 5] },
    { count: () => 6, dimensions: [6, most] },
  ];
}

/** Past the lengths at which kernels unroll, block for each cache, and start threads. */
function largeRounds({ group, family }: Routine): Round[] {
  if (group === 'Level 1') {
    return [
      { count: () => 3, dimensions: [200, 3000], compact: true },
      { count: () => 2, dimensions: [200, 3000] },
      { count: () => 0.15, dimensions: [400_000, 420_000], compact: true },
    ];
  }
  if (group === 'Level 2') {
    return [
      { count: (variants) => variants / 2, dimensions: [25, 150] },
      { count: () => 0.15, dimensions: [900, 950] },
    ];
  }
  return [
    { count: (variants) => variants / 4, dimensions: [13, 110] },
    { count: () => 0.5, dimensions: [260, 560], or: [1, 140] },
    // So tall that A is not packed all at once.
    {
      count: () => (family === 'gemm' ? 0.3 : 0),
      dimensions: [30, 60],
      fixed: { m: 4300, k: 256 },
    },
  ];
}

function* casesOf(
  { describe }: Operation,
  { precision }: Routine,
  source: Source,
  scenarios: Scenario[],
  rounds: Round[],
): Iterable<Case> {
  const { random } = source;
  const plan: Plan = { ...source, precision, variant: 0, compact: true, dimension: () => 1 };
  const specimen = new Draft(plan);
  describe(specimen);

  for (const { count, dimensions, or, fixed, compact = false } of rounds) {
    let variant = random.integer(0, specimen.variants - 1);
    for (const each of scenarios) {
      if (each.appliesTo?.(specimen) === false) continue;
      const { degenerate } = each;
      const dimension = (name: string) => {
        if (each.empty && dimensions[0] === 2 && random.chance(0.1)) return 0;
        return fixed?.[name] ?? random.integer(...(or && random.chance(0.5) ? or : dimensions));
      };
      // A fractional count is the chance of one more case.
      for (let left = count(specimen.variants); random.chance(left); left--) {
        const draft = new Draft({ ...plan, variant: variant++, compact, degenerate, dimension });
        const formula = describe(draft);
        each.prepare(draft);
        yield caseOf(each.label, draft, formula);
      }
    }
  }
}

/** Two triangular systems whose NaN a solver never meets if it skips zeros in x. */
const HIDDEN_NANS = [
  { u: [[1, NaN], [0, NaN]], b: [1, 0] },
  { u: [[1, NaN, 1], [0, 1, 1], [0, 0, 1]], b: [2, 1, 1] },
]; // prettier-ignore

/** Those systems, stated in every way that the options of a solver allow. */
function* hiddenNaNs({ describe }: Operation, routine: Routine, source: Source): Iterable<Case> {
  for (const { u, b } of HIDDEN_NANS) {
    const n = b.length;
    for (let variant = 0, variants = 1; variant < variants; variant++) {
      const plan = { ...source, precision: routine.precision, variant, compact: true };
      const draft = new Draft({ ...plan, dimension: () => n, bandwidth: n - 1 });
      const formula = describe(draft);
      variants = draft.variants;
      const [a, x] = draft.operands.slice(-2);
      const options = Object.fromEntries(
        draft.arguments.map((each) => [each.name, 'value' in each && each.value]),
      );
      if (options.diag === 'U') continue;
      const right = options.side === 'R';
      const transposed = ((options.trans ?? options.transa) !== 'N') !== right;
      // A lower triangular system is the upper one with its unknowns in reverse order.
      const at = (i: number) => ((options.uplo === 'U') === transposed ? n - 1 - i : i);
      draft.operands[0].plant(0, 0, 1);
      a.forEachStored((i, j) => a.plant(i, j, transposed ? u[at(j)][at(i)] : u[at(i)][at(j)]));
      x.forEachStored((i, j) => x.plant(i, j, b[at(right ? j : i)]));
      yield caseOf('behind a zero in x', draft, formula);
    }
  }
}

function formulaSuite(name: string, summary: string, scenarios: Scenario[], slow = false): Suite {
  const routines = OPERATIONS.flatMap((operation) =>
    subsuites(operation.group, operation.names, function* (routine, source) {
      if (name === 'propagation' && /^t.s[vm]$/.test(routine.family)) {
        yield* hiddenNaNs(operation, routine, source);
      }
      const rounds = slow ? largeRounds(routine) : smallRounds(routine);
      yield* casesOf(operation, routine, source, scenarios, rounds);
    }),
  );
  return { name, summary, slow, routines };
}

export const VALUES = formulaSuite(
  'values',
  'Every BLAS formula on finite data, with every option and stride.',
  [scenario.FINITE, scenario.withDegenerateIncrements(scenario.FINITE)],
);

export const UNREAD = formulaSuite(
  'unread',
  'Inf and NaN where a routine must not read: behind alpha = 0 or beta = 0, in padding and gaps, in the other triangle and on an implied diagonal.',
  [scenario.UNREAD_ENTRIES, scenario.ZERO_ALPHA, scenario.ZERO_BETA],
);

export const PROPAGATION = formulaSuite(
  'propagation',
  'An exception, planted or arising inside, must reach the outputs that depend on it and no others.',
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
);

export const LARGE = formulaSuite(
  'large',
  'The same formulas at sizes where libraries block and use threads, on a sample of the outputs.',
  [
    scenario.UNREAD_ENTRIES,
    scenario.ZERO_BETA,
    scenario.AMONG_ZEROS,
    scenario.AMONG_NONZEROS,
    scenario.OVERFLOW,
    scenario.TINY_PIVOT,
  ],
  true,
);
