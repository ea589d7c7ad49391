// Which engine this thread uses, and why.
import { availableParallelism } from 'node:os';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';
import { host } from '../host';
import type * as Addon from './addon';
import { NoAddon } from './addon-file';
import type { Engine } from './engine';
import { LoadError } from './error';
import type * as Wasm from './wasm/engine';

export interface Choice {
  readonly engine: Engine;
  readonly reason: string;
  /** Why the addon is not in use, if it was wanted. */
  readonly failure?: string;
}

/* eslint-disable @typescript-eslint/no-require-imports -- only require is both lazy and synchronous */
const loadAddon = () => (require('./addon') as typeof Addon).addon;
const loadWasm = () => require('./wasm/engine') as typeof Wasm;
/* eslint-enable @typescript-eslint/no-require-imports */

/** Workers inherit it, so that the process warns once. */
const HAS_WARNED = 'blas-ec:no-addon';

const LOSSES =
  "WebAssembly has one thread, is a few times slower, and cannot call the LAPACK routines that need a vendor's library.";

const describe = ({ tried, remedy }: NoAddon) =>
  ['Tried:', ...tried.map((line) => `  ${line}`), remedy].join('\n');

function addonOrFailure(): Engine | NoAddon {
  try {
    return loadAddon();
  } catch (error) {
    if (error instanceof NoAddon) return error;
    throw error;
  }
}

function chooseWasm(): Choice {
  const { whyMissing, wasmEngine } = loadWasm();
  const obstacle = whyMissing();
  if (obstacle) throw new LoadError(`BLAS_EC_ENGINE is wasm, but ${obstacle}`);
  return { engine: wasmEngine(availableParallelism()), reason: 'named by BLAS_EC_ENGINE' };
}

function chooseAddon(): Choice {
  const addon = addonOrFailure();
  if (!(addon instanceof NoAddon)) return { engine: addon, reason: 'named by BLAS_EC_ENGINE' };
  const message = `BLAS_EC_ENGINE is native, but the addon cannot be loaded.\n${describe(addon)}`;
  throw new LoadError(message, { cause: addon });
}

function chooseEither(): Choice {
  const addon = addonOrFailure();
  if (!(addon instanceof NoAddon)) return { engine: addon, reason: 'since the addon loads' };
  const failure = describe(addon);
  const { whyMissing, wasmEngine } = loadWasm();
  const obstacle = whyMissing();
  if (obstacle) {
    const message = `blas-ec cannot load its addon.\n${failure}\nWebAssembly would serve, but ${obstacle}`;
    throw new LoadError(message, { cause: addon });
  }
  if (!getEnvironmentData(HAS_WARNED)) {
    setEnvironmentData(HAS_WARNED, true);
    host.warn('blas-ec cannot load its addon, and runs on WebAssembly.', {
      type: 'BackendWarning',
      code: 'BLAS_EC_NO_ADDON',
      detail: `${LOSSES}\n${failure}\nBLAS_EC_ENGINE=wasm chooses WebAssembly without this warning.`,
    });
  }
  const engine = wasmEngine(availableParallelism());
  return { engine, reason: 'since the addon cannot be loaded', failure };
}

function choose(setting: string | undefined): Choice {
  if (!setting) return chooseEither();
  if (setting === 'native') return chooseAddon();
  if (setting === 'wasm') return chooseWasm();
  throw new RangeError(`BLAS_EC_ENGINE must be native or wasm, not '${setting}'`);
}

export const choice = choose(process.env.BLAS_EC_ENGINE);
