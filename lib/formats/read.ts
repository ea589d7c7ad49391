import type { Asked } from '../matrix/results';
import { causeOf } from './atomic';
import { FormatError } from './errors';
import { withFile } from './file-source';
import { formatOfPath } from './format';
import { DEFAULT_MAX_BYTES, overLimit } from './limit';
import { isZip } from './npz';
import { readOptionsOf, type ReadOptions, type Stored } from './options';
import { readSource } from './read-source';
import { bytesAt } from './source';
import type { Reading } from './table/read';

/** `readMatrix`, with what was learnt about the file. Descriptor 0 is the standard input. */
export function readMatrixFile(
  file: string | 0,
  given: ReadOptions,
  commasLikely = false,
  name = file === 0 ? 'standard input' : String(file),
): Reading {
  const options = readOptionsOf(given);
  const { maxBytes = DEFAULT_MAX_BYTES } = options;
  try {
    return withFile(file, maxBytes, (source) => {
      // Of an archive, only the member that is read counts.
      if (!isZip(bytesAt(source, 0, 4)) && source.storedBytes() > maxBytes) {
        throw overLimit('the file takes', maxBytes);
      }
      return readSource(source, options, { named: formatOfPath(name), commasLikely });
    });
  } catch (error) {
    if (error instanceof FormatError) throw new FormatError(error.reason, error.line, name);
    throw new Error(`cannot read ${name}: ${causeOf(error)}`, { cause: error });
  }
}

/** Reads Matrix Market, CSV, TSV, Octave's text, .npy or .npz, gzipped or not. */
export function readMatrix<IsComplex extends boolean = boolean, P extends Asked = undefined>(
  path: string,
  options: ReadOptions<IsComplex, P> = {},
): Stored<IsComplex, P> {
  return readMatrixFile(path, options).matrix as Stored<IsComplex, P>;
}
