import { show } from '../matrix/operand';
import type { Asked } from '../matrix/results';
import { readOptionsOf, type ReadOptions, type Stored } from './options';
import { readSource } from './read-source';
import { memorySource } from './source';

function bytesOf({ buffer, byteOffset, byteLength }: Uint8Array): Buffer {
  try {
    return Buffer.from(buffer, byteOffset, byteLength);
  } catch {
    throw new RangeError('parseMatrix: content is detached, or reaches beyond its buffer');
  }
}

/** `readMatrix` for what is already in memory. */
export function parseMatrix<IsComplex extends boolean = boolean, P extends Asked = undefined>(
  content: string | Uint8Array,
  given: ReadOptions<IsComplex, P> = {},
): Stored<IsComplex, P> {
  const options = readOptionsOf(given);
  const isText = typeof content === 'string' && options.format !== 'npy';
  if (!isText && !ArrayBuffer.isView(content)) {
    throw new TypeError(`parseMatrix: content must be text or bytes, not ${show(content)}`);
  }
  const bytes = typeof content === 'string' ? Buffer.from(content) : bytesOf(content);
  return readSource(memorySource(bytes), options, {}).matrix as Stored<IsComplex, P>;
}
