// Writes lib/generated from the catalog.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { blasFiles } from './blas';
import { nblasFiles } from './nblas';

const files: Record<string, string> = { ...blasFiles(), ...nblasFiles() };

for (const [path, text] of Object.entries(files)) {
  const target = join(__dirname, '../..', path);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text);
}
