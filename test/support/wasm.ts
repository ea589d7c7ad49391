import { it } from 'vitest';
import { whyMissing } from '#lib/backend/wasm/module';
import { describeIf } from './requirements';

/** Whether this run is vitest.config.mts's project for WebAssembly. */
export const ON_WASM = process.env.BLAS_EC_ENGINE === 'wasm';

/** For what only the addon does. */
export const itOnAddon = ON_WASM ? () => {} : it;

export const BUILD_WASM = 'install micromamba, and run npm run build:wasm';

/** A suite that needs the WebAssembly module to have been built. */
export const describeWithWasm = (title, suite) =>
  describeIf(!whyMissing(), title, BUILD_WASM, suite);
