import { formatMatrix, FormatError, parseMatrix } from 'blas-ec';
import { describe, expect, it } from 'vitest';

const file = (banner, ...lines) => [`%%MatrixMarket matrix ${banner}`, ...lines, ''].join('\n');
const entries = (text, options) => [...parseMatrix(text, options).data];

describe('reading Matrix Market', () => {
  it.each([
    ['array real general', ['2 3', 1, 2, 3, 4, 5, 6], [1, 3, 5, 2, 4, 6]],
    ['array integer symmetric', ['2 2', 1, 2, 3], [1, 2, 2, 3]],
    ['array real skew-symmetric', ['3 3', 1, 2, 3], [0, -1, -2, 1, 0, -3, 2, 3, 0]],
    ['array complex hermitian', ['2 2', '1 0', '2 3', '4 0'], [1, 0, 2, -3, 2, 3, 4, 0]],
    ['array complex symmetric', ['2 2', '1 1', '2 3', '4 0'], [1, 1, 2, 3, 2, 3, 4, 0]],
    ['coordinate real general', ['2 3 2', '1 3 5', '2 1 -1'], [0, 0, 5, -1, 0, 0]],
    ['coordinate pattern symmetric', ['2 2 2', '2 1', '2 2'], [0, 1, 1, 1]],
    ['coordinate real symmetric', ['2 2 1', '1 2 7'], [0, 7, 7, 0]],
    ['coordinate complex skew-symmetric', ['2 2 1', '2 1 1 2'], [0, 0, -1, -2, 1, 2, 0, 0]],
    ['coordinate double general', ['1 1 2', '1 1 2', '1 1 3'], [5]],
    ['array unsigned-integer symmetric', ['2 2', 1, 2, 3], [1, 2, 2, 3]],
    ['array float general', ['1 1', 1.5], [1.5]],
    ['array real hermitian', ['2 2', 1, 2, 3], [1, 2, 2, 3]],
    ['array real general', ['0 4'], []],
  ])('reads %s %j', (banner, lines, expected) => {
    expect(entries(file(banner, ...lines))).toEqual(expected);
  });

  it.each([
    [NaN, ['NaN', 'nan', '-nan', 'NAN', 'nan(ind)', 'NaNQ', 'qnan', '1.#QNAN', '-1.#IND00', 'NA']],
    [Infinity, ['Inf', '+inf', 'INFINITY', '∞', '1.#INF', '1e999']],
    [-Infinity, ['-Inf', '-Infinity', '−∞', '-1.#INF00']],
    [1000, ['1D+3', '1.d3', '.1E4', '+1000.', '1.0+003', '1Q3']],
  ])('knows the spellings of %d', (value, spellings) => {
    const text = file('array real general', `${spellings.length} 1`, ...spellings);
    expect(entries(text)).toEqual(spellings.map(() => value));
  });

  it.each([
    ['2 2 1\n1 1 1', 1, /expected a banner/],
    [file('sparse real general'), 1, /'sparse' where it needs one of: array, coordinate/],
    [file('array real'), 1, /banner ends/],
    [file('array pattern general', '1 1'), 1, /coordinate form/],
    [file('array real general', '% only'), 2, /before it gives the size/],
    [file('array real general', '2 2 4'), 2, /expected 'rows columns'/],
    [file('array real general', '-2 2'), 2, /number of rows .* '-2'/],
    [file('array real symmetric', '2 3'), 2, /square, not 2×3/],
    [file('array real general', '2 1', 1), 3, /after 1 of its 2 entries/],
    [file('array real general', '1 1', 1, '', 2), 5, /there are more/],
    [file('array real general', '1 1', '1,5'), 3, /'1,5' is not a number.*decimal points/],
    [file('array real general', '1 1', '0x10'), 3, /not a number/],
    [file('array real general', '1 1', '1 2'), 3, /expected 'value'/],
    [file('array integer general', '1 1', 1.5), 3, /says integer/],
    [file('array unsigned-integer general', '1 1', -1), 3, /says unsigned/],
    [file('array unsigned-integer skew-symmetric', '2 2', 255), 1, /cannot be unsigned/],
    [file('array real general', '1 1', '1\0'), 3, /zero byte/],
    [file('coordinate real general', '2 2 1', '0 1 1'), 3, /row must be an integer from 1 to 2/],
    [file('coordinate real general', '2 2 1', '1 3 1'), 3, /column must be/],
    [file('coordinate complex general', '2 2 1', '1 1 1'), 3, /'row column re im'/],
    [file('coordinate real symmetric', '2 2 2', '2 1 1', '1 2 1'), 4, /one triangle/],
    [file('coordinate real skew-symmetric', '2 2 1', '1 1 NaN'), 3, /must be zero/],
    [file('coordinate complex hermitian', '2 2 1', '1 1 1 1'), 3, /must be real/],
    [file('coordinate real general', '1000000 1000000 1'), 2, /7\.276 TiB.*limit of 1 GiB/],
    [file('coordinate real general', '0 99999999999 0'), 2, /limit of 1 GiB/],
  ])('gives the line and the cause for %j', (text, line, cause) => {
    const read = () => parseMatrix(text, { format: 'mtx' });
    expect(read).toThrow(FormatError);
    expect(read).toThrow(new RegExp(`^line ${line}: .*${cause.source}`));
  });

  it.each([
    ['array real general\n3\n1\n0\nNaN', [1, 0, NaN]],
    ['coordinate integer\n3 1\n2 7', [0, 7, 0]],
  ])('reads the vector %j', (text, data) => {
    expect(parseMatrix(`%%MatrixMarket vector ${text}`)).toMatchObject({
      shape: [3],
      data: Float64Array.from(data),
    });
  });

  it('gives a real or a complex matrix on request', () => {
    expect(entries(file('array real general', '2 1', 1, 2), { complex: true })).toEqual([
      1, 0, 2, 0,
    ]);
    expect(() => entries(file('array complex general', '1 1', '1 2'), { complex: false })).toThrow(
      /is complex, and a real one was asked for/,
    );
  });

  it('has an adjustable limit', () => {
    const text = file('coordinate real general', '10 10 0');
    expect(() => parseMatrix(text, { maxBytes: 799 })).toThrow(/maxBytes/);
    expect(entries(text, { maxBytes: 800 })).toHaveLength(100);
  });
});

