import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import loadBinary from 'node-gyp-build';

// BLAS_EC_ADDON names another build of the addon, such as the one with sanitizers.
const other = process.env.BLAS_EC_ADDON;
const binary: unknown = other
  ? createRequire(__filename)(resolve(other))
  : loadBinary(join(__dirname, '../..'));

/** The native addon, typed by the module that uses a part of it. */
export function addon<Part>(): Part {
  return binary as Part;
}
