// Loads the musl addons under Debian's musl, in test/install/musl's stand-in for Node.js. They must
// find the right vector instructions, and give this machine's bits.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PREBUILDS } from '../prebuilds.mjs';
import { root } from '../run.mjs';
import { nodeApiFunctions } from './node-api.mjs';

const SOURCES = join(root, 'test/install/musl');
const COMPILERS = { x64: 'x86_64-linux-musl-gcc', arm64: 'aarch64-linux-musl-gcc' };

/** Gives the command that runs the host on this processor's addon. */
async function buildHost(application, processor) {
  const sources = readdirSync(SOURCES).filter((file) => file.endsWith('.c'));
  const written = readFileSync(join(SOURCES, 'node-api.c'), 'utf8');
  const missing = nodeApiFunctions.filter((name) => !written.includes(` ${name}(`));
  const host = `./host-${processor}`;
  await application.run([
    COMPILERS[processor],
    ...['-rdynamic', '-o', host],
    ...sources.map((file) => join(SOURCES, file)),
    ...missing.map((name) => `-Wl,--defsym=${name}=not_in_this_host`),
  ]);
  const addon = join(application.package, PREBUILDS[`linux-${processor}-musl`]);
  return [host, addon, join(application.package, `vendor/linux-${processor}`)];
}

async function runInHost(application, name, command) {
  await application.node('musl/bridge.cjs', `musl-${name}.json`, ...command);
  return application.readJson(`musl-${name}.json`);
}

export function muslChecks(application, digests) {
  return {
    async 'musl on x86-64'() {
      const host = await buildHost(application, 'x64');
      const here = await application.node('--print', "require('blas-ec').getSimdLevel()");
      assert.deepEqual(await runInHost(application, 'x64', host), { level: here.trim(), digests });
      // The first processor of the kind would fault on any instruction beyond the baseline.
      const oldest = ['qemu-x86_64', '-cpu', 'Opteron_G1', ...host];
      assert.equal((await runInHost(application, 'oldest', oldest)).level, 'baseline');
    },
    async 'musl on Arm'() {
      const host = [
        'qemu-aarch64',
        '-cpu',
        'cortex-a53',
        ...(await buildHost(application, 'arm64')),
      ];
      assert.deepEqual(await runInHost(application, 'arm64', host), { level: 'neon', digests });
    },
  };
}
