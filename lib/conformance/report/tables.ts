// A comparison boiled down to tables of plain text, which every format shows in its own way.
import type { Fault } from '../check';
import { total, type BackendResult, type Column, type Comparison } from '../results';
import type { Probe, RoutineResult, Tally, Uncompared } from '../results';
import { DEPARTING, WRONG } from '../standards';

export interface Table {
  title: string;
  note?: string;
  header: string[];
  rows: string[][];
}

export const count = (n: number) => n.toLocaleString('en-US');

export const COLUMN_NAMES = { raw: 'bare', consistent: 'through blas-ec' } as const;

export function failedOf({ passed, failed }: Pick<Tally, 'passed' | 'failed'>): string {
  return passed + failed === 0 ? '-' : `${count(failed)} of ${count(passed + failed)}`;
}

function tallyOf({ routines }: Column, suite: string): Tally {
  return total(routines.flatMap(({ cases }) => cases.filter((each) => each.suite === suite)));
}

export function libraryTable({ backends }: Comparison): Table {
  return {
    title: 'Libraries',
    header: ['library', 'version', 'kernel', 'integers', 'BLAS and LAPACK'],
    rows: backends.flatMap(({ title, version, kernel, integerBits, path, lapackPath }) => [
      [title, version || '-', kernel || '-', `${integerBits}-bit`, path ?? '-'],
      ...(lapackPath && lapackPath !== path ? [['', '', '', '', lapackPath]] : []),
    ]),
  };
}

export const wrongIn = ({ wrong }: Tally) => wrong;
export const departingIn = ({ failed, wrong }: Tally) => failed - wrong;

function suiteTable(
  { backends, suites }: Comparison,
  { title, meaning }: typeof WRONG,
  countIn: (tally: Tally) => number,
): Table {
  const cell = (tally: Tally) => {
    const failed = countIn(tally);
    return failedOf({ failed, passed: tally.passed + tally.failed - failed });
  };
  const row = (name: string, tally: (backend: BackendResult) => Tally) => [
    name,
    ...backends.map((backend) => cell(tally(backend))),
  ];
  return {
    title,
    note: meaning,
    header: ['suite', ...backends.map((backend) => backend.title)],
    rows: [
      ...suites.map(({ name }) => row(name, ({ raw }) => tallyOf(raw, name))),
      row('all, bare', ({ raw }) => raw),
      row('all, through blas-ec', ({ consistent }) => consistent),
    ],
  };
}

export const wrongTable = (comparison: Comparison) => suiteTable(comparison, WRONG, wrongIn);
export const departureTable = (comparison: Comparison) =>
  suiteTable(comparison, DEPARTING, departingIn);

const FAULT_VERBS: Record<Fault, string> = {
  hang: 'hangs',
  crash: 'crashes',
  exit: 'exits',
  threw: 'throws',
  overwrote: 'overwrites',
  overread: 'overreads',
  printed: 'prints',
  lost: 'loses',
  leaked: 'leaks',
  wrong: 'wrong',
};

/** The first so many, and how many more there are. */
export function abridged(names: readonly string[], most: number): string {
  const rest = names.length > most ? ` and ${count(names.length - most)} more` : '';
  return names.slice(0, most).join(', ') + rest;
}

/** One fault in a kernel can show in hundreds of routines. The page and the JSON have them all. */
const MOST_NAMES = 60;

/** Routines of which all precisions are there go by their family's name. */
function nameAll(chosen: RoutineResult[], { routines }: Column): string {
  const names = chosen.map(({ name, family }) => {
    const members = routines.filter((each) => each.family === family);
    return members.length > 1 && members.every((each) => chosen.includes(each)) ? family : name;
  });
  return abridged([...new Set(names)], MOST_NAMES);
}

/** One row for each kind of fault in each column, naming the routines. */
export function faultTable({ backends }: Comparison): Table {
  const rows = backends.flatMap((backend) =>
    (['raw', 'consistent'] as const).flatMap((key) =>
      (Object.entries(FAULT_VERBS) as [Fault, string][]).flatMap(([fault, verb]) => {
        const column = backend[key];
        const cases = column.faults[fault];
        if (!cases) return [];
        const routines = column.routines.filter(({ faults }) => faults[fault]);
        const name = key === 'raw' ? backend.title : `${backend.title} ${COLUMN_NAMES[key]}`;
        return [[name, verb, count(cases), nameAll(routines, column)]];
      }),
    ),
  );
  return {
    title: 'Faults',
    note: 'A library loses an exception when an output that depends on it is finite, and leaks one into an output that should be finite.',
    header: ['library', 'fault', 'cases', 'routines'],
    rows,
  };
}