describe('writing Matrix Market', () => {
  const square = (data, complex = false) => ({ data, shape: [2, 2], complex });

  it('writes what the format prescribes', () => {
    const options = { layout: 'coordinate', symmetry: 'symmetric', comment: 'two\nlines' };
    expect(formatMatrix(square([0, NaN, NaN, -Infinity]), options)).toBe(
      file('coordinate real symmetric', '% two', '% lines', '2 2 2', '2 1 NaN', '2 2 -Inf'),
    );
  });

  it.each([
    ['array real symmetric', { symmetry: 'hermitian' }],
    ['array integer symmetric', { symmetry: 'hermitian', field: 'integer' }],
    ['array complex hermitian', { symmetry: 'hermitian', field: 'complex' }],
    ['coordinate pattern symmetric', { symmetry: 'hermitian', field: 'pattern' }],
    ['coordinate pattern symmetric', { symmetry: 'skew-symmetric', field: 'pattern' }],
  ])('writes the banner %s for %j', (banner, options) => {
    const text = formatMatrix(square([0, 0, 0, 0]), options);
    expect(text.split('\n')[0]).toBe(`%%MatrixMarket matrix ${banner}`);
    expect(parseMatrix(text).shape).toEqual([2, 2]);
  });

  it.each([
    [{ field: 'integer' }, square([1, -2, 3, 0])],
    [{ symmetry: 'skew-symmetric' }, square([0, -2.5, 2.5, 0])],
    [{ symmetry: 'hermitian' }, square([1, 0, 2, -3, 2, 3, 4, 0], true)],
    [{ field: 'pattern', symmetry: 'symmetric', layout: 'coordinate' }, square([0, 1, 1, 1])],
  ])('reads back %j', (options, matrix) => {
    for (const layout of ['array', 'coordinate']) {
      expect(entries(formatMatrix(matrix, { layout, ...options }))).toEqual(matrix.data);
    }
  });

  it.each([
    [{ field: 'integer' }, square([1, 0.5, 3, 0]), /row 1, column 2 does not fit 'integer'/],
    [{ field: 'pattern' }, square([1, 0, NaN, 0]), /row 2, column 1 does not fit/],
    [{ field: 'real' }, square([1, 0, 2, 1, 2, 3, 4, 0], true), /does not fit 'real'/],
    [{ symmetry: 'symmetric' }, square([1, NaN, 3, 4]), /not symmetric at row 2, column 1/],
    [{ symmetry: 'skew-symmetric' }, square([NaN, 0, 0, 0]), /at row 1, column 1/],
    [{ symmetry: 'upper' }, square([1, 2, 3, 4]), /symmetry must be one of/],
  ])('refuses to lose data with %j', (options, matrix, message) => {
    expect(() => formatMatrix(matrix, options)).toThrow(message);
  });
});
