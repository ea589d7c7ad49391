// Prints the C++ files to compile for the named folders: the one list that binding.gyp and
// CMakeLists.txt share. Reading the standard headers takes as long as compiling most of our files,
// so the files of a folder are compiled as one unit, which this writes to build/units.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const here = (path) => new URL(path, import.meta.url);

// Each of these files compiles the same headers for another instruction set.
const KEPT_APART = 'kernels/simd';

// GCC takes whatever is included for a header, in which private types would be a mistake.
const PREAMBLE = `#ifndef __clang__
#pragma GCC diagnostic ignored "-Wsubobject-linkage"
#endif
`;

function unitOf(folder, files) {
  const unit = `build/units/${folder.replaceAll('/', '-')}.cc`;
  const text = PREAMBLE + files.map((file) => `#include "${folder}/${file}"\n`).join('');
  const path = here(`../${unit}`);
  mkdirSync(new URL('.', path), { recursive: true });
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
  return unit;
}

function sourcesIn(folder) {
  const names = readdirSync(here(folder)).sort();
  const files = names.filter((name) => name.endsWith('.cc'));
  const inner = names.filter((name) => !name.includes('.'));
  const together = files.length > 1 && folder !== KEPT_APART;
  return [
    ...(together ? [unitOf(folder, files)] : files.map((file) => `native/${folder}/${file}`)),
    ...inner.flatMap((name) => sourcesIn(`${folder}/${name}`)),
  ];
}

const folders = process.argv.slice(2);

// A package comes with native/generated. A checkout makes it, printing only to stderr.
const builder = fileURLToPath(here('../scripts/build.mjs'));
if (folders.includes('consistent') && existsSync(builder)) {
  execFileSync(process.execPath, [builder, 'readers'], { stdio: ['ignore', 2, 2] });
}
console.log(folders.flatMap(sourcesIn).join('\n'));
