// npm's install step: uses the prebuilt addon if it loads here, and otherwise compiles one.
import { existsSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { refuseToCompileOnWindows, root, run } from './run.mjs';

// For a git URL npm installs twice: in a clone, only to pack it, and then the package it packed.
const { _PACOTE_NO_PREPARE_: preparing, npm_config_local_prefix: project } = process.env;
const onlyPacking = preparing && project && realpathSync(project) === realpathSync(root);

if (!onlyPacking && !existsSync(join(root, 'prebuilds', `${process.platform}-${process.arch}`))) {
  refuseToCompileOnWindows();
}
if (!onlyPacking && process.platform !== 'win32')
  run('node-gyp-build', [], { env: { JOBS: process.env.JOBS ?? 'max' } });
