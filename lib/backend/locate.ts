import { join } from 'node:path';
import { addon } from './addon';

const native = addon<{ setBundleFolder(folder: string): void; libraryPaths(): string[] }>();

// A release carries its own OpenBLAS here.
native.setBundleFolder(join(__dirname, '../../vendor', `${process.platform}-${process.arch}`));

/** The files on this machine that may hold a BLAS, best first. None is loaded. */
export function libraryPaths(): string[] {
  return native.libraryPaths();
}
