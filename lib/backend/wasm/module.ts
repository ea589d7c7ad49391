// Compiles the WebAssembly module, which travels inside the JavaScript; native/wasm is its source.
import { PACKED_MODULE } from '../../generated/wasm-module';
import { host } from '../../host';
import { LoadError } from '../error';

export enum Ending {
  Done,
  Illegal,
  OutOfMemory,
  Failed,
}

/** Addresses above 2 GiB come out negative, and 0 is none. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  readonly shared: () => number;
  readonly message: () => number;
  readonly routineName: (index: number) => number;
  readonly allocate: (bytes: number) => number;
  readonly release: (address: number) => void;
  readonly call: (
    routine: number,
    mode: number,
    arrays: number,
    hasCopies: number,
    isStoppable: number,
  ) => Ending;
  readonly reset: () => void;
  readonly _initialize: () => void;
  readonly emscripten_stack_get_current: () => number;
  readonly _emscripten_stack_restore: (address: number) => void;
}

/** What the module asks of us. */
export interface Imports {
  /** As `fetch` in native/consistent/reach.h. Its sizes may come out negative, as addresses do. */
  readonly fetch: (
    position: number,
    offset: number,
    length: number,
    count: number,
    stride: number,
    isWritten: number,
  ) => void;
  readonly wantsStop: () => number;
  readonly memoryHasGrown: () => void;
}

/** TypeScript keeps its own declaration with those of the DOM. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: Exports };
  instantiate(bytes: Uint8Array, imports: object): Promise<{ instance: { exports: Exports } }>;
};

export function whyMissing(): string | undefined {
  if (typeof WebAssembly === 'undefined') return 'this runtime has no WebAssembly.';
  if (PACKED_MODULE) return undefined;
  return 'this copy of blas-ec was built without its WebAssembly module. A release tarball has it, and in a clone `npm run build:wasm` builds it.';
}

function bytesOfModule(): Uint8Array {
  const obstacle = whyMissing();
  if (obstacle) throw new LoadError(`blas-ec needs WebAssembly here, but ${obstacle}`);
  return host.unpack(PACKED_MODULE);
}

const importsOf = (imports: Imports) => ({
  host: imports,
  env: { emscripten_notify_memory_growth: imports.memoryHasGrown },
});

function refusal(cause: unknown, advice: string): LoadError {
  const message = `blas-ec cannot start its WebAssembly module (${(cause as Error).message}). ${advice}`;
  return new LoadError(message, { cause });
}

export function instantiateNow(imports: Imports): Exports {
  const bytes = bytesOfModule();
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(bytes), importsOf(imports)).exports;
  } catch (error) {
    throw refusal(error, 'Where a runtime cannot compile synchronously, `await init()` first.');
  }
}

export async function instantiateLater(imports: Imports): Promise<Exports> {
  const bytes = bytesOfModule();
  try {
    return (await WebAssembly.instantiate(bytes, importsOf(imports))).instance.exports;
  } catch (error) {
    const needs =
      "It needs SIMD and exceptions, and 'wasm-unsafe-eval' in a page's security policy.";
    throw refusal(error, needs);
  }
}
