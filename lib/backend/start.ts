import { engine, type EngineName } from './engine';

export type { EngineName };

/** Which engine does the arithmetic: the native addon, or WebAssembly. */
export function getEngine(): EngineName {
  return engine.name;
}

/**
 * Compiles the WebAssembly engine without blocking, if that is the one in use. Await it once where a
 * runtime cannot compile synchronously. Elsewhere the first call does as well.
 */
export async function init(): Promise<void> {
  await engine.prepare?.();
}
