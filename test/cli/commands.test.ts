import { listBackends, readMatrix, writeMatrix } from 'blas-ec';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { describeBackends } from '../support/backends';
import { root, runNode } from '../support/child';
import { scratchFolder } from '../support/scratch';

const { file } = scratchFolder();
const cli = (args, options) => runNode(['dist/cli/main.js', ...args], options);

function json(args, options) {
  const { status, stdout } = cli([...args, '--json'], options);
  return { status, ...JSON.parse(stdout) };
}

const near = (...values) => values.map((value) => expect.closeTo(value, 12));
const springs = 'examples/springs.mtx';
const singular = file('singular.csv', '1,2\n2,4\n');
const withNaN = file('nan.csv', '1,0\nNaN,2\n');
const tall = file('tall.tsv', '3\t0\n0\t4\n0\t0\n');

describe('--verify', () => {
  it.each([['solve'], ['lstsq'], ['eig'], ['eig', '--hermitian'], ['svd']])(
    'changes no right answer of %s',
    (...command) => {
      const verified = json([...command, springs, '--verify']);
      expect(verified.status).toBe(0);
      expect(verified).toEqual(json([...command, springs]));
    },
  );

  it.each([
    ['solve', 'dgesv', 'b'],
    ['lstsq', 'dgelsd', 'b'],
    ['eig', 'dgeev', 'wr'],
    ['svd', 'dgesdd', 's'],
  ])('makes %s fail on a wrong one, and write nothing', (command, routine, argument) => {
    const fault = JSON.stringify({ routine, argument, when: 'exit', value: 9 });
    const planter = file(
      'planter.cjs',
      `require(${JSON.stringify(`${root}/dist/testing.js`)}).injectFault(${fault});`,
    );
    const output = file('wrong.csv');
    const result = json([command, springs, '--verify', '-o', output], {
      env: { NODE_OPTIONS: `--require ${planter}` },
    });
    expect(result).toMatchObject({ status: 1, error: 'AccuracyError' });
    expect([result.backwardError > result.bound, existsSync(output)]).toEqual([true, false]);
  });
});

it('solve mends the answer that growth in the factors has spoiled', () => {
  const n = 64;
  const a = Array.from({ length: n }, (_, i) =>
    Array.from({ length: n }, (_, j) => (i === j || j === n - 1 ? 1 : -(i > j))),
  );
  const sums = a.map((row) => row.reduce((sum, entry) => sum + entry));
  const { x } = json([
    'solve',
    file('growing.csv', a.join('\n')),
    file('sums.csv', sums.join('\n')),
  ]);
  expect(x).toEqual(near(...Array(n).fill(1)));
});

describeBackends('solve', (selector) => {
  it('solves against a column of ones', () => {
    const result = json(['solve', springs], { env: { BLAS_EC_BACKEND: selector } });
    expect(result).toMatchObject({ status: 0, info: 0, x: near(2, 3, 3, 2), reports: [] });
    expect(result.infoArray).toEqual([0, 2, 3, 0, 2, 2, 0, 0, 0, 0]);
    expect(result.backend).toBe(
      listBackends().find(({ path = 'builtin' }) => path === selector).name,
    );
    expect(result.residual).toBeLessThan(1e-15);
  });
});

