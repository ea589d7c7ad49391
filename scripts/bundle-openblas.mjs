// Copies this machine's OpenBLAS into a package, with the libraries it needs and their licences.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

/** Node itself needs these, so every machine that runs it has them. */
const EVERYWHERE = /^(ld-linux.*|lib(c|m|dl|rt|pthread|gcc_s|stdc\+\+))\.so/;

const output = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });

function findOpenBlas() {
  const [, path] = output('/sbin/ldconfig', '-p').match(/libopenblas\.so\.0 .*=> (.+)/) ?? [];
  if (path) return path;
  throw new Error('there is no OpenBLAS to bundle: run scripts/install-system-packages.sh');
}

function dependenciesOf(library) {
  return [...output('ldd', library).matchAll(/=> (\/.+) \(0x/g)]
    .map(([, path]) => path)
    .filter((path) => !EVERYWHERE.test(basename(path)));
}

/** Copies the licence of the Debian package that holds a library, and says where its source is. */
function credit(library, folder) {
  const [name] = output('dpkg-query', '--search', realpathSync(library)).split(':');
  const copyright = readFileSync(`/usr/share/doc/${name}/copyright`, 'utf8');
  writeFileSync(join(folder, `${name}.txt`), copyright);
  // Debian refers to the common licences rather than quoting them.
  for (const [path] of copyright.matchAll(/\/usr\/share\/common-licenses\/[\w.-]*\w/g)) {
    copyFileSync(path, join(folder, `${basename(path)}.txt`));
  }
  const source = output('dpkg-query', '-Wf', '${source:Package} ${source:Version}', name);
  return `${basename(library)}: see ${name}.txt; built from the Debian source package ${source}\n`;
}

export function bundleOpenBlas(packageFolder) {
  const folder = join(packageFolder, 'vendor', `${process.platform}-${process.arch}`);
  const licences = join(folder, 'licenses');
  mkdirSync(licences, { recursive: true });

  const openBlas = findOpenBlas();
  const libraries = [openBlas, ...dependenciesOf(openBlas)];
  for (const library of libraries) {
    const copy = join(folder, basename(library));
    copyFileSync(library, copy);
    output('patchelf', '--set-rpath', '$ORIGIN', copy);
  }
  const credits = libraries.map((library) => credit(library, licences));
  const note = 'Only their library search paths were changed.\n';
  writeFileSync(join(licences, 'README.txt'), [...credits, note].join(''));
}
