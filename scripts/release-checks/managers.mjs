// Installs with each package manager at its defaults, by the commands of docs/install.md.
import assert from 'node:assert/strict';
import { mkdirSync, symlinkSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root } from '../run.mjs';
import { scratch } from '../tasks.mjs';
import { Application, tarball } from './application.mjs';
import { program } from './programs.mjs';
import { serveGit } from './serve-git.mjs';

const MANAGERS = {
  npm: {
    add: 'npm install',
    addFromGit: (url) => [
      `npm install --allow-git=root git+${url}`,
      'node node_modules/blas-ec/scripts/install.mjs',
    ],
    runtime: ['node'],
  },
  pnpm: {
    add: 'pnpm add',
    addFromGit: (url) => [`pnpm add --allow-build=blas-ec@git+${url} git+${url}`],
    runtime: ['node'],
  },
  yarn: {
    add: 'yarn add',
    addFromGit: (url) => [
      `yarn config set approvedGitRepositories ${url}`,
      'npm pkg set dependenciesMeta.blas-ec.built=true --json',
      `yarn add blas-ec@git+${url}`,
    ],
    runtime: ['yarn', 'node'],
  },
  bun: {
    add: 'bun add',
    addFromGit: (url) => [`bun add --trust git+${url}`],
    runtime: ['bun'],
  },
};

export const MANAGER_NAMES = Object.keys(MANAGERS);

/** Its PATH has the pinned managers, and the Node.js that npm 12 needs. */
function applicationWithManagers(name) {
  const home = join(scratch, `${name}-home`);
  const links = join(home, 'bin');
  mkdirSync(links, { recursive: true });
  symlinkSync(program('node24'), join(links, 'node'));
  for (const manager of MANAGER_NAMES) symlinkSync(program(manager), join(links, manager));

  const application = new Application(name, undefined, {
    // These would remember an earlier tarball of the same name.
    XDG_DATA_HOME: home,
    YARN_GLOBAL_FOLDER: join(home, 'yarn'),
    BUN_INSTALL_CACHE_DIR: join(home, 'bun'),
    YARN_ENABLE_TELEMETRY: '0',
    // This Node.js's headers spare node-gyp a download, and let ccache know the files again.
    npm_config_nodedir: join(process.execPath, '../..'),
  });
  application.env.PATH = [links, application.env.PATH].join(delimiter);
  return application;
}

export async function checkTarballWith(manager) {
  const { add, runtime } = MANAGERS[manager];
  const application = applicationWithManagers(`tarball-${manager}`);
  const output = await application.run([...add.split(' '), tarball()]);
  assert.doesNotMatch(output, /scripts|postinstall|must be built|node-gyp@/i);
  await application.run([...runtime, 'by-manager.mjs']);
}

/** What is installed is the last commit, not the working tree. */
export async function checkGitWith(manager) {
  const { addFromGit, runtime } = MANAGERS[manager];
  const application = applicationWithManagers(`git-${manager}`);
  for (const command of addFromGit(await serveGit(root))) await application.run(command.split(' '));
  await application.run([...runtime, 'from-source.cjs']);
}

/** The npm that comes with this Node.js needs no permission. */
export async function checkGitWithOlderNpm() {
  const application = new Application('git-older-npm');
  await application.install(`git+${await serveGit(root)}`);
  await application.node('from-source.cjs');
}