describe('solve', () => {
  it('gives x by columns, with complex parts interleaved', () => {
    const b = file('b.csv', '2,4i\n3,5\n');
    const { x, shape, residual } = json(['solve', '-', b], { input: '2 0\n0 1\n' });
    expect({ x, shape, residual }).toEqual({
      x: [1, 0, 3, 0, 0, 2, 5, 0],
      shape: [2, 2],
      residual: 0,
    });
  });

  it('locates an overflow, and writes nothing', () => {
    const output = file('kept.csv', 'old');
    const { status, stderr } = cli(['solve', 'examples/overflow.csv', '-o', output]);
    expect(status).toBe(1);
    expect(stderr).toMatch(/^blas-ec: finite input overflowed, giving Inf at row 2, column 2/);
    expect(stderr).toMatch(/dgesv: INFO = 3: A has Inf at row 2, column 2.*dgetrf2/);
    expect(readFileSync(output, 'utf8')).toBe('old');
  });

  it('reads chosen columns of each file, and their gaps on request', () => {
    const table = file('table.csv', 'name,p,"q, r",y\nu,2,0,4\nv,0,1,\n');
    const args = ['solve', table, table, '--columns', '1,"q, r"', '--columns', 'y'];
    expect(cli(args)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/line 3.*--missing/),
    });
    expect(cli([...args, '--missing', 'nan']).stderr).toMatch(/B has NaN at row 2, column 1\n/);
  });

  it('takes the flags, and misses the overflow with the legacy ones', () => {
    const result = json(['solve', 'examples/overflow.csv', '--what', '0', '--how', '0']);
    expect(result).toMatchObject({ status: 0, info: 0, infoArray: null, x: [1, 0] });
  });

  it('writes non-finite values as strings', () => {
    const result = json(['solve', withNaN, '--how', '1']);
    expect(result).toMatchObject({ status: 1, info: -3, x: ['NaN', 'NaN'], residual: 'NaN' });
    expect(result.rcond).toBeNull();
    expect(result.infoArray).toEqual([0, 2, 1, -3, 2, 2, 3, 2, 4, 4]);
  });

  it('explains a singular matrix, and solves it anyway at WHAT = -1', () => {
    expect(cli(['solve', singular])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/singular.*lstsq/),
    });
    const { status, x } = json(['solve', singular, '--what', '-1']);
    expect([status, ...x.map((value) => typeof value)]).toEqual([0, 'string', 'string']);
  });

  it('reports a matrix that is singular but for rounding', () => {
    const { status, info, reports } = json([
      'solve',
      file('near.csv', '1,1\n1,1.0000000000000002'),
    ]);
    expect([status, info, reports[0].message]).toEqual([
      1,
      0,
      expect.stringContaining('ill-conditioned'),
    ]);
  });

  it('keeps single precision from .npy to .npy, and notes a header', () => {
    writeMatrix(file('a.npy'), { data: Float32Array.of(2, 0, 0, 4), shape: [2, 2] });
    expect(cli(['solve', file('a.npy'), '-o', file('x.npy')]).status).toBe(0);
    expect(readMatrix(file('x.npy')).data).toEqual(Float32Array.of(0.5, 0.25));
    expect(cli(['solve', file('named.csv', 'x;y\n0,5;0\n0;1\n'), '-o', '-'])).toMatchObject({
      stdout: '%%MatrixMarket matrix array real general\n2 1\n2\n1\n',
      stderr: expect.stringContaining('took line 1 for a header'),
    });
  });

  it('is told of a header and of row labels', () => {
    const years = file('years.csv', '0,2024\n7,4\n');
    expect(json(['solve', years, '--header', '--row-labels']).x).toEqual([0.25]);
    const quoted = file('quoted.csv', '"2","0"\n0,4\n');
    expect(json(['solve', quoted, '--no-header']).x).toEqual([0.5, 0.25]);
    expect(cli(['solve', years, '--header', '--no-header']).stderr).toMatch(/cannot both/);
  });
});

describeBackends(
  'decompositions',
  (selector) => {
    const options = { env: { BLAS_EC_BACKEND: selector } };

    it('eig', () => {
      expect(json(['eig', file('turn.csv', '0,-1\n1,0\n')], options).values).toEqual(
        near(0, 1, 0, -1),
      );
      const vectors = file('vectors.mtx');
      const { values } = json(['eig', singular, '--hermitian', '--vectors', vectors], options);
      const { data } = readMatrix(vectors);
      expect([...values, data[3] / data[1]]).toEqual(near(0, 5, 2));
    });

    it('svd', () => {
      const result = json(['svd', tall, '--u', file('u.npy'), '--vh', file('vh.csv')], options);
      expect([...result.s, result.condition]).toEqual(near(4, 3, 4 / 3));
      expect([file('u.npy'), file('vh.csv')].map((path) => readMatrix(path).shape)).toEqual([
        [3, 2],
        [2, 2],
      ]);
    });

    it('lstsq', () => {
      expect(json(['lstsq', tall], options)).toMatchObject({
        rank: 2,
        x: near(1 / 3, 1 / 4),
        residuals: near(1),
      });
    });

    it('refuse a NaN with status 1', () => {
      expect(json(['eig', withNaN, '-o', file('none.csv')], options)).toMatchObject({
        status: 1,
        info: -4,
        message: 'eig: a has NaN at row 2, column 1',
      });
      expect(existsSync(file('none.csv'))).toBe(false);
    });
  },
  ['openblas'],
);

