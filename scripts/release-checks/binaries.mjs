// Reads what each binary of an installed release offers, and what it asks of its system.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PREBUILDS } from '../prebuilds.mjs';
import { outputOf } from '../tasks.mjs';
import { assertSigned } from './mach-o.mjs';
import { nodeApiFunctions } from './node-api.mjs';

/** What docs/install.md says that the binaries need. */
const NEWEST_GLIBC = 34;
const OLDEST_MACOS = '11.0';

const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

/** On macOS zig also exports the file's own header, and the weak operators new and delete. */
const ZIG_EXPORTS = /^(__dso_handle$|_mh_dylib_header$|_Z(nw|na|dl|da))/;

const captures = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

async function symbolsOf(file, ...options) {
  const listing = await outputOf(['llvm-nm', '--just-symbol-name', ...options, file]);
  return listing.trim().split('\n').sort();
}

const beyondNodeApi = (names) => names.filter((name) => !nodeApiFunctions.includes(name));

async function checkGlibcNeeds(file) {
  const needs = await outputOf(['readelf', '--dynamic', '--version-info', file]);
  assert.doesNotMatch(needs, /libstdc\+\+|GLIBCXX/, `${file} needs libstdc++`);
  const tooNew = captures(needs, /GLIBC_2\.(\d+)/g).filter((minor) => Number(minor) > NEWEST_GLIBC);
  assert.deepEqual(tooNew, [], `${file} needs a newer glibc`);
}

/** Gives the libraries that it needs. */
async function checkElfAddon(file) {
  assert.deepEqual(await symbolsOf(file, '--dynamic', '--defined-only'), ENTRY_POINTS);
  const dynamic = await outputOf(['readelf', '--dynamic', file]);
  assert.match(dynamic, /NODELETE/, `${file} can be unloaded`);
  return captures(dynamic, /\(NEEDED\).*\[(.*)\]/g);
}

async function checkGlibcAddon(file) {
  await checkElfAddon(file);
  await checkGlibcNeeds(file);
}

/** Its imports are tested by loading it, in a host that has only musl and Node-API. */
async function checkMuslAddon(file) {
  assert.deepEqual(await checkElfAddon(file), ['libc.so']);
}

async function checkMacOsAddon(file, target) {
  const commands = await outputOf(['llvm-objdump', '--macho', '--private-headers', file]);
  assert.match(commands, target === 'darwin-arm64' ? /MH_MAGIC_64 +ARM64/ : /MH_MAGIC_64 +X86_64/);
  assert.deepEqual(captures(commands, /minos (\S+)/g), [OLDEST_MACOS]);
  const libraries = captures(commands, /LC_LOAD_\w*DYLIB\n.*\n +name (\S+)/g);
  assert.deepEqual(libraries, ['/usr/lib/libSystem.B.dylib']);

  const exported = await outputOf(['llvm-objdump', '--macho', '--exports-trie', file]);
  const names = captures(exported, /^0x\w+ +_(\S+)/gm).filter((name) => !ZIG_EXPORTS.test(name));
  assert.deepEqual(names.sort(), ENTRY_POINTS);
  // The linker leaves whatever libSystem lacks to be looked up as the addon loads.
  const imported = await outputOf(['llvm-nm', '-m', '--undefined-only', file]);
  const lookedUp = captures(imported, /external _(\S+)(?! \(from libSystem\))(?: |$)/gm);
  assert(lookedUp.includes('napi_create_function'), imported);
  assert.deepEqual(beyondNodeApi(lookedUp), []);

  if (target !== 'darwin-arm64') return;
  const signature = /LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)\n +datasize (\d+)/.exec(commands);
  assert(signature, `${file} is not signed`);
  assertSigned(readFileSync(file), Number(signature[1]), Number(signature[2]));
}

async function checkWindowsAddon(file) {
  const tables = await outputOf(['llvm-readobj', '--coff-imports', '--coff-exports', file]);
  assert.deepEqual(captures(tables, /Import \{\n +Name: (\S+)/g), ['KERNEL32.dll', 'msvcrt.dll']);
  assert.deepEqual(captures(tables, /Ordinal: \d+\n +Name: (\S+)/g), ENTRY_POINTS);
}

function checkerOf(target) {
  if (target.startsWith('darwin')) return checkMacOsAddon;
  if (target.startsWith('win32')) return checkWindowsAddon;
  return target.endsWith('musl') ? checkMuslAddon : checkGlibcAddon;
}

export async function checkBinaries(folder) {
  for (const [target, path] of Object.entries(PREBUILDS)) {
    await checkerOf(target)(join(folder, path), target);
  }
  for (const path of readdirSync(join(folder, 'vendor'), { recursive: true })) {
    if (/\.so\.\d+$/.test(path)) await checkGlibcNeeds(join(folder, 'vendor', path));
  }
}
