// Writes release/blas-ec-nblas-VERSION.tgz and its twin for nlapack: the packages that an
// application names in npm's "overrides". Usage: npm run pack:overrides
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, run } from './run.mjs';

const { version, license, engines, repository } = JSON.parse(
  readFileSync(join(root, 'package.json'), 'utf8'),
);

for (const replaced of ['nblas', 'nlapack']) {
  const name = `blas-ec-${replaced}`;
  const description = `Stands in for ${replaced} through npm overrides, and forwards to blas-ec`;
  // A peer, so that the application's contexts and back end are those of these calls too.
  const peerDependencies = { 'blas-ec': `^${version}` };
  const entry = { type: 'commonjs', main: 'index.js', types: 'index.d.ts' };
  const manifest = {
    name,
    version,
    description,
    license,
    engines,
    repository,
    ...entry,
    peerDependencies,
  };
  const files = {
    'package.json': JSON.stringify(manifest, null, 2),
    'index.js': `module.exports = require('blas-ec/${replaced}');`,
    'index.d.ts': `export * from 'blas-ec/${replaced}';`,
    'README.md': `# ${name}\n\n${description}. See docs/migration.md in that project.`,
  };

  const folder = join(root, 'release', name);
  mkdirSync(folder, { recursive: true });
  for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), `${text}\n`);
  copyFileSync(join(root, 'LICENSE'), join(folder, 'LICENSE'));
  run('npm', ['pack', '--pack-destination=..', '--loglevel=error'], { cwd: folder });
  rmSync(folder, { recursive: true });
}
