// Installs the package as users would, outside the checkout, and runs test/install's programs with
// the system's BLAS out of reach. The addon is compiled twice, from the cache if ccache is on PATH.
// Usage: npm run check:install [-- release | platforms | overrides | git]; with no argument, all.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { checkPlatforms } from './check-platforms.mjs';
import { root, run } from './run.mjs';

const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const tarball = (name) => join(root, 'release', `${name}-${version}.tgz`);
const scratch = mkdtempSync(join(tmpdir(), 'blas-ec-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

function checkApplication(name, manifest, installOptions, programs) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  cpSync(join(root, 'test/install'), cwd, { recursive: true });
  writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest));

  // `npm run` exports the checkout's own location, which must not reach the application.
  const env = { npm_config_local_prefix: undefined, BLAS_EC_BACKEND: undefined };
  run('npm', ['install', '--no-audit', '--no-fund', ...installOptions], { cwd, env });
  for (const program of programs) {
    run(process.execPath, [program], { cwd, env: { ...env, BLAS_EC_LIBRARY_PATH: '' } });
    console.log(`${name}: ${program} passed`);
  }
  return cwd;
}

const checks = {
  release() {
    run('npm', ['run', 'pack:release']);
    run('publint', ['--strict', tarball('blas-ec')]);
    run('attw', [tarball('blas-ec'), '--format=table-flipped']);
    const dependencies = { 'blas-ec': `file:${tarball('blas-ec')}` };
    const programs = ['by-import.mjs', 'by-require.cjs', 'by-command.cjs'];
    checkApplication('release', { dependencies }, ['--ignore-scripts'], programs);
  },

  platforms() {
    const dependencies = { 'blas-ec': `file:${tarball('blas-ec')}` };
    return checkPlatforms(
      checkApplication('platforms', { dependencies }, ['--ignore-scripts'], []),
    );
  },

  /** Install scripts run here, but with the prebuilt addon they must not reach for a compiler. */
  overrides() {
    const dependencies = {
      'blas-ec': `file:${tarball('blas-ec')}`,
      nblas: `file:${tarball('blas-ec-nblas')}`,
      nlapack: `file:${tarball('blas-ec-nlapack')}`,
      vectorious: '6.1.14',
    };
    const overrides = { nblas: '$nblas', nlapack: '$nlapack' };
    checkApplication('overrides', { dependencies, overrides }, [], ['vectorious.cjs']);
  },

  /** What is installed is the last commit, not the working tree. */
  git() {
    const dependencies = { 'blas-ec': `git+${pathToFileURL(root)}` };
    checkApplication('git', { dependencies }, [], ['from-source.cjs']);
  },
};

const wanted = process.argv.slice(2);
for (const name of wanted.length > 0 ? wanted : Object.keys(checks)) {
  if (!Object.hasOwn(checks, name)) throw new Error(`there is no check named ${name}`);
  await checks[name]();
}
