// The heat map as one wide picture, with a column for each family of routines.
import { total, type Comparison, type RoutineResult } from '../results';
import { GROUPS } from '../suite';
import { BOUNDS } from '../suites/bounds';
import { shadeOf, stripsOf } from './heat-map';
import { html } from './markup';
import { COLOURS } from './style';
import { COLUMN_NAMES } from './tables';

const [STEP, ROW, TOP, GAP] = [9, 16, 80, 10];

/** About how wide a letter is, in the rows' names and the legend. */
const LETTER = 6;

type Shade = keyof typeof COLOURS;

/** From best to worst, with what the legend says of each. */
const SHADES: Record<Shade, string> = {
  clean: 'no case fails',
  heat0: '',
  heat1: '',
  heat2: '',
  heat3: 'departs from the proposal, more often the darker',
  wrong: 'a wrong value or a stray access',
  fatal: 'hangs, crashes or exits',
};
const ORDER = Object.keys(SHADES) as Shade[];

/** Columns that stand together. */
interface Block {
  heading: string;
  takes(suite: string): boolean;
  columnOf(routine: RoutineResult): string;
  sorted(routines: RoutineResult[]): RoutineResult[];
}

/** The two letters that name a kind of matrix, since all of LAPACK's families would not fit. */
const matrixKindOf = ({ family }: RoutineResult) => `${family.slice(0, 2)}…`;

const BLOCKS: Block[] = [
  {
    heading: 'Inf, NaN and hard finite data',
    takes: (suite) => suite !== BOUNDS.name,
    columnOf: ({ family }) => family,
    sorted: (routines) => GROUPS.flatMap((each) => routines.filter(({ group }) => group === each)),
  },
  {
    heading: 'LAPACK behind guard pages',
    takes: (suite) => suite === BOUNDS.name,
    columnOf: matrixKindOf,
    sorted: (routines) => routines.toSorted((a, b) => a.family.localeCompare(b.family, 'en')),
  },
];

/** By column, the worst shade among its routines. */
function shadesOf(block: Block, routines: RoutineResult[]): Map<string, Shade> {
  const shades = new Map<string, Shade>();
  for (const routine of block.sorted(routines)) {
    const cases = routine.cases.filter(({ suite }) => block.takes(suite));
    if (cases.length === 0) continue;
    const column = block.columnOf(routine);
    const both = [shades.get(column) ?? 'clean', shadeOf(total(cases))];
    shades.set(column, ORDER[Math.max(...both.map((shade) => ORDER.indexOf(shade)))]);
  }
  return shades;
}

const square = (x: number, y: number, shade: Shade) =>
  html`<path d="M${x} ${y}h${STEP - 1}v${ROW - 2}h${1 - STEP}z" fill="${COLOURS[shade]}" />`;

function legendAt(left: number, y: number) {
  let end = left;
  const items = ORDER.map((shade) => {
    const [x, words] = [end, SHADES[shade]];
    end += STEP + (words ? LETTER * words.length + 20 : 0);
    return [
      square(x, y, shade),
      words && html`<text x="${x + STEP + 3}" y="${y + 11}">${words}</text>`,
    ];
  });
  return { items, end };
}

export function svgReport(comparison: Comparison): string {
  const strips = stripsOf(comparison).map(({ backend, column }) => ({
    name: `${backend.title}, ${COLUMN_NAMES[column]}`,
    routines: backend[column].routines,
  }));
  const everything = strips.flatMap(({ routines }) => routines);
  const yOf = (row: number) => TOP + ROW * row + (row < comparison.backends.length ? 0 : 8);
  const left = GAP + LETTER * Math.max(...strips.map(({ name }) => name.length));
  const names = strips.map(({ name }, i) => html` <text x="6" y="${yOf(i) + 11}">${name}</text>`);

  let right = left;
  const blocks = BLOCKS.map((block) => {
    const columns = [...shadesOf(block, everything).keys()];
    if (columns.length === 0) return false;
    const start = right;
    const xOf = (column: string) => start + STEP * columns.indexOf(column);
    right += Math.max(STEP * columns.length, LETTER * block.heading.length) + GAP;
    return [
      html` <text x="${start}" y="13" font-weight="bold">${block.heading}</text>`,
      columns.map(
        (column) =>
          html`<text transform="translate(${xOf(column) + 7} ${TOP - 4})rotate(-90)" font-size="8"
            >${column}</text
          >`,
      ),
      strips.map(({ routines }, i) =>
        [...shadesOf(block, routines)].map(([column, shade]) => square(xOf(column), yOf(i), shade)),
      ),
    ];
  });
  const bottom = yOf(strips.length) + GAP;
  const legend = legendAt(left, bottom);
  return html`<svg
    xmlns="http://www.w3.org/2000/svg"
    viewBox="0 0 ${Math.max(right, legend.end)} ${bottom + ROW + 6}"
    font-family="sans-serif"
    font-size="11"
    fill="#1c2430"
  >
    <rect width="100%" height="100%" fill="#fff" />
    ${names}${blocks}${legend.items}
  </svg>`.source;
}
