// Line charts on logarithmic axes, side by side, with one legend.
import { distinct, type Cell, type Point } from './results';

interface Axis {
  /** The first and the last are the ends. */
  ticks: number[];
  pixels: number;
}

interface Dot {
  panel: string;
  line: string;
  x: number;
  y: number;
}

interface Chart {
  x: Axis;
  y: Axis;
  panelsAcross: number;
  /** A level that is drawn darker. */
  reference?: number;
  /** Whether the first line is drawn thick. */
  stressesFirst?: boolean;
}

const MARGIN = { left: 48, top: 36, right: 24, bottom: 40 };
const LEGEND_WIDTH = 130;

// Okabe and Ito's colours, which stay distinct for colour-blind readers, and a grey.
const COLOURS = '#d55e00 #0072b2 #999999 #009e73 #e69f00 #56b4e9 #000000 #cc79a7 #f0e442'.split(
  ' ',
);

/** How far along an axis; what is off the scale stays on its edge. */
function along({ ticks, pixels }: Axis, value: number): number {
  const share = Math.log(value / ticks[0]) / Math.log(ticks[ticks.length - 1] / ticks[0]);
  return Math.round(pixels * Math.min(1, Math.max(0, share)));
}

const text = (x: number, y: number, anchor: string, content: number | string) =>
  `<text x="${x}" y="${y}" dy="4" text-anchor="${anchor}">${content}</text>`;

const group = (x: number, y: number, parts: string[]) =>
  `<g transform="translate(${x} ${y})">${parts.join('')}</g>`;

function stroke(chart: Chart, index: number): string {
  const width = index === 0 && chart.stressesFirst ? 3.5 : 1.75;
  return `fill="none" stroke="${COLOURS[index % COLOURS.length]}" stroke-width="${width}"`;
}

function panel(chart: Chart, title: string, dots: Dot[], lines: string[]): string[] {
  const { x, y, reference } = chart;
  const down = (value: number) => y.pixels - along(y, value);
  const level = (value: number) => `M0 ${down(value)}H${x.pixels}`;
  const grid = [...y.ticks.map(level), ...x.ticks.map((n) => `M${along(x, n)} 0V${y.pixels}`)];
  const curves = lines.map((name, index) => {
    const own = dots.filter((dot) => dot.line === name && dot.panel === title);
    const places = own.map((dot) => `${along(x, dot.x)},${down(dot.y)}`);
    return `<polyline ${stroke(chart, index)} points="${places.join(' ')}"/>`;
  });
  return [
    `<path stroke="#e4e4e4" d="${grid.join('')}"/>`,
    reference ? `<path stroke="#444444" d="${level(reference)}"/>` : '',
    text(x.pixels / 2, -18, 'middle', title),
    ...y.ticks.map((tick) => text(-6, down(tick), 'end', tick)),
    ...x.ticks.map((n) => text(along(x, n), y.pixels + 14, 'middle', n)),
    text(x.pixels / 2, y.pixels + 30, 'middle', 'n'),
    ...curves.reverse(),
  ];
}

function draw(chart: Chart, dots: Dot[]): string {
  const titles = distinct(dots.map((dot) => dot.panel));
  const lines = distinct(dots.map((dot) => dot.line));
  const across = MARGIN.left + chart.x.pixels + MARGIN.right;
  const down = MARGIN.top + chart.y.pixels + MARGIN.bottom;
  const width = chart.panelsAcross * across + LEGEND_WIDTH;
  const height = Math.ceil(titles.length / chart.panelsAcross) * down;
  const panels = titles.map((title, i) =>
    group(
      (i % chart.panelsAcross) * across + MARGIN.left,
      Math.floor(i / chart.panelsAcross) * down + MARGIN.top,
      panel(chart, title, dots, lines),
    ),
  );
  const legend = lines.flatMap((name, index) => [
    `<path ${stroke(chart, index)} d="M0 ${20 * index}h20"/>`,
    text(26, 20 * index, 'start', name),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="13">`,
    `<rect width="${width}" height="${height}" fill="white"/>`,
    ...panels,
    group(width - LEGEND_WIDTH, MARGIN.top, legend),
    '</svg>\n',
  ].join('\n');
}

export function plotThroughput(points: Point[]): string {
  const x = { ticks: [4, 16, 64, 256, 1024, 4096], pixels: 400 };
  const y = { ticks: [0.01, 0.1, 1, 10, 100, 1000], pixels: 300 };
  const dots = points.map(({ operation, library, n, gflops }) => ({
    panel: `${operation}: GFLOP/s`,
    line: library,
    x: n,
    y: gflops,
  }));
  return draw({ x, y, panelsAcross: 2, stressesFirst: true }, dots);
}

const PRECISION_NAMES = { s: 'single', d: 'double', c: 'complex single', z: 'complex double' };

/** The square ones. */
export function plotCells(cells: Cell[]): string {
  const x = { ticks: [20, 100, 500, 2000], pixels: 170 };
  const y = { ticks: [0.5, 1, 2, 4], pixels: 130 };
  const dots = cells.map(({ work, precision, size, speed }) => ({
    panel: work,
    line: PRECISION_NAMES[precision],
    x: Number(size),
    y: speed,
  }));
  return draw(
    { x, y, panelsAcross: 4, reference: 1 },
    dots.filter((dot) => dot.x > 0),
  );
}
