// Files that may hold several matrices: Octave's text, and NumPy's .npz.
import { formatMatrix, FormatError, parseMatrix, readMatrix } from 'blas-ec';
import { deflateRawSync, gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { contentOf } from './support';

const { file } = scratchFolder();
const rowsOf = (content, options) => contentOf(parseMatrix(content, options)).rows;

// prettier-ignore
describe("Octave's text", () => {
  const variable = (name, type, body) => `# name: ${name}\n# type: ${type}\n${body}\n\n\n`;
  const size = (rows, columns) => `# rows: ${rows}\n# columns: ${columns}\n`;

  it.each([
    ['scalar', '2.5', [[2.5]]],
    ['complex scalar', '(1,-Inf)', [[{ re: 1, im: -Infinity }]]],
    ['matrix', `${size(2, 2)} 1 NA\n NaN 4`, [[1, NaN], [NaN, 4]]],
    ['global float matrix', `${size(1, 2)} 1 2`, [[1, 2]]],
    ['complex matrix', `${size(1, 2)} (5,6) (7,0)`, [[{ re: 5, im: 6 }, { re: 7, im: 0 }]]],
    ['sparse matrix', `# nnz: 2\n${size(2, 3)}2 1 6\n1 3 NaN`, [[0, 0, NaN], [6, 0, 0]]],
    ['diagonal matrix', `${size(2, 2)}3\n4`, [[3, 0], [0, 4]]],
    ['permutation matrix', '# size: 3\n# orient: c\n2\n3\n1', [[0, 0, 1], [1, 0, 0], [0, 1, 0]]],
    ['int32 matrix', '# ndims: 2\n 2 2\n  1\n  3\n  2\n  4', [[1, 2], [3, 4]]],
    ['bool matrix', '# ndims: 2\n 1 2\n 1\n 0', [[1, 0]]],
  ])('holds a %s', (type, body, rows) => {
    expect(rowsOf(`# Created by Octave 7.3.0\n${variable('A', type, body)}`)).toEqual(rows);
  });

  it('has its variables chosen by name', () => {
    const text = variable('A', 'scalar', '1') + variable('B', 'scalar', '2');
    expect(() => parseMatrix(text)).toThrow(/'A', 'B'; choose one with member/);
    expect(rowsOf(text, { member: 'B' })).toEqual([[2]]);
  });

  it.each([
    ['double_range', '# base, limit, increment\n1 5 1', /has the type 'double_range'/],
    ['string', '# elements: 1\n# length: 1\n7', /has the type 'string'/],
    ['matrix', '# ndims: 3\n 1 1 2\n 1\n 2', /has 3 dimensions/],
    ['matrix', `${size(1, 2)} 1`, /ends before all its entries/],
    ['matrix', `${size(1, 1)} 1\n 2`, /line 6: .*more entries/],
    ['sparse matrix', `# nnz: 1\n${size(1, 1)}2 1 6`, /line 6: .*'2' where it needs an index/],
    ['matrix', size(1e6, 1e6), /limit of 1 GiB/],
  ])('refuses a %s of %j', (type, body, message) => {
    expect(() => parseMatrix(variable('A', type, body))).toThrow(message);
  });
});

describe('.npz', () => {
  const fields = (...pairs) =>
    Buffer.concat(
      pairs.map(([value, bytes]) => Buffer.from(BigUint64Array.of(BigInt(value)).buffer, 0, bytes)),
    );

  /** `wide` puts the sizes in the fields of Zip64. */
  function zip(members, { deflate = false, wide = false } = {}) {
    let body = Buffer.alloc(0);
    const entries = Object.entries(members).map(([name, content]) => {
      const stored = deflate ? deflateRawSync(content) : content;
      const checksum = gzipSync(content).subarray(-8).readUInt32LE();
      const sizes = [stored.length, content.length].map((size) => [wide ? 2 ** 32 - 1 : size, 4]);
      const extra = wide
        ? fields([1, 2], [16, 2], [content.length, 8], [stored.length, 8])
        : fields();
      // prettier-ignore
      const shared = fields([20, 2], [0, 2], [deflate ? 8 : 0, 2], [0, 4], [checksum, 4], ...sizes, [name.length, 2], [extra.length, 2]);
      const tail = [Buffer.from(name), extra];
      const entry = [
        Buffer.from('PK\x01\x02\0\0'),
        shared,
        fields([0, 2], [0, 8], [body.length, 4]),
        ...tail,
      ];
      body = Buffer.concat([body, Buffer.from('PK\x03\x04'), shared, ...tail, stored]);
      return Buffer.concat(entry);
    });
    const directory = Buffer.concat(entries);
    const count = [entries.length, 2];
    const end = fields([0, 4], count, count, [directory.length, 4], [body.length, 4], [0, 2]);
    return Buffer.concat([body, directory, Buffer.from('PK\x05\x06'), end]);
  }

  const long = Array.from({ length: 20_000 }, (_, k) => k / 7);
  const members = {
    'a.npy': formatMatrix([[1, NaN]], { format: 'npy' }),
    'b.npy': formatMatrix(long, { format: 'npy' }),
  };

  it.each([{}, { deflate: true }, { wide: true }])(
    'gives a member by name, packed as %j',
    (form) => {
      const path = file('both.npz', zip(members, form));
      expect(contentOf(readMatrix(path, { member: 'a' })).rows).toEqual([[1, NaN]]);
      expect([...readMatrix(path, { member: 'b.npy' }).data]).toEqual(long);
      expect(() => readMatrix(path)).toThrow(/the arrays 'a', 'b'; choose one with member/);
      expect(() => readMatrix(path, { member: 'c' })).toThrow(
        /'c' is not among the arrays: 'a', 'b'/,
      );
    },
  );

  it('never gives other numbers for a damaged archive', () => {
    const whole = zip({ 'a.npy': members['a.npy'] });
    expect(rowsOf(whole)).toEqual([[1, NaN]]);
    for (let at = 0; at < whole.length; at++) {
      for (const damaged of [whole.with(at, whole[at] ^ 0x81), whole.subarray(0, at)]) {
        try {
          expect(rowsOf(damaged)).toEqual([[1, NaN]]);
        } catch (error) {
          expect(error).toBeInstanceOf(FormatError);
        }
      }
    }
  });
});
