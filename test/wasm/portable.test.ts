// blas-ec/portable, against blas-ec, and in a runtime that has only the language.
import * as ec from 'blas-ec';
import * as portable from 'blas-ec/portable';
import { buildSync } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { evaluate, root } from '../support/child';
import { describeWithWasm } from '../support/wasm';

const bundled = (contents, options = {}) =>
  buildSync({ stdin: { contents, resolveDir: root }, bundle: true, write: false, ...options })
    .outputFiles[0].text;

it('has all of blas-ec but the files', () => {
  const missing = Object.keys(ec).filter((name) => !(name in portable));
  expect(missing.sort()).toEqual(['readMatrix', 'writeMatrix']);
});

it('is one instance by import and by require', () => {
  expect(createRequire(import.meta.url)('blas-ec/portable').LinalgError).toBe(portable.LinalgError);
});

it('imports nothing but its own files', () => {
  const folder = join(root, 'dist/bundles');
  const texts = readdirSync(folder).map((name) => readFileSync(join(folder, name), 'utf8'));
  const imports = texts.flatMap((text) => [
    ...text.matchAll(/(?:\brequire\(|^\}? ?(?:import|from) )"(.*?)"/gm),
  ]);
  expect(imports.length).toBeGreaterThan(20);
  expect(imports.map(([, path]) => path).filter((path) => !path.startsWith('./chunk-'))).toEqual(
    [],
  );
});

describe('parseMatrix gives what it does in Node.js, for', () => {
  const table = 'größe;b\r\n1,5;2\r\n3;4e1\r\n';
  const long = '1,2\n'.repeat(50_000);
  const zipped = gzipSync(long);
  const stored = (length) => gzipSync('1\n'.repeat(length / 2), { level: 0 });
  const damaged = (at) => zipped.map((byte, k) => (k === at ? byte ^ 1 : byte));
  const outcomeOf = ({ parseMatrix }, content) => {
    try {
      return { ...parseMatrix(content) };
    } catch ({ name, message }) {
      return { name, message };
    }
  };

  it.each([
    ['text', table, true],
    ['UTF-16', Buffer.from(`\ufeff${table}`, 'utf16le'), true],
    ['Latin-1', Buffer.from(table, 'latin1'), true],
    ['Matrix Market', ec.formatMatrix([[1, 2]]), true],
    ['.npy', ec.formatMatrix([[1, { re: 2, im: 3 }]], { format: 'npy' }), true],
    ["Octave's text", '# name: a\n# type: matrix\n# rows: 1\n# columns: 2\n 1 2\n', true],
    ['gzip', zipped, true],
    ['gzip with padding', Buffer.concat([zipped, Buffer.alloc(20_000)]), true],
    // A stored member takes 23 bytes besides its content, and an empty one 20.
    [
      'a gzip member that starts where a piece does',
      Buffer.concat([stored(8146), stored(0), zipped]),
      true,
    ],
    ['gzip that is cut short', zipped.subarray(0, -3), false],
    ['gzip with a wrong checksum', damaged(zipped.length - 6), false],
    ['gzip with something after it', Buffer.concat([zipped, Buffer.from('more')]), false],
    ['a zero byte', '1,2\n3,\0', false],
    ['a number', 7, false],
  ])('%s', (_, content, isGood) => {
    const expected = outcomeOf(ec, content);
    expect('data' in expected).toBe(isGood);
    expect(outcomeOf(portable, content)).toEqual(expected);
  });
});

describeWithWasm('with WebAssembly, blas-ec/portable', () => {
  it('takes at most 1 MB after gzip, with every entry point', () => {
    const entries = ['portable', 'portable/blas', 'portable/lapack', 'cblas', 'nblas', 'nlapack'];
    const source = entries.map((entry, i) => `export * as e${i} from 'blas-ec/${entry}';`);
    const { length } = gzipSync(bundled(source.join(''), { minify: true, format: 'esm' }));
    expect(length).toBeGreaterThan(300_000);
    expect(length).toBeLessThan(1_000_000);
  });

  it('runs with nothing of Node.js, keeps contexts, and warns on the console', () => {
    const source = `import * as ec from 'blas-ec/portable';
      const { onReport, reports } = ec.createCollector();
      const context = ec.createContext({ onReport });
      const doubtful = () => ec.solve([[1, 1], [1, 1 + 2e-16]], [1, 2]);
      ec.withContext(context, doubtful);
      doubtful();
      try { ec.transpose([[1, [2, 'x']]]); } catch ({ message }) { console.log(message); }
      console.log(reports.length, ec.currentContext());`;
    const lines = [];
    const print = (...words) => lines.push(words.map(String).join(' '));
    runInNewContext(bundled(source), {
      TextDecoder,
      TextEncoder,
      console: { log: print, warn: print },
    });
    expect(lines).toEqual([
      expect.stringMatching(/^\[BLAS_EC_ILL_CONDITIONED\] LinalgWarning: solve/),
      expect.stringContaining("has [ 2, 'x' ] at row 1, column 2"),
      '1 undefined',
    ]);
  });

  it('follows a task past an await in Node.js', async () => {
    const context = portable.createContext();
    const task = async () => (await null) ?? portable.currentContext();
    expect(await portable.withContext(context, task)).toBe(context);
  });

  it('asks for init where a runtime cannot compile synchronously, and then works', () => {
    const [before, after] = evaluate(`
      WebAssembly.Module = function () { throw new RangeError('not on this thread'); };
      const { det, init } = require('blas-ec/portable');
      let before;
      try { det([[7]]); } catch ({ code, message }) { before = code + ' ' + message; }
      Promise.all([init(), init()]).then(() => console.log(JSON.stringify([before, det([[7]])])));`);
    expect(before).toMatch(/^ERR_BLAS_EC_LOAD .*not on this thread.*await init\(\)/);
    expect(after).toBe(7);
  });
});
