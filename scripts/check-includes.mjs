// Holds the #include lines of native/ to the layers in docs/architecture.md.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './run.mjs';

const KERNELS = ['kernels', 'kernels/runtime', 'kernels/simd', 'kernels/blas', 'kernels/lapack'];
const CORE = [...KERNELS, 'kernels/everyday', 'platform', 'vendor', 'consistent'];

/** The folders that each may include from, besides itself. */
const ALLOWED = {
  platform: [],
  kernels: [],
  'kernels/runtime': ['platform', 'kernels', 'kernels/simd/primitives.h'],
  // LU's leaf leaves the rare pivot whose magnitude overflows to iamax.
  'kernels/simd': ['kernels', 'kernels/blas/level1.h'],
  'kernels/blas': ['kernels', 'kernels/runtime', 'kernels/simd/primitives.h'],
  'kernels/lapack': ['kernels', 'kernels/runtime', 'kernels/simd/primitives.h', 'kernels/blas'],
  'kernels/everyday': KERNELS.filter((folder) => folder !== 'kernels/simd'),
  vendor: ['platform'],
  consistent: [...CORE, 'generated'],
  generated: CORE,
  addon: CORE,
  libblas: CORE,
  wasm: CORE,
};

/** The decompositions build on one another, so their folders count as one. */
const layerOf = (file) => dirname(file).replace(/^(kernels\/lapack|consistent)\/.*/, '$1');

const native = join(root, 'native');
for (const file of readdirSync(native, { recursive: true })) {
  if (!/\.(cc|h)$/.test(file)) continue;
  const allowed = [layerOf(file), ...ALLOWED[layerOf(file)]];
  for (const [, header] of readFileSync(join(native, file), 'utf8').matchAll(/#include "(.*)"/g)) {
    if (allowed.includes(header) || allowed.includes(layerOf(header))) continue;
    console.error(`native/${file} must not include ${header}: see docs/architecture.md`);
    process.exitCode = 1;
  }
}
