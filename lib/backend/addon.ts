import { join } from 'node:path';
import loadBinary from 'node-gyp-build';

const binary = loadBinary(join(__dirname, '../..'));

/** The native addon, typed by the module that uses a part of it. */
export function addon<Part>(): Part {
  return binary as Part;
}
