// Findings as lines on the terminal, and as the tables of docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from './install';
import { plot } from './plot';
import { meetsTarget, type Finding, type Point, type Row } from './results';

export interface Section {
  name: string;
  title: string;
  findings: Finding[];
}

const PAGE = join(ROOT, 'docs/performance.md');
const PLOT = join(ROOT, 'docs/performance.svg');

const MOST_NAMED = 4;

const isPoint = (finding: Finding): finding is Point => 'gflops' in finding;
const isRow = (finding: Finding): finding is Row => !isPoint(finding);
const distinct = <Item>(items: Item[]) => [...new Set(items)];

function valueOf({ value, unit }: Row): string {
  if (unit === '×' && value < 10) return value.toFixed(2) + unit;
  return value.toFixed(value < 100 ? 1 : 0) + unit;
}

function targetOf({ target, unit }: Row): string {
  if (!target) return '';
  return ('atLeast' in target ? `≥ ${target.atLeast}` : `≤ ${target.atMost}`) + unit;
}

function verdictOf(row: Row): string {
  if (!row.target) return '';
  return meetsTarget(row) ? 'met' : 'missed';
}
const rateOf = ({ gflops }: Point) => `${Number(gflops.toPrecision(3))}`;

export function printFinding(finding: Finding): void {
  const cells = isPoint(finding)
    ? [`${finding.operation}, n = ${finding.n}`, finding.library, rateOf(finding)]
    : cellsOf(finding);
  const widths = [38, 30, 9, 9, 6];
  console.log(`  ${cells.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join(' ')}`.trimEnd());
}

function cellsOf(row: Row): string[] {
  return [row.work, row.measure, valueOf(row), targetOf(row), verdictOf(row), row.detail];
}

/** One line for many routines, with their geometric mean, and the worst misses by name. */
function summaryOf(group: string, rows: Row[]): string[] {
  const mean = Math.exp(rows.reduce((sum, { value }) => sum + Math.log(value), 0) / rows.length);
  const sign = rows[0].target && 'atLeast' in rows[0].target ? -1 : 1;
  const worstFirst = rows.toSorted((a, b) => sign * (b.value - a.value));
  const missed = worstFirst.filter((row) => !meetsTarget(row));
  const listed = (missed.length > 0 ? missed.slice(0, MOST_NAMED) : worstFirst.slice(0, 1))
    .map((row) => `${row.work} ${valueOf(row)}`)
    .join('; ');
  const ofMean = { ...rows[0], value: mean, target: rows[0].mean };
  return [
    group,
    `${rows[0].measure}, mean`,
    valueOf({ ...rows[0], value: mean }),
    targetOf(rows[0]) + (ofMean.target ? ` each, mean ${targetOf(ofMean)}` : ''),
    (ofMean.target ? `mean ${verdictOf(ofMean)}; ` : '') +
      `met by ${rows.length - missed.length} of ${rows.length}`,
    `${missed.length > 0 && missed.length <= MOST_NAMED ? 'missed' : 'worst'}: ${listed}`,
  ];
}

function summariesOf(rows: Row[]): string[][] {
  const groups = distinct(rows.flatMap(({ group }) => group ?? [])).sort();
  return groups.map((name) =>
    summaryOf(
      name,
      rows.filter(({ group }) => group === name),
    ),
  );
}

function table(header: string[], lines: string[][]): string {
  const rule = header.map(() => '-');
  return [header, rule, ...lines].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** The lines that the page would have for the groups among some findings. */
export function printGroups(findings: Finding[]): void {
  for (const cells of summariesOf(findings.filter(isRow))) console.log(`  ${cells.join('  ')}`);
}

function tableOfRows(rows: Row[]): string {
  return table(
    ['work', 'measure', 'measured', 'target', 'result', 'detail'],
    [...rows.filter(({ group }) => !group).map(cellsOf), ...summariesOf(rows)],
  );
}

function tableOfPoints(operation: string, points: Point[]): string {
  const own = points.filter((point) => point.operation === operation);
  const sizes = distinct(own.map(({ n }) => n)).filter((_, i) => i % 2 === 0);
  const lines = distinct(own.map(({ library }) => library)).map((library) => [
    library,
    ...sizes.map((n) =>
      own
        .filter((p) => p.library === library && p.n === n)
        .map(rateOf)
        .join(),
    ),
  ]);
  return table([operation, ...sizes.map((n) => `n = ${n}`)], lines);
}

function blocksOf({ title, findings }: Section): string[] {
  const points = findings.filter(isPoint);
  if (points.length === 0) return [`### ${title}`, tableOfRows(findings.filter(isRow))];
  return [
    `### ${title}`,
    '![Throughput of each library against the order of the matrix](performance.svg)',
    ...distinct(points.map(({ operation }) => operation)).map((name) =>
      tableOfPoints(name, points),
    ),
  ];
}

/** A suite's results run from its marker to the next one. */
export async function writePage(machine: string, sections: Section[]): Promise<void> {
  let page = readFileSync(PAGE, 'utf8');
  for (const section of sections) {
    const place = new RegExp(`(?<=<!-- ${section.name} -->\\n)[^]*?(?=<!-- )`);
    if (!place.test(page)) throw new Error(`${PAGE} has no marker <!-- ${section.name} -->`);
    const [heading, ...blocks] = blocksOf(section);
    const elsewhere = page.includes(`Measured on ${machine}.`) ? [] : [`Measured on ${machine}.`];
    page = page.replace(place, () => `\n${[heading, ...elsewhere, ...blocks].join('\n\n')}\n\n`);
    const points = section.findings.filter(isPoint);
    if (points.length > 0) writeFileSync(PLOT, plot(points));
  }
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
