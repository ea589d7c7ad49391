// Every ```js block of the README and the docs is run as a program. A `// => text` comment must
// appear in what it prints, in order, white space aside; `…` in it stands for anything.
import { listBackends } from 'blas-ec';
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { application } from '../support/application';
import { root, runNode } from '../support/child';
import { hasPeers, INSTALL_PEERS, peerPath } from '../support/peers';
import { INSTALL } from '../support/requirements';
import { BUILD_WASM } from '../support/wasm';
import { PAGES } from './pages';

const PEERS = ['ndarray', 'apache-arrow', '@tensorflow/tfjs-core', '@tensorflow/tfjs-backend-cpu'];

const { file } = application({
  'ml-matrix': join(root, 'node_modules/ml-matrix'),
  ...Object.fromEntries(PEERS.map((name) => [name, peerPath(name)])),
});

const examples = PAGES.flatMap((page) => {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^ *```js\n(.*?)^ *```/gms)].map(({ 1: source, index }) => ({
    page,
    line: text.slice(0, index).split('\n').length,
    source,
  }));
});

/** An example sees no vendor, unless it names one. */
const vendorsOf = (source) =>
  [...source.matchAll(/setBackend\('(?!builtin)(\w+)'\)/g)].map(([, name]) => name);

const installed = listBackends().map(({ name }) => name);

const squeeze = (text) => text.replace(/\s/g, '');

function expectPromisedOutput(source, output) {
  let rest = squeeze(output);
  for (const [, promised] of source.matchAll(/\/\/ => (.*)/g)) {
    for (const piece of squeeze(promised).split('…')) {
      expect(rest, `'${promised}' in\n${output}`).toContain(piece);
      rest = rest.slice(rest.indexOf(piece) + piece.length);
    }
  }
}

it('finds examples to run', () => {
  expect(examples.length).toBeGreaterThan(5);
});

it.for(examples)('$page, line $line', ({ page, line, source }, { skip }) => {
  const vendors = vendorsOf(source);
  skip(
    vendors.some((name) => !installed.includes(name)),
    INSTALL,
  );
  skip(!hasPeers && PEERS.some((name) => source.includes(`'${name}'`)), INSTALL_PEERS);
  const name = `${basename(page)}-${line}/app.${/^import /m.test(source) ? 'mjs' : 'cjs'}`;
  const program = file(name, source);
  const [, setting, value] = /^\/\/ Run with (\w+)=(\S+)/m.exec(source) ?? [];
  const { status, stdout, stderr } = runNode([program], {
    cwd: dirname(program),
    env: {
      FORCE_COLOR: '0',
      ...(vendors.length === 0 && { BLAS_EC_LIBRARY_PATH: '' }),
      ...(setting && { [setting]: value }),
    },
  });
  skip(stderr.includes('without its WebAssembly module'), BUILD_WASM);
  expect(status, stderr).toBe(0);
  expectPromisedOutput(source, stdout + stderr);
});
