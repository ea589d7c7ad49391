import { readMatrixFile } from '#lib/formats/read';
import { parseMatrix } from 'blas-ec';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { ERROR_VALUES } from './support';

const { file } = scratchFolder();

describe('reading tables', () => {
  it.each([
    ['commas', '1234.5,-2\n0.25,4\n'],
    ['spaces after commas', '1234.5, -2\n0.25, 4'],
    ['tabs', '1234.5\t-2\n0.25\t4\n'],
    ['aligned columns', '  1.2345D+3  -2\n     0.25     4\n'],
    ['semicolons and decimal commas', '1234,5;-2\n0,25;4\n'],
    ['semicolons and decimal points', '1234.5;-2\n0.25;4\n'],
    ['tabs and decimal commas', '1234,5\t-2\n0,25\t4\n'],
    ['spaces and decimal commas', '1234,5 -2\n0,25 4\n'],
    ['quoted decimal commas', '"1234,5",-2\n"0,25",4\n'],
    ['a declared delimiter', 'sep=:\n1234.5:-2\n0.25:4\n'],
    ['a header', 'x1,"y, z"\n1234.5,-2\n0.25,4\n'],
    ['a title and a header', 'Results for 2024,\n,\nx,y\n1234.5,-2\n0.25,4\n,\n'],
    ['a title alone', 'Results,\n,\n1234.5,-2\n0.25,4\n,\n'],
    ['comments', '# 2 2\n1234.5,-2\n% more\n0.25,4\n'],
    ['trailing delimiters', '1234.5,-2,\n0.25,4,\n'],
    ["pandas' labels", ',0,1\n0,1234.5,-2.0\n1,0.25,4.0\n'],
    ["R's labels", '"","V1","V2"\n"1",1234.5,-2\n"2",0.25,4\n'],
    ['declared thousands', '1.234,5;-2\n0,25;4\n', { decimal: ',' }],
    ['a numeric header', '2023,2024\n1234.5,-2\n0.25,4\n', { skipLines: 1 }],
  ])('reads %s', (_, text, options) => {
    expect(parseMatrix(text, options)).toMatchObject({
      shape: [2, 2],
      data: Float64Array.of(1234.5, -2, 0.25, 4),
    });
  });

  it('reads complex cells among real ones', () => {
    expect(parseMatrix('1,2e-1-3i\n(1.0e+00+nanj),-Infi\n')).toMatchObject({
      complex: true,
      data: Float64Array.of(1, 0, 0.2, -3, 1, NaN, 0, -Infinity),
    });
  });

  it.each([
    [[NaN], ['NaN32', 'NaN16', 'np.float64(nan)', '.nan', '.NaN', '+nan.0', 'NA_real_']],
    [[-Infinity], ['-Inf32', '-Inf16', 'np.float32(-inf)', '-.inf', '-inf.0']],
    [[150], ['np.float64(150.0)', 'np.int64(150)', "np.longdouble('150.0')", '1.5f2']],
    [
      [1.5, -0.25],
      ['(1.5+-0.25j)', '(1.5e+00+-2.5e-01j)', 'np.complex128(1.5-0.25j)', '1.5f0 - 2.5f-1im'],
    ],
    [
      [NaN, -Infinity],
      ['(nan+-infj)', 'NaN - Inf*im', 'NaN32 - Inf32*im'],
    ],
  ])('reads a first row of %j as other languages print it', (parts, spellings) => {
    for (const cell of spellings) {
      const { shape, data } = parseMatrix(`${cell},${cell}\n1,2\n`);
      expect([shape, [...data.subarray(0, parts.length)]], cell).toEqual([[2, 2], parts]);
    }
  });

  it.each([
    '******',
    '*',
    '************1.00',
    '??????',
    'Indeterminate',
    'ComplexInfinity',
    '-oo',
    'NeuN',
    'np.nan',
    'Double.NaN',
    'f64::NEG_INFINITY',
    "float('inf')",
    "Decimal('1.5')",
    'tensor(1.)',
    'Float16(1.0)',
    'array([1.])',
    'Float(undefined)',
    'nothing',
    'undefined',
    '\\N',
  ])('refuses a first row of %s, and does not take it for a header', (cell) => {
    for (const text of [`${cell},${cell}\n1,2\n`, `${cell} NaN\n1 2\n`, `${cell}\n1\n`]) {
      expect(() => parseMatrix(text), text).toThrow(/line 1: column 1 holds/);
    }
  });

  it.each([
    'x y\n****** ******\n1 2\n',
    'x y\n************\n1 2\n',
    'x y\n****** ******\n****** ******\n1 2\n',
  ])('refuses the overflowed fields of %j', (text) => {
    expect(() => parseMatrix(text)).toThrow(/^line [12]: /);
  });

  it.each(ERROR_VALUES)('takes a leading %s for data', (cell) => {
    expect([...parseMatrix(`${cell},${cell}\n1,2\n`).data]).toEqual([NaN, NaN, 1, 2]);
    expect([...parseMatrix(`1,5;2\n${cell};4\n`).data]).toEqual([1.5, 2, NaN, 4]);
    expect([...parseMatrix(`y\n${cell}\n1\n${cell}\n`).data]).toEqual([NaN, 1, NaN]);
  });

  it.each([
    ['1,2,3\n4,5\n', /line 2: this row has 2 values, but line 1 has 3/],
    ['1,,3\n4,5,6\n', /line 1: column 2 is empty/],
    ['1,2\n,\n3,4\n', /line 2: every cell is empty/],
    ['1,x\n3,4\n', /line 1: column 2 holds 'x'.*skipLines/],
    ['1.O\n2\n', /line 1: column 1 holds '1.O'/],
    ['b\nn/a\n2\n', /line 2: column 1 holds 'n\/a'/],
    ['1,2\n3,4\ntotal,6\n', /line 3: column 1 holds 'total'/],
    ['1,5;2\n2.5;3\n', /line 2: .*decimal mark elsewhere is ','/],
    ['1.234;2\n3;4\n', /line 1: '1.234' could be a fraction or thousands/],
    ['"1,234",2\n3,4\n', /line 1: '1,234' could be a fraction or thousands/],
    ['"1,234.5",2\n3,4\n', /line 1: .*thousands separators/],
    ['b\n1,5\n2,5\n', /line 2: '1,5' could be two numbers or one/],
    ['1,05\n2,5\n', /line 1: '1,05' could be two numbers or one/],
    ['1,2\n3\n', /line 2 lacks a value/],
    ['a,b\n1,5,2,5\n', /line 1: the header has 2 cells, but line 2 has 4/],
    ['0,1\n1.0,2.0\n', /line 1: this could be data or the columns' numbers/],
    ['1,"2\n', /line 1: a quote is left open/],
    ['"1""2",3\n', /line 1: column 1/],
    ['x,y\n', /no numbers/],
    ['1,\x1b[2J\n', /'\\u\{1b\}\[2J'/],
  ])('names the cause for %j', (text, message) => {
    expect(() => parseMatrix(text)).toThrow(message);
  });

  it('doubts one column of commas beside a file that has decimal commas', () => {
    const path = file('b.csv', '1,5\n2,5\n');
    expect(readMatrixFile(path, {}).matrix.shape).toEqual([2, 2]);
    expect(() => readMatrixFile(path, {}, true)).toThrow(/decimal comma/);
    expect([...readMatrixFile(path, { decimal: ',' }).matrix.data]).toEqual([1.5, 2.5]);
  });
});
