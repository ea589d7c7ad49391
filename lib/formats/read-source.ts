// From bytes to a matrix, whatever their format.
import { allocate } from '../matrix/scratch';
import type { Packed } from '../matrix/types';
import { pickColumns } from './columns';
import { FormatError } from './errors';
import { refuseForeignFormats } from './foreign';
import type { Format } from './format';
import { isGzip, unzipped } from './gzip';
import { checkSize, DEFAULT_MAX_BYTES } from './limit';
import { readMatrixMarketText } from './matrix-market-reader';
import { isNpy, readNpy } from './npy';
import { isZip, npzMember } from './npz';
import { isOctaveText, readOctave } from './octave';
import type { ReadOptions, StoredMatrix } from './options';
import { bytesAt, type Source } from './source';
import { inStoppableSlices } from './stoppable';
import { readTable, type Reading } from './table/read';
import { beginningOf, textOf } from './text';

interface Hints {
  /** The format that the file's name suggests. */
  named?: Format;
  /** Whether a companion file had decimal commas. */
  commasLikely?: boolean;
}

/** A table comes with its notes, and with its columns chosen already. */
function readContent(stored: Source, options: ReadOptions, hints: Hints): Packed | Reading {
  const { format, member, maxBytes = DEFAULT_MAX_BYTES } = options;
  const magic = bytesAt(stored, 0, 4);
  if (isZip(magic)) return readNpy(npzMember(stored, member, maxBytes), maxBytes);
  const source = isGzip(magic) ? unzipped(stored, maxBytes) : stored;
  const head = bytesAt(source, 0, 512);
  refuseForeignFormats(head);

  const beginning = beginningOf(source);
  const byBanner = /%\s*matrixmarket/i.test(beginning) ? 'mtx' : undefined;
  const found = isNpy(head) ? 'npy' : byBanner;
  const chosen = format ?? found ?? (hints.named === 'mtx' ? 'mtx' : 'csv');
  const isTable = chosen === 'csv' || chosen === 'tsv';
  if (isTable && options.skipLines === undefined && isOctaveText(beginning)) {
    return readOctave(source, member, maxBytes);
  }
  if (member !== undefined) {
    throw new FormatError('member is for .npz archives and files from Octave, and this is neither');
  }
  if (isTable) return readTable(source, options, maxBytes, hints.commasLikely);
  if (chosen === 'npy') return readNpy(source, maxBytes);
  return readMatrixMarketText(textOf(source), maxBytes);
}

/** Gives a matrix the precision and the kind of entry that were asked for. */
function convert(matrix: StoredMatrix, options: ReadOptions, maxBytes: number): void {
  const { data, shape } = matrix;
  const { complex = matrix.complex, precision } = options;
  if (matrix.complex && !complex) {
    throw new FormatError('the matrix is complex, and a real one was asked for');
  }
  const wasSingle = data instanceof Float32Array;
  const single = precision ? precision === 'single' : wasSingle;
  if (complex === matrix.complex && single === wasSingle) return;
  checkSize(shape, (single ? 4 : 8) * (complex ? 2 : 1), maxBytes);
  const step = complex === matrix.complex ? 1 : 2;
  const copy = allocate(single, step * data.length);
  inStoppableSlices(data.length, 1, (from, to) => {
    for (let k = from; k < to; k++) {
      copy[step * k] = data[k];
      if (Number.isFinite(copy[step * k]) || !Number.isFinite(data[k])) continue;
      throw new FormatError(`the matrix holds ${data[k]}, which is too large for single precision`);
    }
  });
  Object.assign(matrix, { data: copy, complex });
}

export function readSource(source: Source, options: ReadOptions, hints: Hints): Reading {
  const { columns, maxBytes = DEFAULT_MAX_BYTES } = options;
  const content = readContent(source, options, hints);
  const reading: Reading =
    'notes' in content
      ? content
      : { matrix: columns ? pickColumns(content, columns, maxBytes) : content, notes: [] };
  convert(reading.matrix, options, maxBytes);
  return reading;
}
