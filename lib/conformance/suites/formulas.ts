// The cases that judge the BLAS by a naive evaluation of its formulas.
import { Draft, type Operation, type Plan } from '../naive/draft';
import { caseOf } from '../naive/judge';
import { LEVEL_1 } from '../naive/level1';
import { LEVEL_2 } from '../naive/level2';
import { LEVEL_3 } from '../naive/level3';
import type { Scenario } from '../naive/scenarios';
import { subsuites, type Case, type Routine, type Source } from '../suite';
import type { Scale, Subsuite } from '../suite';
import { ROUNDS } from './rounds';

const OPERATIONS = [...LEVEL_1, ...LEVEL_2, ...LEVEL_3];

function* casesOf(
  { describe }: Operation,
  routine: Routine,
  source: Source,
  scenarios: Scenario[],
  scale: Scale,
): Iterable<Case> {
  const [{ random }, { precision }] = [source, routine];
  const plan: Plan = { ...source, precision, variant: 0, compact: true, dimension: () => 1 };
  const specimen = new Draft(plan);
  describe(specimen);

  const applicable = scenarios.filter((each) => each.appliesTo?.(specimen) ?? true);
  for (const round of ROUNDS[scale](routine, specimen.variants)) {
    const { count, dimensions, or, fixed, compact = false } = round;
    const some = Array.from({ length: round.scenarios ?? 0 }, () => random.pick(applicable));
    let variant = random.integer(0, specimen.variants - 1);
    for (const each of round.scenarios ? some : applicable) {
      const { degenerate } = each;
      const dimension = (name: string) => {
        if (each.empty && dimensions[0] === 2 && random.chance(0.1)) return 0;
        return fixed?.[name] ?? random.integer(...(or && random.chance(0.5) ? or : dimensions));
      };
      for (let left = count; left > 0; left--) {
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
export function* hiddenNaNs(
  { describe }: Operation,
  routine: Routine,
  source: Source,
): Iterable<Case> {
  if (!/^t.s[vm]$/.test(routine.family)) return;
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

/** Every routine that has cases at this scale. Those of `first` come before the random ones. */
export function formulas(
  scenarios: Scenario[],
  scale: Scale = 'small',
  first?: typeof hiddenNaNs,
): Subsuite[] {
  return OPERATIONS.flatMap((operation) =>
    subsuites(operation.group, operation.names, function* (routine, source) {
      yield* first?.(operation, routine, source) ?? [];
      yield* casesOf(operation, routine, source, scenarios, scale);
    }),
  ).filter((routine) => ROUNDS[scale](routine, 1).length > 0);
}
