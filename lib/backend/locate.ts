import { join } from 'node:path';
import { addon } from './addon';

const native = addon<{
  setBundleFolder(folder: string): void;
  libraryPaths(): string[];
  installHints: Readonly<Record<string, string>>;
}>();

/** By vendor: "install it with: apt install …". */
export const { installHints } = native;

// A release carries its own OpenBLAS here.
native.setBundleFolder(join(__dirname, '../../vendor', `${process.platform}-${process.arch}`));

/** The files on this machine that may hold a BLAS, best first. None is loaded. */
export function libraryPaths(): string[] {
  return native.libraryPaths();
}
