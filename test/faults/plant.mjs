// Makes a copy of the project that has every fault in it, each switched on by PLANTED_FAULT=name.
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { root } from '../../scripts/run.mjs';

/** It lies inside the project, so that it finds node_modules. */
export const copy = join(root, 'build-faults');

/** Faults in kernels/simd are compiled for this instruction set alone. */
export const SIMD_LEVEL = 'baseline';

const COPIED = ['package.json', 'vitest.config.mts', 'dist', 'native', 'test'];
const FOLDERS = ['platform', 'kernels', 'vendor', 'consistent', 'addon'];
const FLAGS = '-std=c++20 -fPIC -fno-rtti -ffp-contract=off -fno-math-errno -fvisibility=hidden';

const read = (...path) => readFileSync(join(...path), 'utf8');
const isNative = (file) => file.startsWith('native/');
const compiler = (...args) =>
  promisify(execFile)(process.env.CXX ?? 'c++', args, { cwd: copy, maxBuffer: 1 << 28 });

/** Matches the text however it is broken into lines. */
const loosely = (text) =>
  text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replace(/ +|(?<=\()/g, '\\s*');

/** Where in its file a fault's `«right → wrong»` stands. Throws unless there is just one such place. */
export function locate({ name, file, text }) {
  const [, before, right, wrong, after] = /^(.*)«(.*) → ?(.*)»(.*)$/.exec(text);
  const pattern = new RegExp(`${loosely(before)}(${loosely(right)})${loosely(after)}`, 'dg');
  const matches = [...read(root, file).matchAll(pattern)];
  if (matches.length !== 1) {
    throw new Error(`${name}: ${file} has ${matches.length} matches for ${before}${right}${after}`);
  }
  const [start, end] = matches[0].indices[1];
  return { start, end, wrong };
}

function switchOf({ name, file }) {
  const id = `planted_${name.replace(/\W/g, '_')}`;
  const declaration = isNative(file)
    ? `static const bool ${id} = !std::strcmp(std::getenv("PLANTED_FAULT") ?: "", "${name}");`
    : `const ${id} = process.env.PLANTED_FAULT === ${JSON.stringify(name)};`;
  return { id, declaration };
}

function withFaults(file, faults) {
  let source = read(root, file);
  let limit = Infinity;
  const places = faults.map((fault) => ({ ...fault, ...locate(fault), ...switchOf(fault) }));
  for (const { name, start, end, wrong, id } of places.sort((x, y) => y.start - x.start)) {
    if (end > limit) throw new Error(`${name} overlaps another fault`);
    limit = start;
    const right = source.slice(start, end);
    const either = right.endsWith(';')
      ? `{ if (${id}) { ${wrong} } else { ${right} } }`
      : `(${id} ? (${wrong}) : (${right}))`;
    source = source.slice(0, start) + either + source.slice(end);
  }
  const headers = isNative(file) ? ['#include <cstdlib>', '#include <cstring>'] : [];
  return [...headers, ...places.map(({ declaration }) => declaration), source].join('\n');
}

function writeWithFaults(file, faults) {
  const source = withFaults(file, faults);
  if (isNative(file)) return writeFileSync(join(copy, file), source);
  const compilerOptions = { module: 'commonjs', target: 'es2022', esModuleInterop: true };
  const { outputText } = ts.transpileModule(source, { compilerOptions });
  writeFileSync(join(copy, file.replace(/^lib(.*)ts$/, 'dist$1js')), outputText);
}

/** A file and all of ours that it includes, however indirectly. */
function withIncluded(file, found = new Set()) {
  if (found.has(file)) return found;
  found.add(file);
  for (const [, name] of read(copy, file).matchAll(/^#include "(.*)"/gm)) {
    if (existsSync(join(copy, 'native', name))) withIncluded(`native/${name}`, found);
  }
  return found;
}

/** Whether a unit of compilation holds the file. */
function holds(unit, file) {
  if (file.startsWith('native/kernels/simd/')) return unit.endsWith(`simd/${SIMD_LEVEL}.cc`);
  return isNative(file) && withIncluded(unit).has(file);
}

/** Objects are kept under a hash of all that they were made from. */
async function compile(unit) {
  const args = [...FLAGS.split(' '), '-O1', '-w', '-Wno-psabi', '-Inative', unit];
  const { stdout } = await compiler('-E', '-P', ...args);
  const hash = createHash('sha256').update(stdout).digest('hex').slice(0, 16);
  const object = join(copy, 'objects', `${basename(unit, '.cc')}-${hash}.o`);
  mkdirSync(dirname(object), { recursive: true });
  if (!existsSync(object)) await compiler('-c', '-o', object, ...args);
  return object;
}

/** `inParallel(items, task)` gives each task's result. */
export async function plant(faults, inParallel) {
  for (const name of COPIED) {
    rmSync(join(copy, name), { recursive: true, force: true });
    cpSync(join(root, name), join(copy, name), { recursive: true });
  }
  const files = [...new Set(faults.map(({ file }) => file))];
  for (const file of files) {
    writeWithFaults(
      file,
      faults.filter((fault) => fault.file === file),
    );
  }

  const options = { cwd: copy, encoding: 'utf8' };
  const listing = execFileSync(process.execPath, ['native/sources.mjs', ...FOLDERS], options);
  const units = listing.trim().split('\n');
  const lost = files.find((file) => isNative(file) && !units.some((unit) => holds(unit, file)));
  if (lost) throw new Error(`no unit of compilation holds ${lost}`);
  const objects = await inParallel(units, (unit) =>
    files.some((file) => holds(unit, file))
      ? compile(unit)
      : join(root, 'build/Release/obj.target/blas_ec', unit.replace(/cc$/, 'o')),
  );
  const addon = join(copy, 'build/Release/blas_ec.node');
  mkdirSync(dirname(addon), { recursive: true });
  await compiler('-shared', '-pthread', '-Wl,-z,nodelete', '-o', addon, ...objects, '-ldl');
}
