// Findings as lines on the terminal, and as the tables of docs/performance.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from './install';
import { plotCells, plotThroughput } from './plot';
import { distinct, geometricMean, type Cell, type Finding, type Point, type Row } from './results';

export interface Section {
  name: string;
  title: string;
  machine: string;
  findings: Finding[];
}

const PAGE = join(ROOT, 'docs/performance.md');

const isPoint = (finding: Finding): finding is Point => 'gflops' in finding;
const isCell = (finding: Finding): finding is Cell => 'speed' in finding;
const isRow = (finding: Finding): finding is Row => 'measure' in finding;

function valueOf({ value, unit }: Row): string {
  if (unit === '×' && value < 10) return value.toFixed(2) + unit;
  return value.toFixed(value < 100 ? 1 : 0) + unit;
}

const rateOf = ({ gflops }: Point) => `${Number(gflops.toPrecision(3))}`;

function textsOf(finding: Finding): string[] {
  if (isRow(finding)) return [finding.work, finding.measure, valueOf(finding), finding.detail];
  if (isPoint(finding))
    return [`${finding.operation}, n = ${finding.n}`, finding.library, rateOf(finding)];
  const { precision, work, size, speed, detail } = finding;
  return [`${precision} ${work}`, size, `${speed.toFixed(2)}×`, detail];
}

export function printFinding(finding: Finding): void {
  const widths = [38, 30, 9];
  console.log(
    `  ${textsOf(finding)
      .map((text, i) => text.padEnd(widths[i] ?? 0))
      .join(' ')}`.trimEnd(),
  );
}

/** One line for many routines, with their geometric mean, and the worst by name. */
function summaryOf(group: string, rows: Row[]): string[] {
  const [{ measure }] = rows;
  const mean = { ...rows[0], value: geometricMean(rows.map(({ value }) => value)) };
  const sign = measure.startsWith('speed') ? 1 : -1;
  const [worst] = rows.toSorted((a, b) => sign * (a.value - b.value));
  return [group, `${measure}, mean`, valueOf(mean), `worst: ${worst.work} ${valueOf(worst)}`];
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
    ['work', 'measure', 'measured', 'detail'],
    [...rows.filter(({ group }) => !group).map(textsOf), ...summariesOf(rows)],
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

/** Each speed is marked with the initial of the peer that was the better there. */
function tableOfCells(cells: Cell[]): string {
  const sizes = distinct(cells.map(({ size }) => size));
  const lineOf = ({ work, precision }: Cell) => `${work}, ${precision}`;
  const lines = distinct(cells.map(lineOf)).map((line) => [
    line,
    ...sizes.map((size) => {
      const cell = cells.find((each) => lineOf(each) === line && each.size === size);
      return cell ? `${cell.speed.toFixed(2)} ${cell.peer[0]}` : '';
    }),
  ]);
  return table(['work', ...sizes], lines);
}

/** Writes a picture beside the page, and gives the Markdown that shows it. */
function picture(file: string, description: string, svg: string): string {
  writeFileSync(join(ROOT, 'docs', file), svg);
  return `![${description}](${file})`;
}

function blocksOf(findings: Finding[]): string[] {
  const [points, cells] = [findings.filter(isPoint), findings.filter(isCell)];
  if (cells.length > 0) {
    const ordinary = cells.filter(({ size }) => !Number.isInteger(Math.log2(Number(size))));
    const mean = geometricMean(ordinary.map(({ speed }) => speed));
    return [
      `Over the ${ordinary.length} cells that are not at a power of two, the geometric mean is ${mean.toFixed(2)}×.`,
      picture(
        'vendors.svg',
        'Our speed over the better vendor, by order and precision',
        plotCells(ordinary),
      ),
      tableOfCells(cells),
    ];
  }
  if (points.length === 0) return [tableOfRows(findings.filter(isRow))];
  return [
    picture(
      'performance.svg',
      'Throughput of each library against the order of the matrix',
      plotThroughput(points),
    ),
    ...distinct(points.map(({ operation }) => operation)).map((name) =>
      tableOfPoints(name, points),
    ),
  ];
}

/** A suite's results run from its marker to the next one. */
export async function writePage(sections: Section[]): Promise<void> {
  let page = readFileSync(PAGE, 'utf8');
  for (const { name, title, machine, findings } of sections) {
    const place = new RegExp(`(?<=<!-- ${name} -->\\n)[^]*?(?=<!-- )`);
    if (!place.test(page)) throw new Error(`${PAGE} has no marker <!-- ${name} -->`);
    const elsewhere = page.includes(`measured on ${machine}.`) ? [] : [`Measured on ${machine}.`];
    const blocks = [`### ${title}`, ...elsewhere, ...blocksOf(findings)];
    page = page.replace(place, () => `\n${blocks.join('\n\n')}\n\n`);
  }
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}
