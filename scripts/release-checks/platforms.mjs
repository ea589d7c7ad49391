// Runs the short check on an installed release: on other runtimes, on aarch64 under qemu, and on
// Windows under Wine. All must give this machine's bits.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../run.mjs';
import { program } from './programs.mjs';

/** Gives the hashes of the results. */
export async function shortCheck(application, name, command, { env, library = [] } = {}) {
  await application.run([...command, 'short-check.cjs', `${name}.json`, ...library], env);
  return application.readJson(`${name}.json`).digests;
}

async function underWine(application) {
  const env = {
    WINEPREFIX: join(application.folder, 'wine'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree,mshtml=',
  };
  const mock = ['-shared', '-static', '-o', 'mock.dll', join(root, 'test/backend/mock-blas.c')];
  await application.run(['x86_64-w64-mingw32-gcc-posix', ...mock]);
  await application.run(['wine', 'winecfg', '-v', 'win10'], env);
  // In Electron too the host is not called node.exe.
  cpSync(program('nodeForWindows'), join(application.folder, 'renamed.exe'));
  try {
    const options = { env, library: ['./mock.dll'] };
    return await shortCheck(application, 'windows', ['wine', './renamed.exe'], options);
  } finally {
    await application.run(['wineserver', '-w'], env);
  }
}

/** Emulation takes the longest, so it comes first. */
export function platformChecks(application, expected) {
  const on = async (name, ...command) => {
    assert.deepEqual(await shortCheck(application, name, command), expected);
  };
  return {
    'Linux on Arm': () => on('arm64', 'qemu-aarch64', program('nodeForArm')),
    Windows: async () => assert.deepEqual(await underWine(application), expected),
    'Node.js 22': () => on('node22', program('node22')),
    'Node.js 24': () => on('node24', program('node24')),
    Bun: () => on('bun', program('bun')),
  };
}
