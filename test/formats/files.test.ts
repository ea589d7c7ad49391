import { formatMatrix, FormatError, parseMatrix, readMatrix, writeMatrix } from 'blas-ec';
import fc from 'fast-check';
import * as fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { evaluate } from '../support/child';
import { scratchFolder } from '../support/scratch';

const { folder, file } = scratchFolder();
const sample = { data: Float64Array.of(1.5e-9, NaN, -Infinity, 4), shape: [2, 2] };

describe.each(['mtx', 'csv', 'tsv'])('%s as people save it', (format) => {
  const clean = `${formatMatrix(sample, { format })}% é\n`;
  it.each([
    ['a byte-order mark', Buffer.from(`\ufeff${clean}`)],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['UTF-16 without a mark', Buffer.from(clean, 'utf16le')],
    ['big-endian UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le').swap16()],
    ['a code page', Buffer.from(clean, 'latin1')],
    ['CRLF and Ctrl-Z', `${clean.replaceAll('\n', '\r\n')}\x1a`],
    ['CR', clean.replaceAll('\n', '\r')],
    ['blank lines', `\n${clean.replaceAll('\n', ' \n\n')}`],
    ['capitals', clean.toUpperCase()],
    ['small letters', clean.toLowerCase()],
    ['gzip', gzipSync(clean)],
  ])('reads with %s', (_, content) => {
    expect(readMatrix(file('saved', content))).toMatchObject(sample);
  });
});

/** The header of a MAT-file of version 4 that holds a 1 × 1 matrix called A. */
function oldMatFile(type, littleEndian) {
  const integers = Buffer.from(Uint32Array.of(type, 1, 1, 0, 2).buffer);
  return Buffer.concat([littleEndian ? integers : integers.swap32(), Buffer.from('A\0')]);
}

describe('files', () => {
  const matrices = fc
    .tuple(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 6 }), fc.boolean())
    .chain(([rows, columns, complex]) => {
      const length = rows * columns * (complex ? 2 : 1);
      const data = fc.float64Array({ minLength: length, maxLength: length });
      return data.map((data) => ({ data, shape: [rows, columns], complex }));
    });

  it.each(['mtx', 'csv', 'tsv', 'npy', 'mtx.gz', 'NPY.GZ'])('come back exactly as .%s', (type) => {
    const path = file(`round.${type}`);
    const roundTrip = fc.property(matrices, (matrix) => {
      writeMatrix(path, matrix);
      expect(readMatrix(path)).toMatchObject(matrix);
    });
    fc.assert(roundTrip, { seed: 1, numRuns: 30 });
  });

  it.each([
    ['missing.mtx', undefined, /cannot read .*missing\.mtx: no such file/],
    ['bad.mtx', '1 2\n', /bad\.mtx, line 1: expected a banner/],
    ['cut.gz', gzipSync('1,2\n').subarray(0, 15), /gzip data is damaged/],
    ['bomb.gz', gzipSync(Buffer.alloc(100_000, '1')), /unzipped.*limit of 1000 bytes/],
    ['long.csv', '1\n'.repeat(1000), /the file takes more than the limit/],
    ['dense.csv', '1\n'.repeat(200), /line 126: a 126×1 matrix/],
    ['book.xlsx', 'PK\x03\x04', /zip archive/],
    ['little.mat', oldMatFile(0, true), /this is a MAT-file/],
    ['sparse.mat', oldMatFile(1002, false), /this is a MAT-file/],
    ['old.mat.gz', gzipSync(oldMatFile(10, true)), /this is a MAT-file/],
    ['new.mat', `${'Written by another program'.padEnd(124)}\0\x01IM`, /this is a MAT-file/],
    ['a.h5', Buffer.from('\x89HDF\r\n\x1a\n', 'latin1'), /HDF5/],
    ['a.npz.gz', gzipSync('PK\x03\x04'), /zip archive inside gzip; unpack/],
    ['twice.gz', gzipSync(gzipSync('1\n')), /gzip inside gzip; unpack/],
    ['a.csv.bz2', 'BZh91AY&SY', /bzip2; unpack/],
    ['binary', Buffer.of(1, 2, 0, 0, 3), /not text/],
  ])('explains %s', (name, content, message) => {
    expect(() => readMatrix(file(name, content), { maxBytes: 1000 })).toThrow(message);
  });

  it.each(['mtx', 'csv.gz', 'npy.gz'])('come back exactly from many pieces of .%s', (type) => {
    const matrix = { data: new Float64Array(9000).map((_, k) => k), shape: [2, 4500] };
    writeMatrix(file(`pieces.${type}`), matrix);
    expect(readMatrix(file(`pieces.${type}`))).toMatchObject(matrix);
  });

  it('are replaced through a link, keeping their mode', () => {
    const target = file('private.csv', 'old');
    fs.chmodSync(target, 0o600);
    fs.symlinkSync(target, file('link.csv'));
    writeMatrix(file('link.csv'), [[1, 2]]);
    expect(fs.readFileSync(target, 'utf8')).toBe('1,2\n');
    expect(fs.statSync(target).mode & 0o777).toBe(0o600);
  });

  it('stay as they were when the disk fills', () => {
    const path = file('kept.csv', 'old');
    const before = fs.readdirSync(folder);
    const message = evaluate(`
      require('fs').fsyncSync = () => { throw new Error('no space left'); };
      try { require('blas-ec').writeMatrix(${JSON.stringify(path)}, [[1]]); }
      catch (error) { console.log(JSON.stringify(error.message)); }`);
    expect(message).toBe(`cannot write ${path}: no space left`);
    expect(fs.readFileSync(path, 'utf8')).toBe('old');
    expect(fs.readdirSync(folder)).toEqual(before);
  });
});

