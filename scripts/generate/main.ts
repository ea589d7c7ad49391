// Writes lib/generated from the catalog.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blasFiles } from './blas';
import { everydayFiles } from './everyday';
import { lapackFiles } from './lapack';
import { nblasFiles } from './nblas';
import { nlapackFiles } from './nlapack';
import { stepFiles } from './steps';
import { wasmFiles } from './wasm-module';

const files: Record<string, string> = {
  ...blasFiles(),
  ...everydayFiles(),
  ...lapackFiles(),
  ...nblasFiles(),
  ...nlapackFiles(),
  ...stepFiles(),
  ...wasmFiles(),
};

rmSync(join(__dirname, '../../lib/generated'), { recursive: true, force: true });
for (const [path, text] of Object.entries(files)) {
  const target = join(__dirname, '../..', path);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text);
}
