import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export const UNBUNDLE =
  'Mark blas-ec as external (esbuild --external:blas-ec), and install it beside the bundle. docs/deploying.md has more.';

/** The folder that blas-ec is installed in. Undefined in a bundle, which may not even have `__dirname`. */
export function packageRoot(): string | undefined {
  try {
    const root = join(__dirname, '../..');
    const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8')) as {
      name: string;
    };
    return manifest.name === 'blas-ec' && basename(__dirname) === 'backend' ? root : undefined;
  } catch {
    return undefined;
  }
}
