// Compiles the WebAssembly engine to build-wasm/blas_ec.wasm, with the Emscripten in build-conda.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join } from 'node:path';
import { root, run } from './run.mjs';

const EMSCRIPTEN = join(root, 'build-conda/emscripten');

export const WASM_MODULE = 'build-wasm/blas_ec.wasm';

export const hasEmscripten = () => existsSync(join(EMSCRIPTEN, '.stamp'));

export function compileWasm() {
  const listing = ['native/sources.mjs', 'kernels', 'consistent', 'wasm'];
  const sources = execFileSync(process.execPath, listing, { cwd: root, encoding: 'utf8' });
  const PATH = [join(EMSCRIPTEN, 'bin'), process.env.PATH].join(delimiter);
  const env = { PATH };
  const definition = `-DBLAS_EC_SOURCES=${sources.trim().replaceAll('\n', ';')}`;
  run('emcmake', ['cmake', '-S', 'native/wasm', '-B', 'build-wasm', definition], { env });
  run('cmake', ['--build', 'build-wasm', '--parallel', `${availableParallelism()}`], { env });
}
