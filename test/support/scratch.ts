import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that lasts as long as the test file. `file` gives a path in it, and may fill it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'blas-ec-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const file = (name, content) => {
    const path = join(folder, name);
    if (content !== undefined) writeFileSync(path, content);
    return path;
  };
  return { folder, file };
}
