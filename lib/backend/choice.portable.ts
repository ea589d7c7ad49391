import type { Choice } from './choice';
import { wasmEngine } from './wasm/engine';

export const choice: Choice = { engine: wasmEngine(1), reason: 'since this is blas-ec/portable' };
