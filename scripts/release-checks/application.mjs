// A user's project in an empty folder, with test/install's programs and the system's BLAS hidden.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from '../run.mjs';
import { outputOf, scratch } from '../tasks.mjs';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const tarball = (name = 'blas-ec') => join(root, 'release', `${name}-${version}.tgz`);

/** `npm run` exports the checkout's settings and tools, which must not reach an application. */
function usersEnvironment() {
  const ours = /^(npm_(?!config_(registry|userconfig|cache)$)|BLAS_EC_|INIT_CWD$|CI$)/;
  const unset = Object.keys(process.env).filter((name) => ours.test(name));
  const isTools = (folder) => /node_modules\/\.bin$|node-gyp-bin$/.test(folder);
  const folders = process.env.PATH.split(delimiter).filter((folder) => !isTools(folder));
  return {
    ...Object.fromEntries(unset.map((name) => [name, undefined])),
    PATH: folders.join(delimiter),
    BLAS_EC_LIBRARY_PATH: '',
  };
}

export class Application {
  constructor(name, manifest = {}, env = {}) {
    this.folder = join(scratch, name);
    this.package = join(this.folder, 'node_modules/blas-ec');
    this.env = { ...usersEnvironment(), ...env };
    cpSync(join(root, 'test/install'), this.folder, { recursive: true });
    writeFileSync(join(this.folder, 'package.json'), JSON.stringify(manifest));
  }

  /** Gives all that the command printed. */
  run(command, env = {}) {
    return outputOf(command, { cwd: this.folder, env: { ...this.env, ...env } });
  }

  node(...args) {
    return this.run([process.execPath, ...args]);
  }

  install(...args) {
    return this.run(['npm', 'install', '--no-audit', '--no-fund', ...args]);
  }

  readJson(file) {
    return JSON.parse(readFileSync(join(this.folder, file), 'utf8'));
  }
}

export async function withRelease(name) {
  const application = new Application(name);
  await application.install('--ignore-scripts', tarball());
  return application;
}
