// Installs the packages that the thorough tests and the benchmark compare against or work with: the real
// nblas, nlapack and vectorious, other array libraries, and the newest TypeScript. They are no
// dependency of the project, so they get a folder of their own.
// Usage: npm run install:peers; BLAS_EC_PEERS overrides the folder, build-peers.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { root, run } from './run.mjs';

const dependencies = {
  nblas: '2.1.13',
  nlapack: '2.0.9',
  vectorious: '6.1.14',
  '@stdlib/types': '0.5.1',
  '@tensorflow/tfjs-backend-cpu': '4.22.0',
  '@tensorflow/tfjs-core': '4.22.0',
  '@types/ndarray': '1.1.0',
  'apache-arrow': '21.2.0',
  ndarray: '1.1.1',
  typescript: '7.1.2',
};
const folder = resolve(root, process.env.BLAS_EC_PEERS ?? 'build-peers');
const manifest = JSON.stringify({ private: true, dependencies });
const stamp = join(folder, '.stamp');

/**
 * Builds an addon with its own flags but as one translation unit: nearly all of its two minutes
 * goes on parsing V8's headers again for each of its small files.
 */
function buildInOnePiece(name) {
  const cwd = join(folder, 'node_modules', name);
  const gyp = readFileSync(join(cwd, 'binding.gyp'), 'utf8');
  const [list] = gyp.match(/"sources": \[[^\]]*\]/);
  const includes = [...list.matchAll(/^\s*("\S+\.cc")/gm)].map(([, file]) => `#include ${file}\n`);
  writeFileSync(join(cwd, 'all.cc'), includes.join(''));
  writeFileSync(join(cwd, 'binding.gyp'), gyp.replace(list, '"sources": ["all.cc"]'));
  run('node-gyp', ['rebuild', '--loglevel=error'], { cwd, env: { CXXFLAGS: '-w' } });
}

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== manifest) {
  rmSync(join(folder, 'node_modules'), { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), manifest);
  run('npm', ['install', '--ignore-scripts', '--no-package-lock', '--no-audit'], { cwd: folder });
  buildInOnePiece('nblas');
  buildInOnePiece('nlapack');
  writeFileSync(stamp, manifest);
}
