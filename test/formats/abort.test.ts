// A worker that reads or writes a file can be stopped at any point of it.
import { describe, expect, it } from 'vitest';
import { evaluate } from '../support/child';
import { scratchFolder } from '../support/scratch';
import { thorough } from '../support/tiers';
import { repeatedGzip } from './support';

const { file } = scratchFolder();

// Left to run, the read would outlast the child's time limit.
it('frees the worker of a read that is aborted', () => {
  const path = file('long.gz', repeatedGzip('', '0,0\n', 200));
  const outcome = evaluate(
    `const later = require('blas-ec/promises');
    require('blas-ec').setNumThreads(later.getConcurrency());
    const reading = later.readMatrix(${JSON.stringify(path)}, { signal: AbortSignal.timeout(400) });
    Promise.all([reading.catch(({ name }) => name), later.det([[7]])])
      .then((results) => console.log(JSON.stringify(results)));`,
    { timeout: 15_000 },
  );
  expect(outcome).toEqual(['TimeoutError', 7]);
});

/** The longest time between two looks at the stop flag, in seconds of this process's own work. */
const longestStretch = (prepare, work) =>
  evaluate(
    `const { gzipSync } = require('node:zlib');
    const { formatMatrix, parseMatrix } = require('blas-ec');
    const { writePacked } = require('#lib/formats/write');
    const noise = (rows, columns) =>
      ({ data: new Float64Array(rows * columns).map(Math.random), shape: [rows, columns], complex: false });
    const zeros = (rows, columns) =>
      formatMatrix({ data: new Float32Array(rows * columns), shape: [rows, columns] }, { format: 'npy' });
    const inFortranOrder = (npy) => npy.fill('True, ', npy.indexOf('False,'), npy.indexOf('False,') + 6);
    const pathOf = (name) => ${JSON.stringify(file('written.'))} + name;
    const input = ${prepare};
    const now = () => process.cpuUsage().user / 1e6;
    let [last, longest] = [now(), 0];
    const look = () => {
      longest = Math.max(longest, now() - last);
      last = now();
    };
    require('#lib/backend/stop').checkpoint = look;
    ${work};
    look();
    console.log(longest);`,
  );

thorough(describe)('no long stretch of work is deaf to an abort', () => {
  const MARKET = '%%MatrixMarket matrix array real general\\n';
  const OCTAVE = '# name: A\\n# type: matrix\\n# rows: 1\\n';
  const SPARSE = '%%MatrixMarket matrix coordinate real general\\n8000 8000 0';

  it.each([
    ['a tall table', `gzipSync('0\\n'.repeat(3e6))`, '{}'],
    ['one long row', `Buffer.from('0.5;'.repeat(4e6))`, '{}'],
    [
      'one long quotation',
      `Buffer.from('1;2\\n'.repeat(30) + '1;"' + '""'.repeat(2e7) + '"')`,
      '{ columns: [0] }',
    ],
    ['Matrix Market', `gzipSync('${MARKET}3000000 1\\n' + '0\\n'.repeat(3e6))`, '{}'],
    ["Octave's text", `gzipSync('${OCTAVE}# columns: 4000000\\n' + '0 '.repeat(4e6))`, '{}'],
    ['.npy in Fortran order', 'inFortranOrder(zeros(2, 3e7))', '{}'],
    ['in another precision', `'${SPARSE}'`, "{ precision: 'single' }"],
    ['some columns', `'${SPARSE}'`, '{ columns: Array(16000).fill(0) }'],
  ])('reading %s', (_, content, options) => {
    expect(longestStretch(content, `parseMatrix(input, ${options})`)).toBeLessThan(0.3);
  });

  it.each([
    ['one long row', 'noise(1, 2e6)', 'csv'],
    ['one long column', 'noise(2e6, 1)', 'mtx'],
    ['gzip', 'noise(2000, 2000)', 'npy.gz'],
  ])('writing %s', (_, matrix, type) => {
    expect(longestStretch(matrix, `writePacked(pathOf('${type}'), input, {})`)).toBeLessThan(0.3);
  });
});
