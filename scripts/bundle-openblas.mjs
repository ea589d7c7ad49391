// Copies Debian's OpenBLAS into a package, with the libraries it needs and their licences.
import { execFileSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { basename, join } from 'node:path';

/** Node itself needs these, so every machine that runs it has them. */
const EVERYWHERE = /^(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+))\.so/;

const output = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });

/** A library in Debian's folder for a processor, and those that it needs. */
function withDependencies(name, triplet) {
  const path = join('/usr/lib', triplet, name);
  if (!existsSync(path))
    throw new Error(`${path} is missing: run scripts/install-system-packages.sh`);
  const needed = output('patchelf', '--print-needed', path).split('\n');
  const others = needed.filter((each) => each && !EVERYWHERE.test(each));
  return [path, ...others.flatMap((each) => withDependencies(each, triplet))];
}

/** Copies the licence of the Debian package that holds a library, and says where its source is. */
function credit(library, folder) {
  const [owner] = output('dpkg-query', '--search', realpathSync(library)).split(': ');
  const [name] = owner.split(':');
  const copyright = readFileSync(`/usr/share/doc/${name}/copyright`, 'utf8');
  writeFileSync(join(folder, `${name}.txt`), copyright);
  // Debian refers to the common licences rather than quoting them.
  for (const [path] of copyright.matchAll(/\/usr\/share\/common-licenses\/[\w.-]*\w/g)) {
    copyFileSync(path, join(folder, `${basename(path)}.txt`));
  }
  const source = output('dpkg-query', '-Wf', '${source:Package} ${source:Version}', owner);
  return `${basename(library)}: see ${name}.txt; built from the Debian source package ${source}\n`;
}

export function bundleOpenBlas(folder, triplet) {
  const licences = join(folder, 'licenses');
  mkdirSync(licences, { recursive: true });

  const libraries = [...new Set(withDependencies('libopenblas.so.0', triplet))];
  for (const library of libraries) {
    const copy = join(folder, basename(library));
    copyFileSync(library, copy);
    // Some Arm systems have pages of 64 KiB.
    output('patchelf', '--page-size', '65536', '--set-rpath', '$ORIGIN', copy);
  }
  const credits = libraries.map((library) => credit(library, licences));
  const note = 'Only their library search paths were changed.\n';
  writeFileSync(join(licences, 'README.txt'), [...credits, note].join(''));
}
