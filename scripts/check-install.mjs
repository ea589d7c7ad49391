// Installs the package as users would, outside the checkout, and runs test/install's programs.
// docs/install.md lists the checks. Usage: npm run check:install [-- CHECK...]
import { Application, tarball, withRelease } from './release-checks/application.mjs';
import { checkBinaries } from './release-checks/binaries.mjs';
import { checkFallback } from './release-checks/fallback.mjs';
import {
  checkGitWith,
  checkGitWithOlderNpm,
  checkTarballWith,
  MANAGER_NAMES,
} from './release-checks/managers.mjs';
import { muslChecks } from './release-checks/musl.mjs';
import { platformChecks, shortCheck } from './release-checks/platforms.mjs';
import { root, run } from './run.mjs';
import { outputOf, runTasks } from './tasks.mjs';

async function checkEntryPoints() {
  const tool = (name, ...args) => outputOf([`node_modules/.bin/${name}`, ...args], { cwd: root });
  await tool('publint', '--strict', tarball());
  await tool('attw', tarball(), '--format=table-flipped');
  const application = await withRelease('release');
  for (const program of [
    'by-import.mjs',
    'by-require.cjs',
    'by-command.cjs',
    'in-worker-only.cjs',
  ]) {
    await application.node(program);
  }
}

async function checkOverrides() {
  const dependencies = {
    'blas-ec': `file:${tarball()}`,
    nblas: `file:${tarball('blas-ec-nblas')}`,
    nlapack: `file:${tarball('blas-ec-nlapack')}`,
    vectorious: '6.1.14',
  };
  const overrides = { nblas: '$nblas', nlapack: '$nlapack' };
  const application = new Application('overrides', { dependencies, overrides });
  await application.install();
  await application.node('vectorious.cjs');
}

function forManagers(source, managers, check) {
  return Object.fromEntries(managers.map((name) => [`${source} by ${name}`, () => check(name)]));
}

/** Each gives its tasks. The longest come first, so that no core is left alone with one. */
const CHECKS = {
  git: () => forManagers('git', ['npm'], checkGitWith),
  async platforms() {
    const application = await withRelease('platforms');
    const digests = await shortCheck(application, 'here', [process.execPath]);
    return {
      ...platformChecks(application, digests),
      ...muslChecks(application, digests),
      binaries: () => checkBinaries(application.package),
    };
  },
  fallback: () => ({ fallback: checkFallback }),
  release: () => ({ 'entry points': checkEntryPoints }),
  overrides: () => ({ overrides: checkOverrides }),
  managers: () => forManagers('tarball', MANAGER_NAMES, checkTarballWith),
};

const ON_REQUEST = {
  'git-others': () => ({
    ...forManagers('git', ['pnpm', 'yarn', 'bun'], checkGitWith),
    'git by an older npm': checkGitWithOlderNpm,
  }),
};

const named = process.argv.slice(2);
const wanted = named.length > 0 ? named : Object.keys(CHECKS);
const known = { ...CHECKS, ...ON_REQUEST };
const unknown = wanted.find((name) => !Object.hasOwn(known, name));
if (unknown) throw new Error(`there is no check named ${unknown}`);

if (wanted.includes('release')) run('npm', ['run', 'pack:release']);
const tasks = {};
for (const name of wanted) Object.assign(tasks, await known[name]());
await runTasks(tasks);
