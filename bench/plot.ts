// Draws throughput against size, on logarithmic axes, with one panel for each operation.
import type { Point } from './results';

const PANEL = { width: 400, height: 300, left: 56, top: 36, gap: 24 };
const LEGEND_WIDTH = 130;
const DECADES = [-2, -1, 0, 1, 2, 3];
const SIZES = [4, 16, 64, 256, 1024, 4096];

// Okabe and Ito's colours, which stay distinct for colour-blind readers, and a grey.
const COLOURS = '#d55e00 #0072b2 #999999 #009e73 #e69f00 #56b4e9 #000000 #cc79a7 #f0e442'.split(
  ' ',
);

/** How far along an axis; what is off the scale stays on its edge. */
const fraction = (value: number, from: number, to: number) =>
  Math.min(1, Math.max(0, (value - from) / (to - from)));
const xOf = (n: number) => (PANEL.width * fraction(Math.log2(n), 2, 12)).toFixed(1);
const yOf = (gflops: number) => (PANEL.height * fraction(Math.log10(gflops), 3, -2)).toFixed(1);

const text = (x: number | string, y: number | string, anchor: string, content: number | string) =>
  `<text x="${x}" y="${y}" dy="4" text-anchor="${anchor}">${content}</text>`;

/** The first library is ours, drawn thick. */
const stroke = (index: number) =>
  `fill="none" stroke="${COLOURS[index % COLOURS.length]}" stroke-width="${index === 0 ? 3.5 : 1.5}"`;

function panel(operation: string, points: Point[], libraries: string[]): string[] {
  const grid = [
    ...DECADES.map((decade) => `M0 ${yOf(10 ** decade)}H${PANEL.width}`),
    ...SIZES.map((n) => `M${xOf(n)} 0V${PANEL.height}`),
  ];
  const lines = libraries.map((name, index) => {
    const own = points.filter((point) => point.library === name && point.operation === operation);
    return `<polyline ${stroke(index)} points="${own.map((p) => `${xOf(p.n)},${yOf(p.gflops)}`).join(' ')}"/>`;
  });
  return [
    `<path stroke="#e4e4e4" d="${grid.join('')}"/>`,
    text(PANEL.width / 2, -18, 'middle', `${operation}: GFLOP/s`),
    ...DECADES.map((decade) => text(-6, yOf(10 ** decade), 'end', Number(`1e${decade}`))),
    ...SIZES.map((n) => text(xOf(n), PANEL.height + 14, 'middle', n)),
    text(PANEL.width / 2, PANEL.height + 32, 'middle', 'n'),
    ...lines.reverse(),
  ];
}

export function plot(points: Point[]): string {
  const operations = [...new Set(points.map(({ operation }) => operation))];
  const libraries = [...new Set(points.map(({ library }) => library))];
  const pitch = PANEL.left + PANEL.width + PANEL.gap;
  const [width, height] = [operations.length * pitch + LEGEND_WIDTH, PANEL.top + PANEL.height + 46];
  const at = (x: number, parts: string[]) => [
    `<g transform="translate(${x} ${PANEL.top})">`,
    ...parts,
    '</g>',
  ];
  const legend = libraries.flatMap((name, index) => [
    `<path ${stroke(index)} d="M0 ${20 * index}h20"/>`,
    text(26, 20 * index, 'start', name),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...operations.flatMap((name, i) => at(i * pitch + PANEL.left, panel(name, points, libraries))),
    ...at(width - LEGEND_WIDTH, legend),
    '</svg>\n',
  ].join('\n');
}
