import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from './child';
import { scratchFolder } from './scratch';

/** A scratch folder in which blas-ec is an installed package, and so are the `packages`, given by their paths. */
export function application(packages = {}) {
  const { folder } = scratchFolder();
  const place = (name) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    return path;
  };
  for (const [name, path] of Object.entries({ 'blas-ec': root, ...packages })) {
    symlinkSync(path, place(`node_modules/${name}`));
  }
  const file = (name, content) => {
    writeFileSync(place(name), content);
    return place(name);
  };
  return { folder, file };
}
