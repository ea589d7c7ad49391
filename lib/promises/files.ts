// Matrix files, read and written on a worker.
import { resolve } from 'node:path';
import type { ReadOptions, WriteOptions } from '../formats';
import { readOptionsOf, type Stored } from '../formats/options';
import { show } from '../matrix/operand';
import { packInSlices } from '../matrix/pack';
import { packed } from '../matrix/packed';
import type { Steps } from '../matrix/slices';
import type { Asked } from '../matrix/results';
import type { MatrixOrVector, Stack } from '../matrix/types';
import type { FileWork } from './messages';
import { submit } from './pool';
import { rethrow } from './remote';
import { signalOf, type RoutineOptions } from './routines';

/** The working folder may have changed by the time that a worker is free. */
function placeOf(caller: string, path: unknown) {
  if (typeof path === 'string') return { file: resolve(path), name: path };
  throw new TypeError(`${caller}: path must be a string, not ${show(path)}`);
}

/** Reads Matrix Market, CSV, TSV, Octave's text, .npy or .npz, gzipped or not. */
export async function readMatrix<IsComplex extends boolean = boolean, P extends Asked = undefined>(
  path: string,
  options: ReadOptions<IsComplex, P> & RoutineOptions = {},
): Promise<Stored<IsComplex, P>> {
  const work: FileWork = { ...placeOf('readMatrix', path), read: readOptionsOf(options) };
  const reply = await submit({ work, signal: signalOf('readMatrix', options) });
  rethrow(reply.failure);
  const matrix = reply.result as Stored;
  const { data, shape, complex } = matrix;
  return Object.assign(packed(data, shape, complex), matrix) as Stored<IsComplex, P>;
}

/** Writes a file whole or not at all, gzipped if its name ends in `.gz`. */
export async function writeMatrix(
  path: string,
  matrix: MatrixOrVector | Stack,
  options: WriteOptions & RoutineOptions = {},
): Promise<void> {
  const place = placeOf('writeMatrix', path);
  const { format, layout, field, symmetry, comment } = options;
  const write = { format, layout, field, symmetry, comment };
  function* load(): Steps<FileWork> {
    return { ...place, write, matrix: yield* packInSlices(matrix, 'the matrix') };
  }
  const reply = await submit({ work: load(), signal: signalOf('writeMatrix', options) });
  rethrow(reply.failure);
}
