// eig, svd and lstsq: thin commands over the functions of those names.
import { createContext } from '../checking/context';
import * as linalg from '../linalg';
import type { Packed } from '../matrix/types';
import { defineCommand, EXIT, warn } from './command';
import { brief, describeMatrix, flatten, OUTPUT_OPTIONS, showOutcome } from './display';
import { reporting, VERIFY_OPTION } from './failures';
import { FILES_HELP, INPUT_OPTIONS, onesFor, parseNumber, readInputs, writeOutput } from './files';

const OPTIONS = { ...VERIFY_OPTION, ...OUTPUT_OPTIONS, ...INPUT_OPTIONS };

function writeIfAsked(path: string | undefined, matrix: Packed | undefined): void {
  if (path !== undefined && matrix) writeOutput(path, matrix);
}

export const eig = defineCommand({
  operands: 'A',
  arity: [1, 1],
  description: `Finds the eigenvalues of a square matrix.\n${FILES_HELP}`,
  options: {
    hermitian: { help: 'A is symmetric or Hermitian: gives real values, ascending' },
    vectors: { value: 'FILE', help: 'also write the right eigenvectors, as columns' },
    ...OPTIONS,
  },
  run: (paths, options) =>
    reporting(options, () => {
      const [a] = readInputs(paths, options);
      const wanted = { vectors: options.vectors !== undefined, verify: options.verify };
      const { values, vectors } = options.hermitian
        ? linalg.eigh(a, wanted)
        : linalg.eig(a, wanted);
      writeIfAsked(options.vectors, vectors);
      const json = () => ({ info: 0, complex: values.complex, values: flatten(values) });
      const summary = [['A', describeMatrix(a)]];
      showOutcome({ result: ['eigenvalues', values], summary, json }, options);
      return EXIT.clean;
    }),
});

export const svd = defineCommand({
  operands: 'A',
  arity: [1, 1],
  description: `Finds the singular values of A = U diag(s) Vᴴ, largest first.\n${FILES_HELP}`,
  options: {
    u: { value: 'FILE', help: 'also write U' },
    vh: { value: 'FILE', help: 'also write Vᴴ' },
    ...OPTIONS,
  },
  run: (paths, options) =>
    reporting(options, () => {
      const [a] = readInputs(paths, options);
      const vectors = (options.u ?? options.vh) !== undefined;
      const { u, s, vh } = linalg.svd(a, { vectors, verify: options.verify });
      writeIfAsked(options.u, u);
      writeIfAsked(options.vh, vh);
      const [largest = 1, smallest = 1] = [s.data.at(0), s.data.at(-1)];
      const condition = smallest === 0 ? Infinity : largest / smallest;
      const summary = [
        ['A', describeMatrix(a)],
        ['condition', brief(condition)],
      ];
      const json = () => ({ info: 0, condition, s: flatten(s) });
      showOutcome({ result: ['singular values', s], summary, json }, options);
      return EXIT.clean;
    }),
});

export const lstsq = defineCommand({
  operands: 'A [B]',
  arity: [1, 2],
  description: `Finds the shortest X that minimises ‖B − A X‖₂. B defaults to a column of ones.\n${FILES_HELP}`,
  options: {
    rcond: { value: 'X', help: 'singular values up to X times the largest count as zero' },
    ...OPTIONS,
  },
  run: (paths, options) =>
    reporting(options, () => {
      const rcond = options.rcond === undefined ? undefined : parseNumber('rcond', options.rcond);
      // Any other report also comes as an error.
      const context = createContext({
        onReport: (report) => 'rank' in report && warn(report.message),
      });
      const [a, b = onesFor(a)] = readInputs(paths, options);
      const { x, rank, residuals } = linalg.lstsq(a, b, { rcond, context, verify: options.verify });
      const summary = [
        ['A', describeMatrix(a)],
        ['rank', String(rank)],
        ['‖b − A x‖₂', Array.from(residuals.data, (value) => brief(value)).join('  ')],
      ];
      const { shape, complex } = x;
      const json = () => ({
        info: 0,
        rank,
        residuals: flatten(residuals),
        shape,
        complex,
        x: flatten(x),
      });
      showOutcome({ result: ['x', x], summary, json }, options);
      return EXIT.clean;
    }),
});
