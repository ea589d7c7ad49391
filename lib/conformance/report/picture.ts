// The heat map as one wide picture, with a column for each family of routines.
import type { Comparison, RoutineResult } from '../results';
import { GROUPS } from '../suite';
import { shadeOf, stripsOf } from './heat-map';
import { html } from './markup';
import { COLOURS } from './style';
import { COLUMN_NAMES } from './tables';

const [STEP, ROW, LEFT, TOP] = [9, 16, 162, 66];

/** From best to worst, with what the legend says of each. */
const SHADES: Record<keyof typeof COLOURS, string> = {
  clean: 'no case fails',
  heat0: '',
  heat1: '',
  heat2: '',
  heat3: 'departs from the proposal, more often the darker',
  wrong: 'a wrong value or a stray write',
  fatal: 'hangs, crashes or exits',
};
const ORDER = Object.keys(SHADES) as (keyof typeof COLOURS)[];

const worstOf = (routines: RoutineResult[]) =>
  ORDER[Math.max(...routines.map((routine) => ORDER.indexOf(shadeOf(routine))))];

const square = (x: number, y: number, shade: keyof typeof COLOURS) =>
  html`<path d="M${x} ${y}h${STEP - 1}v${ROW - 2}h${1 - STEP}z" fill="${COLOURS[shade]}" />`;

export function svgReport(comparison: Comparison): string {
  const strips = stripsOf(comparison);
  const routines = strips.flatMap(({ backend, column }) => backend[column].routines);
  const families = GROUPS.flatMap((group) => [
    ...new Set(routines.filter((each) => each.group === group).map(({ family }) => family)),
  ]);
  const yOf = (row: number) => TOP + ROW * row + (row < comparison.backends.length ? 0 : 8);
  const names = families.map(
    (family, j) =>
      html`<text transform="translate(${LEFT + STEP * j + 7} ${TOP - 4})rotate(-90)" font-size="8"
        >${family}</text
      >`,
  );
  const rows = strips.map(({ backend, column }, i) => [
    html` <text x="6" y="${yOf(i) + 11}">${backend.title}, ${COLUMN_NAMES[column]}</text>`,
    families.map((family, j) => {
      const members = backend[column].routines.filter((each) => each.family === family);
      return members.length > 0 && square(LEFT + STEP * j, yOf(i), worstOf(members));
    }),
  ]);
  const bottom = yOf(strips.length) + 10;
  let x = LEFT;
  const legend = ORDER.map((shade) => {
    const [at, words] = [x, SHADES[shade]];
    x += STEP + (words ? 6 * words.length + 20 : 0);
    return [
      square(at, bottom, shade),
      words && html`<text x="${at + STEP + 3}" y="${bottom + 11}">${words}</text>`,
    ];
  });
  const size = `${Math.max(LEFT + STEP * families.length, x) + 6} ${bottom + ROW + 6}`;
  return html`<svg
    xmlns="http://www.w3.org/2000/svg"
    viewBox="0 0 ${size}"
    font-family="sans-serif"
    font-size="11"
    fill="#1c2430"
  >
    <rect width="100%" height="100%" fill="#fff" />
    ${names}${rows}${legend}
  </svg>`.source;
}