describe('damaged input', () => {
  const symmetric = { data: [1, 0, 2, 3, 2, -3, 4, 0], shape: [2, 2], complex: true };
  const seeds = [
    ...['mtx', 'csv', 'tsv', 'npy'].map((format) => formatMatrix(sample, { format })),
    formatMatrix(symmetric, { layout: 'coordinate', symmetry: 'hermitian' }),
    formatMatrix(symmetric, { format: 'csv' }),
    ',a,b\nr,"1,5",2\ns,3,4\n',
    gzipSync('1;2,5\n3;4\n'),
  ].map((seed) => [...Buffer.from(seed)]);
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('0129,;.-"\n\t e%#(')));
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.array(byte, { maxLength: 3 })), {
    maxLength: 4,
  });

  it('gives a whole matrix or a FormatError', () => {
    const survives = fc.property(fc.constantFrom(...seeds), edits, (seed, changes) => {
      const bytes = [...seed];
      for (const [at, cut, added] of changes) bytes.splice(at % (bytes.length + 1), cut, ...added);
      try {
        const { data, shape, complex } = parseMatrix(Buffer.from(bytes), { maxBytes: 1 << 20 });
        return data.length === shape.reduce((x, y) => x * y, complex ? 2 : 1);
      } catch (error) {
        return error instanceof FormatError;
      }
    });
    fc.assert(survives, { seed: 2, numRuns: 20_000 });
  });

  // Anything quadratic in a million characters would outlast the child's time limit.
  it('takes no quadratic time over long runs of one character', () => {
    const finished = evaluate(`
      const { parseMatrix } = require('blas-ec');
      let count = 0;
      for (const head of ['', '1;', '%%MatrixMarket matrix array real general\\n1 1\\n'])
        for (const run of ['1', ' ', '%', '#', '"', ',', '-', '1.', '\\n', '\\t']) {
          try { parseMatrix(head + '1' + run.repeat(1e6) + 'i!'); } catch { count++; }
        }
      try { parseMatrix('*\\n'.repeat(90000) + '1'); } catch { count++; }
      console.log(count);`);
    expect(finished).toBeGreaterThan(20);
  });
});
