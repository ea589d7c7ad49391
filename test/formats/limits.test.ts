// Small files that unzip to a great deal, and large files that are honest.
import { createWriteStream, writeFileSync } from 'node:fs';
import { finished } from 'node:stream/promises';
import { parseMatrix } from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../support/child';
import { scratchFolder } from '../support/scratch';
import { thorough } from '../support/tiers';
import { repeatedGzip } from './support';

const { file } = scratchFolder();

/** Reads in a child with a small heap. Gives the shape or the error, and the memory that it took. */
const readInChild = (path, options = {}, timeout = 60_000) =>
  evaluate(
    `const { readMatrix } = require('blas-ec');
    const before = process.memoryUsage.rss();
    let outcome;
    try { outcome = readMatrix(${JSON.stringify(path)}, ${JSON.stringify(options)}).shape; }
    catch (error) { outcome = error.name + ': ' + error.reason; }
    console.log(JSON.stringify([outcome, process.resourceUsage().maxRSS * 1024 - before]));`,
    { env: { NODE_OPTIONS: '--max-old-space-size=256' }, timeout },
  );

describe('a small gzip file', () => {
  const BANNER = '%%MatrixMarket matrix array real general\n';

  it.each([
    ['one line of zeros', '', '0,', 200, /longer than the limit of 128 MiB/],
    ['one endless number', BANNER, '1', 200, /longer than the limit/],
    ['titles', '', 'title\n', 100, /titles and headers are over the limit/],
    ['one endless header', '', 'a,', 30, /titles and headers are over the limit/],
    ['titles after the data', '1,2\n', 'title\n', 100, /holds 'title'/],
    ['blank lines', BANNER, '\n', 100, /hold no data/],
    ['comments', '1,2\n', '#\n', 100, /hold no data/],
    ['an open quote', '1,"', 'x\n', 100, /quote is left open/],
    ['2 GiB', '', '0,0\n', 2048, /unzipped, the file takes more than the limit/],
  ])('of %s is refused, in little memory', (_, head, unit, megabytes, reason) => {
    const path = file('bomb.gz', repeatedGzip(head, unit, megabytes));
    const [outcome, memory] = readInChild(path);
    expect(outcome).toMatch(new RegExp(`^FormatError: .*${reason.source}`));
    expect(memory).toBeLessThan(300 * 2 ** 20);
  });
});

describe('a table that is too large', () => {
  const TABLES = [
    ['zeros', '', '0,0\n', 2],
    ['one column', 'x\r', 'NaN\r', 1],
    ['quoted cells', 'a,b\r\n', '"0","0"\r\n', 2],
    ['labelled rows', ',a\n', 'é,1\n', 1],
    ['complex cells', '', '1i\t2i\n', 4],
    ['real cells that are to be complex', '', '1 2\n', 4, { complex: true }],
    ['gaps', 'a,b\n1,2\n', ',\n', 2, { missing: 'nan' }],
  ];

  // Only a reader that counts the rows ahead can know it before it meets the last, which is wrong.
  it.each(TABLES)(
    'of %s is refused before its cells are read',
    (_, head, row, doubles, options) => {
      const text = `${head}${row.repeat(40_000)}wrong\n${row.repeat(20_000)}`;
      const maxBytes = 8 * doubles * 50_000;
      expect(() => parseMatrix(text, { ...options, maxBytes })).toThrow(/at least 50001×.* limit/);
    },
  );

  it.each([
    ['titles and blank lines', 'Title\n\nx,y\n', '1,2\r\n \r\n', {}],
    ['comments', 'sep=,\n', '1,2\n # 3,4\n% 5\n', {}],
    ['declared comments', '', '1,2\n//3,4\n', { comment: '//' }],
    ['comments beyond ASCII', '', '1,2\n§3,4\n', { comment: '§' }],
    ['empty rows', '', '1,2\n"",\n', { skipEmptyRows: true, missing: 'nan' }],
    ['line breaks in quotes', '', '1,2,5" a,"b""\n3,\\"c\n4"\n', { columns: [0, 1] }],
  ])('is not seen in one that just fits, with %s', (_, head, row, options) => {
    const rows = 25_000;
    const { shape } = parseMatrix(head + row.repeat(rows), { ...options, maxBytes: 16 * rows });
    expect(shape).toEqual([rows, 2]);
  });
});

thorough(describe)('a megabyte that unzips to too large a matrix', () => {
  it.each([
    ['a table', '', '0,0\n'],
    ["Octave's text", '# name: A\n# type: matrix\n# rows: 250000000\n# columns: 2\n', '0 0\n'],
  ])('is soon refused as %s', (_, head, row) => {
    const path = file('large.gz', repeatedGzip(head, row, 1000));
    expect(readInChild(path, {}, 20_000)[0]).toMatch(/matrix .*more than the limit of 1 GiB/);
  });
});

describe('an honest file', () => {
  it('takes under twice the memory of its matrix', async () => {
    const n = 3000;
    const stream = createWriteStream(file('large.csv'));
    const line = Buffer.from(`${Array.from({ length: n }, (_, j) => j / 8 + 0.5)}\n`);
    for (let i = 0; i < n; i++) stream.write(line);
    await finished(stream.end());
    const [shape, memory] = readInChild(file('large.csv'));
    expect(shape).toEqual([n, n]);
    expect(memory).toBeLessThan(2 * 8 * n * n);
  });

  it('may be one row of millions', () => {
    writeFileSync(file('row.csv'), `${'1.5,'.repeat(2_999_999)}2\n`);
    expect(readInChild(file('row.csv'))[0]).toEqual([1, 3_000_000]);
  });

  it("may end with all of a spreadsheet's empty rows", () => {
    const text = `1;2\n${';\n'.repeat(2 ** 20)}`;
    expect(parseMatrix(text, { skipEmptyRows: true }).shape).toEqual([1, 2]);
  });

  it.each(['utf8', 'utf16le'])('reads the same wherever its pieces of %s are cut', (encoding) => {
    for (let shift = 0; shift < 12; shift++) {
      const text = `${'x'.repeat(shift + 1)}\r\n${'−∞\r\n12\r\n'.repeat(6000)}`;
      const { data } = parseMatrix(Buffer.from(text, encoding), { missing: 'nan' });
      expect(data).toEqual(
        Float64Array.from({ length: 12_000 }, (_, k) => (k % 2 ? 12 : -Infinity)),
      );
    }
  });
});
