import { faithful } from '../host/errors';
import { labelOf } from '../backend/label';
import type { Backend } from '../backend/library';
import { getBackend } from '../backend/selection';
import { formatElement, formatReal } from '../formats/numbers';
import { pack } from '../matrix/pack';
import type { Packed } from '../matrix/types';
import { columns, print, UsageError } from './command';
import { writeOutput } from './files';

export const OUTPUT_OPTIONS = {
  json: { help: 'print the result as JSON' },
  output: {
    short: 'o',
    value: 'FILE',
    help: 'write the result, in the format that the name gives',
  },
} as const;

export function describeMatrix({ shape, complex, data }: Packed): string {
  const single = data instanceof Float32Array ? ', single precision' : '';
  return `${shape.join('×')} ${complex ? 'complex' : 'real'}${single}`;
}

export function describeBackend(backend: Backend = getBackend()): string {
  const label = labelOf(backend);
  // A file's name has the version in it already.
  return label === backend.name ? `${label} ${backend.version}`.trim() : label;
}

export function brief(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plain = !Number.isFinite(size) || size === 0 || (size >= 1e-4 && size < 10 ** digits);
  return plain ? formatReal(rounded) : rounded.toExponential();
}

const SHOWN_ROWS = 10;
const SHOWN_COLUMNS = 4;

function preview(name: string, matrix: Packed): string {
  const [rows, width = 1] = matrix.shape;
  const digits = matrix.data instanceof Float32Array ? 7 : 10;
  const cell = (index: number) => formatElement(matrix, index, (value) => brief(value, digits));
  const cells = Array.from({ length: Math.min(rows, SHOWN_ROWS) }, (_, i) =>
    Array.from({ length: Math.min(width, SHOWN_COLUMNS) }, (_, j) => cell(i * width + j)),
  );
  const cut = rows > SHOWN_ROWS || width > SHOWN_COLUMNS;
  const rest = cut
    ? `\n  … ${matrix.shape.join('×')} in all; -o FILE or --json gives the rest`
    : '';
  return `${name}:\n${columns(cells)}${rest}`;
}

/** Flat and column-major, with complex parts interleaved. */
export function flatten(matrix: Packed): number[] {
  const [rows, width = 1] = matrix.shape;
  return [...pack({ ...matrix, shape: [width, rows], stride: [1, width] }, 'the result').data];
}

/** JSON has no Inf or NaN, and JSON.stringify would lose them as null. */
export function printJson(value: object): void {
  print(JSON.stringify(faithful(value)));
}

interface Outcome {
  /** The main result and its name. A computation that failed has none. */
  result?: readonly [string, Packed];
  summary: string[][];
  json: () => object;
}

export function showOutcome(
  { result, summary, json }: Outcome,
  options: { json?: boolean; output?: string },
): void {
  const { output } = options;
  if (options.json && output === '-') throw new UsageError('--json and -o - both need the output');
  if (result && output !== undefined) writeOutput(output, result[1]);
  if (output === '-') return;
  if (options.json) return printJson({ ...json(), backend: getBackend().name });
  const written = output === undefined ? [] : [[result ? 'written' : 'not written', output]];
  print(columns([...summary, ['back end', describeBackend()], ...written], ''));
  if (result && output === undefined) print(`\n${preview(...result)}`);
}