describe('check', () => {
  it('lists exceptional entries, up to a limit', () => {
    const path = file('bad.csv', '1,-inf,3\n1+nani,5,inf\n');
    expect(json(['check', path, '--limit', '2'])).toMatchObject({
      status: 1,
      count: 3,
      entries: [
        { row: 1, column: 2, value: '-Infinity+0i' },
        { row: 2, column: 1, value: '1+NaNi' },
      ],
    });
    expect(cli(['check', springs])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('no entry'),
    });
  });
});

describe('doctor', () => {
  it('says what was found and chosen', () => {
    const { status, stdout } = cli(['doctor'], {
      env: { BLAS_EC_BACKEND: 'builtin', BLAS_EC_SIMD: 'baseline' },
    });
    expect(status).toBe(0);
    expect(stdout).toMatch(/back end +builtin, named by BLAS_EC_BACKEND\nSIMD +baseline/);
    expect(stdout).toContain('For the rest of blas-ec/lapack');
    for (const { path = 'builtin' } of listBackends()) expect(stdout).toContain(path);
  });

  it('credits the built-in back end with its LAPACK, where there is no other', () => {
    const { stdout } = cli(['doctor'], { env: { BLAS_EC_LIBRARY_PATH: '' } });
    expect(stdout).toMatch(/\* +builtin .* watched/);
    expect(stdout).toContain('main LAPACK drivers');
    expect(stdout).not.toMatch(/no LAPACK|without a LAPACK/);
  });

  it.each([
    ['BLAS_EC_BACKEND', file('missing.so')],
    ['BLAS_EC_SIMD', 'mmx'],
    ['BLAS_EC_FLAGS', 'all'],
  ])('still helps when %s is wrong', (name, value) => {
    const { status, problems, found } = json(['doctor'], { env: { [name]: value } });
    expect([status, problems[0], found.at(-1).name]).toEqual([
      1,
      expect.stringContaining(name),
      'builtin',
    ]);
  });
});

describe('usage', () => {
  it('has help and a version', () => {
    expect(cli(['--help']).stdout).toMatch(/solve[^]*doctor/);
    expect(cli(['solve', '--help']).stdout).toMatch(/Usage: blas-ec solve A \[B\][^]*--what N/);
    expect(cli(['--version']).stdout.trim()).toBe(
      JSON.parse(readFileSync('package.json', 'utf8')).version,
    );
  });

  it.each([
    [[], /a command is needed/],
    [['constructor'], /unknown command 'constructor'/],
    [['solve'], /too few arguments/],
    [['solve', springs, '--wat'], /Unknown option '--wat'/],
    [['solve', springs, '--how', 'x'], /--how must be an integer/],
    [['solve', tall], /must be square, but is 3×2; lstsq/],
    [['solve', springs, singular], /is 4×4, so b must have 4 rows, but it is 2×2/],
    [['solve', file('absent.mtx')], /cannot read .*absent.mtx: no such file/],
    [['solve', springs, '--max-memory', '100'], /more than the limit of 100 bytes/],
    [['solve', springs, '-o', file('no/folder.csv')], /cannot write .*folder.csv/],
    [['check', file('short.csv', '1.5,2\n3\n')], /short.csv, line 2: this row has 1/],
  ])('refuses %j with status 2 and no stack', (args, message) => {
    const { status, stderr } = cli(args);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
    expect(stderr).not.toContain('    at ');
  });

  it.each(['eig', 'svd', 'lstsq'])('runs %s where there is no vendor', (command) => {
    const file = command === 'eig' ? 'examples/springs.mtx' : tall;
    const { status, stdout, stderr } = cli([command, file, '--json'], {
      env: { BLAS_EC_LIBRARY_PATH: '' },
    });
    expect([status, stderr, JSON.parse(stdout).backend]).toEqual([
      0,
      '',
      expect.stringMatching(/builtin/),
    ]);
  });
});
