// Every ```js block of the README and the docs is run as a program. A `// => text` comment must
// appear in what it prints, in order, white space aside; `…` in it stands for anything.
import { getBackend, listBackends } from 'blas-ec';
import { mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { root, runNode } from '../support/child';
import { INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';
import { BUILD_WASM } from '../support/wasm';

const { file } = scratchFolder();

// Seen from an example, blas-ec and the development dependencies are installed packages.
mkdirSync(file('examples/node_modules'), { recursive: true });
symlinkSync(join(root, 'node_modules'), file('node_modules'));
symlinkSync(root, file('examples/node_modules/blas-ec'));

const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

const examples = pages.flatMap((page) => {
  const text = readFileSync(join(root, page), 'utf8');
  return [...text.matchAll(/^ *```js\n(.*?)^ *```/gms)].map(({ 1: source, index }) => ({
    page,
    line: text.slice(0, index).split('\n').length,
    source,
  }));
});

/** An example may name its back ends. Otherwise any LAPACK will do. */
function lacksLibraryFor(source) {
  const installed = listBackends().map(({ name }) => name);
  const named = [...source.matchAll(/setBackend\('(\w+)'\)/g)].map(([, name]) => name);
  return !getBackend().lapackPath || named.some((name) => !installed.includes(name));
}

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
  const folder = `examples/${basename(page)}-${line}`;
  mkdirSync(file(folder));
  const program = file(`${folder}/main.${/^import /m.test(source) ? 'mjs' : 'cjs'}`, source);
  const { status, stdout, stderr } = runNode([program], {
    cwd: file(folder),
    env: { FORCE_COLOR: '0' },
  });
  skip(stderr.includes('without its WebAssembly module'), BUILD_WASM);
  skip(stderr.includes('BackendError') && lacksLibraryFor(source), INSTALL);
  expect(status, stderr).toBe(0);
  expectPromisedOutput(source, stdout + stderr);
});
