// Compares a run with the JSON saved from an earlier one.
import { FATAL_FAULTS } from './check';
import { FORMAT_VERSION, total, type Uncompared } from './results';
import type { BackendResult, Column, Comparison, LabelResult, Regression } from './results';
import type { Suite } from './suite';
import { numbered } from './titles';

type Fields = Record<string, unknown>;

function listOf(value: unknown, isItem: (item: Fields) => boolean): boolean {
  return Array.isArray(value) && value.every((item) => item && isItem(item as Fields));
}

function isColumn(column: unknown): boolean {
  const isLabel = ({ passed, failed, faults }: Fields) =>
    Number.isInteger(passed) && Number.isInteger(failed) && faults instanceof Object;
  return listOf((column as Fields | null)?.routines, ({ cases }) => listOf(cases, isLabel));
}

/** Throws a SyntaxError that says what is wrong with the text. */
export function parseBaseline(text: string): Comparison {
  const saved = JSON.parse(text.replace(/^\uFEFF/, '')) as Fields | null;
  if (typeof saved?.version === 'number' && saved.version !== FORMAT_VERSION) {
    throw new SyntaxError(`its version is ${saved.version}, not ${FORMAT_VERSION}; save it again`);
  }
  const isBackend = ({ raw, consistent }: Fields) => isColumn(raw) && isColumn(consistent);
  if (saved?.version !== FORMAT_VERSION || !listOf(saved.backends, isBackend)) {
    throw new SyntaxError('it is not the output of blas-ec compare --json');
  }
  return saved as unknown as Comparison;
}

const fatalCount = ({ faults }: LabelResult) =>
  FATAL_FAULTS.reduce((sum, fault) => sum + (faults[fault] ?? 0), 0);

/** By passes, not failures: once a hang is cured, the cases it hid may fail without being new. */
function worsening(before: LabelResult, now: LabelResult): string | undefined {
  if (fatalCount(now) > fatalCount(before)) return 'now hangs or ends the process';
  if (now.passed >= before.passed) return undefined;
  return `${now.passed} cases pass where ${before.passed} did`;
}

function* worsenings(before: Column, now: Column, suites: readonly Suite[]) {
  const asked = new Set(suites.flatMap(({ routines }) => routines.map(({ name }) => name)));
  for (const { name: routine, cases } of before.routines) {
    const current = now.routines.find(({ name }) => name === routine);
    if (!current && asked.has(routine)) yield { routine, description: 'is now missing' };
    for (const old of cases) {
      const same = current?.cases.find(
        (each) => each.suite === old.suite && each.label === old.label,
      );
      const change = same && worsening(old, same);
      if (change) yield { routine, description: `${old.suite}, ${old.label}: ${change}` };
    }
  }
}

/** The routines that ran in suites for which the baseline does not have them. */
function* novelties(before: Column, now: Column) {
  const saved = new Map(before.routines.map(({ name, cases }) => [name, cases]));
  for (const { name: routine, cases } of now.routines) {
    const known = new Set(saved.get(routine)?.map(({ suite }) => suite));
    const fresh = cases.filter(({ suite }) => !known.has(suite));
    const suites = [...new Set(fresh.map(({ suite }) => suite))];
    if (fresh.length > 0) yield { routine, suites, ...total(fresh) };
  }
}

/** Such as the second OpenBLAS with 32-bit integers. */
const ranksOf = ({ backends }: Comparison) =>
  numbered(backends.map(({ name, integerBits }) => `${name} ${integerBits}`));

/** A new build has another path and perhaps no known name, so one against one always match. */
function counterpart(backend: BackendResult, now: Comparison, baseline: Comparison) {
  if (now.backends.length === 1 && baseline.backends.length === 1) return baseline.backends[0];
  const rank = ranksOf(now)[now.backends.indexOf(backend)];
  return (
    baseline.backends.find(({ path }) => path === backend.path) ??
    baseline.backends.find(({ title }) => title === backend.title) ??
    baseline.backends.find((_, i) => ranksOf(baseline)[i] === rank)
  );
}

export function checkAgainst(
  now: Comparison,
  baseline: Comparison,
  suites: readonly Suite[],
): { regressions: Regression[]; uncompared: Uncompared[]; unmatched: string[] } {
  const regressions: Regression[] = [];
  const uncompared: Uncompared[] = [];
  const unmatched: string[] = [];
  for (const backend of now.backends) {
    const saved = counterpart(backend, now, baseline);
    if (!saved) {
      unmatched.push(backend.title);
      continue;
    }
    for (const column of ['raw', 'consistent'] as const) {
      const where = { backend: backend.title, column };
      for (const each of worsenings(saved[column], backend[column], suites)) {
        regressions.push({ ...where, ...each });
      }
      for (const each of novelties(saved[column], backend[column])) {
        uncompared.push({ ...where, ...each });
      }
    }
  }
  return { regressions, uncompared, unmatched };
}
