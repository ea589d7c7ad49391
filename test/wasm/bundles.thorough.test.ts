// An application that has installed blas-ec, through each bundler with nothing but its files named.
import * as esbuild from 'esbuild';
import { cpSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as vite from 'vite';
import { beforeAll, describe, expect, it } from 'vitest';
import webpack from 'webpack';
import { root, runNode } from '../support/child';
import { describeIf, INSTALL } from '../support/requirements';
import { scratchFolder } from '../support/scratch';
import { describeWithWasm } from '../support/wasm';
import { check } from './app/checks.mjs';
import { CHROMIUM, useBrowser } from './browser';

// The bundles lie where they cannot find the package.
const { folder: app } = scratchFolder();
const { file: output } = scratchFolder();

async function runWebpack(options) {
  const stats = await promisify(webpack)({ mode: 'production', context: app, ...options });
  const { errors, warnings } = stats.toJson({ all: false, errors: true, warnings: true });
  const complaints = [...errors, ...warnings].map(({ message }) => message);
  expect(complaints.filter((text) => !/size limit|performance recommendations/.test(text))).toEqual(
    [],
  );
}

async function runEsbuild(options) {
  const { warnings } = await esbuild.build({ absWorkingDir: app, bundle: true, ...options });
  expect(warnings).toEqual([]);
}

/** Each builds the page, and a script that prints, which it names. */
const BUNDLERS = {
  async esbuild(outdir) {
    const entryPoints = ['page.mjs', 'worker.mjs', 'print.mjs'];
    await runEsbuild({ entryPoints, outdir, format: 'esm', outExtension: { '.js': '.mjs' } });
    cpSync(join(app, 'index.html'), join(outdir, 'index.html'));
    return 'print.mjs';
  },
  async webpack(path) {
    await runWebpack({ entry: { page: './page.mjs', print: './print.mjs' }, output: { path } });
    writeFileSync(
      join(path, 'index.html'),
      '<meta charset="utf-8"><script src="page.js"></script>',
    );
    return 'print.js';
  },
  async vite(outDir) {
    const common = { root: app, logLevel: 'error' };
    await vite.build({ ...common, build: { outDir } });
    const lib = { entry: 'print.mjs', formats: ['es'], fileName: () => 'print.mjs' };
    await vite.build({ ...common, build: { outDir, lib, emptyOutDir: false } });
    return 'print.mjs';
  },
};

function outputOf(script) {
  const { status, stdout, stderr } = runNode([script], { env: { BLAS_EC_ENGINE: undefined } });
  expect(status, stderr).toBe(0);
  return { value: JSON.parse(stdout), stderr };
}

describeWithWasm('a bundle', () => {
  let expected;
  beforeAll(async () => {
    cpSync(join(import.meta.dirname, 'app'), app, { recursive: true });
    const installed = join(app, 'node_modules/blas-ec');
    for (const name of ['package.json', 'dist']) {
      cpSync(join(root, name), join(installed, name), { recursive: true });
    }
    symlinkSync(join(root, 'node_modules'), join(installed, 'node_modules'));
    expected = await check();
    expect(expected).toMatchObject({ engine: 'wasm', product: [7, 10, 15, 22], reports: [-3] });
    expect(expected.overflow).toContain('Inf at row 2, column 2');
  });

  describeIf(CHROMIUM, 'of blas-ec/portable', INSTALL, () => {
    const visit = useBrowser();

    describe.each(Object.keys(BUNDLERS))('by %s', (name) => {
      let script;
      beforeAll(async () => void (script = await BUNDLERS[name](output(name))));

      it('runs in Node.js', () => {
        expect(outputOf(join(output(name), script))).toEqual({ value: expected, stderr: '' });
      });

      it('runs in Chromium, on the page and in a worker, with the same bits', () =>
        visit(output(name), 'index.html', async (page) => {
          expect(await page.evaluate('results')).toEqual([expected, expected, true, 120]);
        }));
    });
  });

  it.each([
    [
      'esbuild',
      (outfile) => runEsbuild({ entryPoints: ['server.cjs'], platform: 'node', outfile }),
    ],
    [
      'webpack',
      (file) => {
        const place = { path: join(file, '..'), filename: 'server.js' };
        return runWebpack({ entry: './server.cjs', target: 'node', mode: 'none', output: place });
      },
    ],
  ])(
    'of blas-ec for a server, by %s, runs on WebAssembly and says how to get more',
    async (name, bundle) => {
      const script = output(`${name}-server/server.js`);
      await bundle(script);
      const { value, stderr } = outputOf(script);
      expect(value).toEqual(['wasm', [3], expect.stringMatching(/^blas-ec\/promises.*external/)]);
      expect(stderr).toMatch(/BLAS_EC_NO_ADDON[^]*has been bundled[^]*external/);
    },
  );
});