export function familyTable({ backends }: Comparison): Table {
  const failingLabels = ({ raw }: BackendResult, family: string) => {
    const members = raw.routines.filter((each) => each.family === family);
    const cases = members.flatMap((each) => each.cases).filter(({ label }) => /^\d/.test(label));
    const labels = new Set(cases.filter(({ failed }) => failed).map(({ label }) => label));
    return cases.length === 0 ? '-' : [...labels].sort().join(' ') || 'none';
  };
  const rows = backends.map((each) => [
    each.title,
    failingLabels(each, 'i?amax'),
    failingLabels(each, 'nrm2'),
  ]);
  return {
    title: 'Failed i?amax and nrm2 families, bare',
    header: ['library', 'i?amax', 'nrm2'],
    rows: rows.filter((row) => row[1] !== '-' || row[2] !== '-'),
  };
}

export function arithmeticTable({ backends, arithmetic }: Comparison): Table {
  const builds = [{ title: "blas-ec's C++", arithmetic }, ...backends];
  const probed = builds.filter((each) => each.arithmetic.length > 0);
  const cell = (probes: Probe[], name: string) => {
    const both = probes.filter((each) => each.name.startsWith(name));
    const findings = both.map(({ finding, warning }) => (warning ? `${finding} (!)` : finding));
    return [...new Set(findings)].join(' / ') || '-';
  };
  const names = new Set(arithmetic.map(({ name }) => name.split(',')[0]));
  return {
    title: 'Arithmetic',
    note: "What each toolchain gives the code that it compiles; (!) is a warning. blas-ec's kernels rely on none of it.",
    header: ['probe', ...probed.map(({ title }) => title)],
    rows: [...names].map((name) => [name, ...probed.map((each) => cell(each.arithmetic, name))]),
  };
}

export interface SpeedGroup {
  title: string;
  best: number;
  bars: { backend: string; raw: number; consistent: number }[];
}

/** By workload, since only those figures share a scale. */
export function speedGroups({ backends }: Comparison): SpeedGroup[] {
  const groups = new Map<string, SpeedGroup>();
  for (const { title: backend, speed = [] } of backends) {
    for (const { routine, n, raw, consistent } of speed) {
      const group = groups.get(routine) ?? {
        title: `${routine}, n = ${count(n)}`,
        best: 0,
        bars: [],
      };
      group.bars.push({ backend, raw, consistent });
      group.best = Math.max(group.best, raw, consistent);
      groups.set(routine, group);
    }
  }
  return [...groups.values()];
}

function speedTable(comparison: Comparison): Table {
  const bar = (value: number, best: number) =>
    `${'█'.repeat(Math.max(1, Math.round((20 * value) / best)))} ${value}`;
  return {
    title: 'Speed',
    note: 'In GFLOP/s, on finite data.',
    header: ['routine', 'library', COLUMN_NAMES.raw, COLUMN_NAMES.consistent],
    rows: speedGroups(comparison).flatMap(({ title, best, bars }) =>
      bars.map(({ backend, raw, consistent }, i) => [
        i === 0 ? title : '',
        backend,
        bar(raw, best),
        bar(consistent, best),
      ]),
    ),
  };
}

export function regressionTable({ regressions = [] }: Comparison): Table {
  return {
    title: 'Regressions against the baseline',
    header: ['library', 'routine', 'change'],
    rows: regressions.map(({ backend, column, routine, description }) => [
      `${backend}, ${COLUMN_NAMES[column]}`,
      routine,
      description,
    ]),
  };
}

function uncomparedRow(group: Uncompared[]): string[] {
  const [{ backend, column }] = group;
  const sum = total(group);
  const routines = group.map(({ routine }) => routine);
  const suites = [...new Set(group.flatMap((each) => each.suites))];
  const what = `${abridged(routines, 12)} (${suites.join(', ')})`;
  return [`${backend}, ${COLUMN_NAMES[column]}`, failedOf(sum), count(sum.wrong), what];
}

/** A row for each routine that fails, and one for those that pass. */
export function uncomparedTable({ backends, uncompared = [] }: Comparison): Table {
  const rowsOf = (backend: string, column: keyof typeof COLUMN_NAMES) => {
    const own = uncompared.filter((each) => each.backend === backend && each.column === column);
    const failing = own.filter(({ failed }) => failed > 0).map((each) => [each]);
    const passing = own.filter(({ failed }) => failed === 0);
    return [...failing, passing].filter(({ length }) => length > 0).map(uncomparedRow);
  };
  return {
    title: 'Not in the baseline',
    note: 'These cases had nothing to be compared with, so their failures are not regressions.',
    header: ['library', 'failed', 'wrong', 'routines (suites)'],
    rows: backends.flatMap(({ title }) => [
      ...rowsOf(title, 'raw'),
      ...rowsOf(title, 'consistent'),
    ]),
  };
}

/** In the order in which text shows them: the totals last, where a terminal leaves them in view. */
export function allTables(comparison: Comparison): Table[] {
  const makers = [libraryTable, arithmeticTable, faultTable, familyTable, speedTable];
  const tables = [...makers, departureTable, wrongTable, uncomparedTable, regressionTable].map(
    (make) => make(comparison),
  );
  return tables.filter(({ rows }) => rows.length > 0);
}
