// A release with no addon for this machine runs on WebAssembly, until its addon is compiled.
import assert from 'node:assert/strict';
import { cpSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../run.mjs';
import { withRelease } from './application.mjs';

const COMPILE = [process.execPath, 'node_modules/blas-ec/scripts/install.mjs'];

function assertOneWarning(output) {
  const warnings = output.match(/^\(node:\d+\) .*/gm) ?? [];
  assert.equal(warnings.length, 1, output);
  assert.match(warnings[0], /BLAS_EC_NO_ADDON/);
}

export async function checkFallback() {
  const application = await withRelease('fallback');
  for (const folder of ['prebuilds', 'vendor']) {
    rmSync(join(application.package, folder), { recursive: true });
  }

  cpSync(join(root, 'examples/tour.mjs'), join(application.folder, 'tour.mjs'));
  const tour = await application.node('tour.mjs');
  assertOneWarning(tour);
  assert.match(tour, /gives x = \[ 1, 1 \]/);
  assert(tour.includes('blas-ec/scripts/install.mjs'), `no command mends it:\n${tour}`);
  const doctor = await application.run(['node_modules/.bin/blas-ec', 'doctor']);
  assertOneWarning(doctor);
  assert.match(doctor, /^back end +builtin/m);

  // With no compiler the command fails, but an install that runs it does not.
  const noCompiler = { CXX: 'false' };
  await assert.rejects(application.run(COMPILE, noCompiler), /gyp ERR/);
  const installing = await application.run(COMPILE, {
    ...noCompiler,
    npm_lifecycle_event: 'install',
  });
  assert.match(installing, /will run on WebAssembly/);

  await application.run(COMPILE);
  assert(!existsSync(join(application.package, 'binding.gyp')));
  assert.equal(await application.node('from-source.cjs'), '');
}
