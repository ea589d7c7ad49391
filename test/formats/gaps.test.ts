// The one rule for tables: what could be data is read, or refused with the option that settles it.
import { readMatrixFile } from '#lib/formats/read';
import { formatMatrix, FormatError, parseMatrix } from 'blas-ec';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../support/scratch';
import { contentOf, ERROR_VALUES } from './support';

const { file } = scratchFolder();
const read = (text, options) => contentOf(parseMatrix(text, options));
const _ = NaN;

// prettier-ignore
describe('gaps', () => {
  it.each([
    ['the last column', ',0,1,2\n0,7.5,8.0,\n1,1.0,2.0,\n', [[7.5, 8, _], [1, 2, _]]],
    ['the last named column', 'a;b\n1;\n2;\n', [[1, _], [2, _]]],
    ['the last cell of the first row', '1,2,\n3,4,5\n', [[1, 2, _], [3, 4, 5]]],
    ['a middle column between tabs', 'a\tb\tc\n1\t\t3\n4\t\t6\n', [[1, _, 3], [4, _, 6]]],
    ['the same with no header', '1\t\t3\n4\t\t6\n', [[1, _, 3], [4, _, 6]]],
    ['the first column between tabs', 'a\tb\n\t1\n\t2\n', [[_, 1], [_, 2]]],
    ['the first row', 'a,b\n,\n1.0,2.0\n', [[_, _], [1, 2]]],
    ['the first row with no header', ',\n1.0,2.0\n', [[_, _], [1, 2]]],
    ['the last row', 'a,b\n1.0,2.0\n,\n', [[1, 2], [_, _]]],
    ['a row of tabs', 'a\tb\n1\t2\n\t\n3\t4\n', [[1, 2], [_, _], [3, 4]]],
    ['a row with a label', ',a,b\nr,,\ns,1,2\n', [[_, _], [1, 2]]],
    ['a quoted cell', 'y\n1\n""\n3\n', [[1], [_], [3]]],
    ["R's last column", '"a","b"\n"1",1.5,\n"2",3,\n', [[1.5, _], [3, _]]],
    ['every cell', 'a,b\n,\n', [[_, _]]],
  ])('in %s are refused, or read as NaN on request', (_, text, rows) => {
    expect(() => parseMatrix(text)).toThrow(/line \d: .*missing: 'nan'/);
    expect(read(text, { missing: 'nan' }).rows).toEqual(rows);
  });

  it('are seen under a header that is skipped', () => {
    expect(() => parseMatrix('a,b,c\n1,2,\n', { skipLines: 1 })).toThrow(/column 3 is empty/);
  });

  it('never take an error value with a space in it for a comment', () => {
    expect(read('1;2\n#VALEUR !;4\n').rows).toEqual([[1, 2], [_, 4]]);
    expect(read('1\n#NOM ?\n').rows).toEqual([[1], [_]]);
  });

  it('in one column are blank lines', () => {
    expect(read('y\n\n1\n\n3\n', { missing: 'nan' }).rows).toEqual([[_], [1], [_], [3]]);
    expect(read('y\n\n1\n\n3\n').rows).toEqual([[1], [3]]);
  });

  it('are not made of a delimiter that ends the header too', () => {
    expect(read('a,b,\n1,,\n', { missing: 'nan' })).toEqual({ rows: [[1, _]], names: ['a', 'b'] });
  });

  it('can be dropped where they fill a row', () => {
    expect(read('a,b\n,\n1,\n,\n', { missing: 'nan', skipEmptyRows: true }).rows).toEqual([[1, _]]);
  });
});

