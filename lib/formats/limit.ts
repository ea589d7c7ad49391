import { FormatError } from './errors';

/** Room for a real matrix of order 11,585. */
export const DEFAULT_MAX_BYTES = 2 ** 30;

export function describeBytes(bytes: number): string {
  const units = ['bytes', 'KiB', 'MiB', 'GiB', 'TiB'];
  const power = Math.min(Math.floor(Math.log2(bytes || 1) / 10), units.length - 1);
  return `${Number((bytes / 1024 ** power).toPrecision(4))} ${units[power]}`;
}

export function overLimit(subject: string, maxBytes: number, line?: number): FormatError {
  return new FormatError(
    `${subject} more than the limit of ${describeBytes(maxBytes)}; maxBytes (--max-memory) raises it`,
    line,
  );
}

/** Refuses a shape before anything is allocated for it. */
export function checkSize(shape: number[], elementBytes: number, maxBytes: number, line?: number) {
  // An empty dimension counts as 1, since the other still sizes pivots and right-hand sides.
  const bytes = shape.reduce((product, size) => product * Math.max(size, 1), elementBytes);
  if (bytes > maxBytes) {
    throw overLimit(`a ${shape.join('×')} matrix takes ${describeBytes(bytes)},`, maxBytes, line);
  }
}
