import { engine } from './engine';

/** By vendor: "install it with: apt install …". */
export const installHints = engine.vendors?.installHints ?? {};

/** The files on this machine that may hold a BLAS, best first. None is loaded. */
export const libraryPaths = (): string[] => engine.vendors?.libraryPaths() ?? [];