// prettier-ignore
describe('headers', () => {
  it.each([
    ['Cl,Na,Inf\n1,2,3\n', [[1, 2, 3]], ['Cl', 'Na', 'Inf']],
    ['Na\n1\n', [[1]], ['Na']],
    ['1/T;ln k;2theta\n1;2;3\n', [[1, 2, 3]], ['1/T', 'ln k', '2theta']],
    ['body mass\n1\n', [[1]], ['body mass']],
    ['"a\nb","say ""c"""\n1,2\n', [[1, 2]], ['a\nb', 'say "c"']],
    ['Survey,,\nt,v,w\n[s],[m/s],[m]\n1,2,3\n', [[1, 2, 3]], ['t', 'v', 'w']],
    ['"a" "b c"\n"7" 1.5 NA\n"9" 3 4\n', [[1.5, _], [3, 4]], ['a', 'b c']],
    ['"x"\n"1" 5\n"2" 6\n', [[5], [6]], ['x']],
    ['V1 V2\n1 1.5 2\n2 3 4\n', [[1.5, 2], [3, 4]], ['V1', 'V2']],
    ['a\tb\nleft\t1\t2\n', [[1, 2]], ['a', 'b']],
    ['"";"a";"b"\n"1";1,5;2\n', [[1.5, 2]], ['a', 'b']],
    [',2023,2024\n% rise,1,2\n#2,3,4\nnet,5,6\n', [[1, 2], [3, 4], [5, 6]], ['2023', '2024']],
    [',0,1\n5,1.0,2.0\n', [[1, 2]], ['0', '1']],
    ['"1","2"\n1.5,2\n3,4\n', [[1.5, 2], [3, 4]], ['1', '2']],
    ['Survey\n"0.5";"1e3"\n1,5;2\n', [[1.5, 2]], ['0.5', '1e3']],
    ['"1" "2"\n"1" 1.5 2\n"2" 3 4\n', [[1.5, 2], [3, 4]], ['1', '2']],
    ['"2024"\n7\n', [[7]], ['2024']],
    ['"id"\t"2024-01"\t"2025"\n"r"\t1\t2\n', [[2]], ['2025'], { columns: [2] }],
    ['"1","2"\n"3","4"\n5,6\n', [[1, 2], [3, 4], [5, 6]], undefined],
    ['"1,5";"2,5"\n3;4\n', [[1.5, 2.5], [3, 4]], undefined],
    ['"NA","NA"\n3,4\n', [[_, _], [3, 4]], undefined],
    ['*****\nTitle\n*****\n1 2\n', [[1, 2]], undefined],
    ['***\nTitle\n***\nNA;red\n1;blue\n', [[_], [1]], undefined, { columns: [0] }],
    ['* * * Run 2 * * *\n1 2\n', [[1, 2]], undefined],
    ['*****\nx y\n1 2\n', [[1, 2]], ['x', 'y']],
    ['log(2),V(1),array(1),Inf x\n1,2,3,4\n', [[1, 2, 3, 4]], ['log(2)', 'V(1)', 'array(1)', 'Inf x']],
    ['Identity matrix\n1 0 0\n0 1 0\n', [[1, 0, 0], [0, 1, 0]], undefined],
    ['2023,2024\n1,2\n', [[1, 2]], ['2023', '2024'], { skipLines: 1 }],
  ])('finds that of %j', (text, rows, names, options) => {
    expect(read(text, options)).toEqual({ rows, names });
  });

  it.each([
    ['a b\n1 1.5 2\n2 3 4\n', /line 1: this could be a title, or a header over row names.*rowLabels/],
    [',0,1\n5,1,2\n', /line 1: this could be data or the columns' numbers.*header \(--header/],
    ['a,b\n5,1,2\n9,3,4\n', /line 1: the header has 2 cells.*rowLabels/],
    ['r,1\ns,2\n', /line 1: column 1 holds 'r'.*rowLabels/],
    ['"2"\n1.5;3\n', /line 2: this row has 2 values/],
    ['"a" "b" "c"\n1  3\n', /line 1: the header has 3 cells/],
    ['1\n#TODO\n2\n', /line 2: this could be a comment or a row.*comment \(--comment/],
    ['1,2\n####,3\n', /line 2: column 1 holds '####'/],
    ['1,2\n#nv,3\n', /line 2: column 1 holds '#nv'/],
    ['a 1,5\nb 2,5\n', /line 1: commas or spaces.*delimiter/],
  ])('will not guess at %j', (text, message) => {
    expect(() => parseMatrix(text)).toThrow(message);
  });

  it('takes a declared comment for one', () => {
    expect(read('1\n#TODO\n#NV\n2\n', { comment: '#' }).rows).toEqual([[1], [2]]);
  });
});

// prettier-ignore
describe('columns', () => {
  const text = 'when,x,y,note\n01.02.2024 10:00,NA,,"a, b"\n02.02.2024 11:30,1.5,2,light red; 5" wide\n';

  it('are chosen by name or index, in any order', () => {
    expect(() => parseMatrix(text)).toThrow(/line 2: column 1 .* 'when'.* columns \(--columns\)$/);
    expect(read(text, { columns: ['y', 1, 'y'], missing: 'nan' })).toEqual({
      rows: [[_, _, _], [2, 1.5, 2]],
      names: ['y', 'x', 'y'],
    });
  });

  it('count from the first that is no label', () => {
    expect(read(',a,b\nr,1,2\n', { columns: [1] })).toEqual({ rows: [[2]], names: ['b'] });
  });

  it('show a header of numbers by their names', () => {
    expect(read('id,2023,2024\nr,1,2\n', { columns: ['2024'] }).rows).toEqual([[2]]);
  });

  it("show NumPy's header, which is a comment, by their names", () => {
    expect(read('# t v\n1 2\n', { columns: ['v'] })).toEqual({ rows: [[2]], names: ['v'] });
  });

  it('are picked from other formats too', () => {
    for (const format of ['mtx', 'npy']) {
      const content = formatMatrix([[1, 2, 3], [4, 5, 6]], { format });
      expect(read(content, { columns: [2, 0] }).rows).toEqual([[3, 1], [6, 4]]);
    }
  });

  it.each([
    ['a,b\n1,2\n', ['c'], /'c', but the names are 'a', 'b'/],
    ['a,a\n1,2\n', ['a'], /several have that name/],
    ['1,2\n', ['a'], /there is no header/],
    ['1,2\n', [2], /index 2, but the indices are 0 to 1/],
    ['1,2\n', [-1], /columns must be a list/],
  ])('refuses %j with %j', (text, columns, message) => {
    expect(() => parseMatrix(text, { columns })).toThrow(message);
  });
});

it.each([
  ['y\n1\n\n3\n', /blank line at line 3; missing/],
  ['1,2\n\n\n3,4\n\n', /2 blank lines, the first at line 2$/],
  ['1,2\n# 3,4\n', /the comment at line 2/],
  ['1,2,\n3,4,\n', /empty cells at the end of each row/],
  ['Title\n1,2.5\n', /line 1 for a title/],
])('notes what it passes over in %j', (text, note) => {
  expect(readMatrixFile(file('noted.csv', text), {}).notes.join('\n')).toMatch(note);
});

describe('random tables in random dialects', () => {
  const number = fc.oneof(
    fc.integer({ min: -2000, max: 2000 }),
    fc.integer({ min: -9999, max: 9999 }).map((count) => count / 1000),
    fc.double({ noNaN: true }),
  );
  const cell = fc.oneof(
    { weight: 6, arbitrary: number },
    fc.constant(''),
    fc.constantFrom(...ERROR_VALUES),
  );
  const tables = fc.record({
    rows: fc.integer({ min: 1, max: 4 }).chain((width) =>
      fc.array(fc.array(cell, { minLength: width, maxLength: width }), {
        minLength: 1,
        maxLength: 5,
      }),
    ),
    delimiter: fc.constantFrom(',', ';', '\t', '|', ' '),
    commas: fc.boolean(),
    names: fc.option(fc.shuffledSubarray(['x', 'Na', '1/T', 'body mass', 'a,b'], { minLength: 4 })),
    labels: fc.constantFrom(undefined, 'pandas', 'R'),
    text: fc.option(fc.constantFrom('red', 'light blue', 'a;b', '2024-01-31')),
    quotesAll: fc.boolean(),
    title: fc.boolean(),
    ending: fc.constantFrom('\n', '\r\n', '\r'),
    missing: fc.constantFrom(undefined, 'nan'),
  });

  function write({ rows, delimiter, commas, names, labels, text, quotesAll, title, ending }) {
    const quoted = (cell) => `"${cell}"`;
    const safe = (cell) =>
      quotesAll || cell.includes(delimiter) || (cell === '' && delimiter === ' ')
        ? quoted(cell)
        : cell;
    const spell = (value) => {
      const written = Object.is(value, -0) ? '-0.0' : String(value);
      return typeof value === 'number' && commas ? written.replace('.', ',') : written;
    };
    const lines = rows.map((row) => [...row.map(spell), ...(text ? [text] : [])].map(safe));
    if (names) {
      const header = [...names.slice(0, rows[0].length), ...(text ? ['note'] : [])];
      lines.unshift(header.map(labels === 'R' ? quoted : safe));
      if (labels === 'pandas') lines.forEach((line, i) => line.unshift(safe(i ? `${i - 1}` : '')));
      if (labels === 'R') lines.forEach((line, i) => i && line.unshift(quoted(i)));
      if (title) lines.unshift(['Results'], []);
    }
    return lines.map((line) => line.join(delimiter) + ending).join('');
  }

  /** Whether the same bytes are also another table, which the manual says will be preferred. */
  function hasAnotherReading({ rows, delimiter, commas, names, labels, text, missing }, content) {
    const width = rows[0].length + Number(text !== null);
    const figures = rows.flat().filter((cell) => typeof cell === 'number');
    const marked = figures.filter((value) => String(value).includes('.'));
    if (commas && marked.length > 0) {
      if (width === 1 && (!names || names[0] === 'a,b') && /^[^"]*$/.test(content)) return true;
    }
    if (names)
      return width === 1 && !(names && labels) && !missing && rows.some(([cell]) => cell === '');
    const lastIsEmpty = !text && rows.every((row) => row.at(-1) === '');
    const looksNumbered = rows[0][0] === '' && rows[1]?.[0] === 0;
    const blank = width === 1 && delimiter !== ' ' && rows.some(([cell]) => cell === '');
    return ((lastIsEmpty || blank) && !missing) || looksNumbered;
  }

  it('are read exactly or refused, and never read as something else', () => {
    let [readable, all] = [0, 0];
    const property = fc.property(tables, (table) => {
      const { rows, names, text, missing } = table;
      const content = write(table);
      fc.pre(!hasAnotherReading(table, content));
      const columns = text ? rows[0].map((_, j) => j) : undefined;
      all++;
      let got;
      try {
        got = read(content, { missing, columns });
      } catch (error) {
        if (error instanceof FormatError) return;
        throw error;
      }
      readable++;
      const values = rows.map((row) => row.map((cell) => (typeof cell === 'number' ? cell : NaN)));
      expect(got, JSON.stringify(content)).toEqual({
        rows: values,
        names: names?.slice(0, rows[0].length),
      });
    });
    fc.assert(property, { seed: Number(process.env.SEED ?? 17), numRuns: 10_000 });
    // The rest have gaps that were not allowed, or a decimal mark that is in doubt.
    expect(readable / all).toBeGreaterThan(0.65);
  });

  it('read back whatever is written, however much it looks like something else', () => {
    const entry = fc.constantFrom(0, -0, 1, 2, 5, 1.5, 1.234, NaN, Infinity);
    const matrices = fc.integer({ min: 1, max: 3 }).chain((width) =>
      fc.array(fc.array(entry, { minLength: width, maxLength: width }), {
        minLength: 1,
        maxLength: 3,
      }),
    );
    const property = fc.property(matrices, fc.constantFrom('csv', 'tsv'), (rows, format) => {
      expect(read(formatMatrix(rows, { format })).rows).toEqual(rows);
    });
    fc.assert(property, { seed: 3, numRuns: 3000 });
  });
});
