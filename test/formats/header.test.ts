// The options `header` and `rowLabels`, which settle what is otherwise guessed.
import { parseMatrix } from 'blas-ec';
import * as later from 'blas-ec/promises';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { contentOf } from './support';

const { file } = scratchFolder();
const read = (text, options) => contentOf(parseMatrix(text, options));

// prettier-ignore
it.each([
  ['2023,2024\n1,2\n', { header: true }, [[1, 2]], ['2023', '2024']],
  ['Sales\n2023;2024\n1;2\n', { header: true }, [[1, 2]], ['2023', '2024']],
  ['Sales\na,b\n1,2\n', { header: true }, [[1, 2]], ['a', 'b']],
  ['Inf,NA\n1,2\n', { header: true }, [[1, 2]], ['Inf', 'NA']],
  ['0,1\n1.0,2.0\n', { header: true }, [[1, 2]], ['0', '1']],
  [',0,1\n5,1,2\n', { header: true }, [[1, 2]], ['0', '1']],
  ['a b\n1 1.5 2\n2 3 4\n', { header: true }, [[1.5, 2], [3, 4]], ['a', 'b']],
  ['Run\n# t v\n1.5 2\n', { header: true }, [[1.5, 2]], ['t', 'v']],
  ['# t v\n1 2\n', { header: true, skipLines: 1 }, [[1, 2]], ['t', 'v']],
  ['Sales\n2023,2024\n1,2\n', { header: true, skipLines: 2 }, [[1, 2]], ['2023', '2024']],
  ['Sales\n2023,2024\n1,2\n', { header: true, skipLines: 1 }, [[1, 2]], ['2023', '2024']],
  ['0,1\n1.0,2.0\n', { header: false }, [[0, 1], [1, 2]], undefined],
  ['"1","2"\n3,4\n', { header: false }, [[1, 2], [3, 4]], undefined],
  [',0,1\n0,1,2\n', { header: false, missing: 'nan' }, [[NaN, 0, 1], [0, 1, 2]], undefined],
  ['a b\n1 1.5 2\n2 3 4\n', { header: false }, [[1, 1.5, 2], [2, 3, 4]], undefined],
  ['a,b\n1,2\n', { header: false, skipLines: 1 }, [[1, 2]], undefined],
  ['r,1,2\ns,3,4\n', { rowLabels: true }, [[1, 2], [3, 4]], undefined],
  ['r,NaN\ns,Inf\n', { rowLabels: true }, [[NaN], [Infinity]], undefined],
  ['7,1,2\n', { rowLabels: true, columns: [1] }, [[2]], undefined],
  ['id,a\n7,1\n', { rowLabels: true }, [[1]], ['a']],
  ['a b\n5 1 2\n9 3 4\n', { rowLabels: true }, [[1, 2], [3, 4]], ['a', 'b']],
  ['a,b\n5,1,2\n', { rowLabels: true, skipLines: 1 }, [[1, 2]], ['a', 'b']],
  [',a\n7,1\n', { rowLabels: false }, [[7, 1]], ['', 'a']],
  ['a b\n1 1.5 2\n2 3 4\n', { rowLabels: false }, [[1, 1.5, 2], [2, 3, 4]], undefined],
])('reads %j with %j', (text, options, rows, names) => {
  expect(read(text, options)).toEqual({ rows, names });
});

it.each([
  ['a,b\n1,2\n', { header: false }, /line 1: column 1 holds 'a'/],
  ['body mass height\n1 2\n3 4\n', { header: true }, /line 1: the header has 3 cells/],
  ['b\n1,5\n3,5\n4,5\n', { header: true }, /line 3: .*decimal comma/],
  ['1\n2;3\n', { header: true }, /line 1: the header has 1 /],
  ['# t v\n1 2\n3 4\n', { header: true }, /line 1: this comment or line 2 .*skipLines/],
  ['a,b\nr,1,\n', { rowLabels: true, missing: 'nan' }, /line 1: .*may or may not.*--no-header/],
  ['1,2\n', { header: true }, /no numbers/],
  ['1\n2\n', { rowLabels: true }, /no numbers/],
  ['7,1,2\n', { rowLabels: true, columns: [2] }, /the indices are 0 to 1/],
  ['1\n', { header: 1 }, /header must be true or false/],
  ['1\n', { rowLabels: 'yes' }, /rowLabels must be true or false/],
])('refuses %j with %j', (text, options, message) => {
  expect(() => parseMatrix(text, options)).toThrow(message);
});

it('reads every layout of a table that is nothing but small integers', () => {
  // prettier-ignore
  const [names, rows] = [['0', '1'], [[0, 1], [1, 2]]];
  const tops = [[], ['0 1'], ['9 0 1'], ['"" 0 1']];
  for (const delimiter of [',', ';', '\t', '|', ' ']) {
    for (const [top, rowLabels] of [
      ...tops.map((top) => [top, true]),
      ...tops.slice(0, 2).map((top) => [top, false]),
    ]) {
      const body = rows.map((row, i) => (rowLabels ? [i, ...row] : row).join(' '));
      const text = [...top, ...body].join('\n').replaceAll(' ', delimiter);
      const header = top.length > 0;
      const expected = { rows, names: header ? names : undefined };
      expect(read(text, { header, rowLabels }), text).toEqual(expected);
      expect(read(text, { header, rowLabels, skipLines: top.length }), text).toEqual(expected);
    }
  }
});

it('are passed to a worker', async () => {
  const path = file('years.csv', '0,2024\n7,4\n');
  const matrix = await later.readMatrix(path, { header: true, rowLabels: true });
  expect(contentOf(matrix)).toEqual({ rows: [[4]], names: ['2024'] });
});
