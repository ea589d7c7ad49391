// Writes dist/bundles: the compiled library with nothing of Node.js in it, as ES modules for bundlers
// and browsers, and as CommonJS for Node.js. A module X.portable takes the place of the module X.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build, transform } from 'esbuild';
import { root } from './run.mjs';

const ENTRIES = {
  index: 'portable/index',
  blas: 'generated/blas',
  cblas: 'generated/cblas',
  lapack: 'generated/lapack',
  nblas: 'generated/nblas',
  nlapack: 'generated/nlapack',
  testing: 'testing',
};

/** The packages that end up inside, whose licences go with them. */
const INCLUDED = ['base64-js', 'buffer', 'ieee754', 'pako'];

const dist = join(root, 'dist');
const outdir = join(dist, 'bundles');

const options = {
  absWorkingDir: root,
  bundle: true,
  // This refuses any import from Node.js.
  platform: 'browser',
  target: 'es2022',
  inject: ['virtual:buffer'],
  legalComments: 'none',
  write: false,
  logLevel: 'error',
};

/** `sources` has the text of each module that is not a file. */
const portably = (sources) => ({
  name: 'portable',
  setup(builder) {
    const all = { ...sources, buffer: "export { Buffer } from 'buffer';" };
    builder.onResolve({ filter: /^virtual:/ }, ({ path }) => ({
      path: path.slice('virtual:'.length),
      namespace: 'entry',
    }));
    builder.onLoad({ filter: /./, namespace: 'entry' }, ({ path }) => ({
      contents: all[path],
      resolveDir: dist,
    }));
    builder.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const stem = join(resolveDir, path);
      const twin = [`${stem}.portable.js`, join(stem, 'index.portable.js')].find(existsSync);
      return twin && { path: twin };
    });
    // Its ES module lets the compressor be left out.
    builder.onResolve({ filter: /^pako$/, namespace: 'file' }, () => ({
      path: 'pako',
      namespace: 'entry',
    }));
    all.pako = `export { inflate, ZStream, zlibInflate, zlibInflateInit2, zlibInflateReset,
      Z_BUF_ERROR, Z_NO_FLUSH, Z_OK, Z_STREAM_END } from 'pako';`;
  },
});

/** Some entries make their exports in a loop, so only running them tells the names. */
async function exportedNames() {
  const lines = Object.entries(ENTRIES).map(
    ([name, path]) => `exports.${name} = require('./${path}');`,
  );
  const plugins = [portably({ all: lines.join('\n') })];
  const { outputFiles } = await build({
    ...options,
    plugins,
    entryPoints: ['virtual:all'],
    format: 'cjs',
  });
  const module = { exports: {} };
  new Function('module', 'exports', outputFiles[0].text)(module, module.exports);
  return Object.entries(module.exports).map(([name, entry]) => [name, Object.keys(entry)]);
}

function facadeOf([name, names]) {
  const source = `const entry = require('./${ENTRIES[name]}');
    export default entry;
    export const { ${names.join(', ')} } = entry;`;
  return [name, source];
}

/** The entries share their chunks, and so one engine and one set of contexts. */
async function chunksOf(facades, extension) {
  const { outputFiles } = await build({
    ...options,
    plugins: [portably(facades)],
    entryPoints: Object.keys(ENTRIES).map((name) => ({ in: `virtual:${name}`, out: name })),
    format: 'esm',
    splitting: true,
    outdir,
    outExtension: { '.js': extension },
  });
  return outputFiles;
}

function licences() {
  const { resolve } = createRequire(import.meta.url);
  const textOf = (name) =>
    readFileSync(join(resolve(`${name}/package.json`), '../LICENSE'), 'utf8');
  return INCLUDED.map((name) => `== ${name}\n\n${textOf(name)}`).join('\n');
}

const facades = Object.fromEntries((await exportedNames()).map(facadeOf));
rmSync(outdir, { recursive: true, force: true });
mkdirSync(outdir);
for (const { path, text } of await chunksOf(facades, '.mjs')) writeFileSync(path, text);
// esbuild splits only ES modules.
for (const { path, text } of await chunksOf(facades, '.js')) {
  const { code } = await transform(text, {
    format: 'cjs',
    platform: 'node',
    sourcefile: basename(path),
  });
  writeFileSync(path, code);
}
writeFileSync(join(outdir, 'LICENSES.txt'), licences());
