// LAPACK's drivers must end, in silence, and show an exceptional input in an output or in INFO.
import { arrayTypeOf, isComplex, partsOf, type Precision } from '../../catalog/precision';
import { infoArgument, input, type Argument, type Data, type Outputs, type Values } from '../call';
import { check, isExceptional, type Check } from '../check';
import { all, subsuites, withComplex, type Case, type Names, type Routine } from '../suite';
import type { Suite } from '../suite';

/**
 * Netlib's arguments before INFO, where `=` gives a letter's value, `real:` and `complex:` limit an
 * argument to those precisions, and `>` marks an output that must show the exception.
 */
type Driver = readonly [names: Names, signature: string];

const eigen = (kind: string) => withComplex(`sy${kind}`, `che${kind}`, `zhe${kind}`);
const WORK = 'work lwork complex:rwork';
const VALUES = 'real:>wr real:>wi complex:>w';
const RATIOS = 'real:>alphar real:>alphai complex:>alpha >beta';

// prettier-ignore
const DRIVERS: Driver[] = [
  [all('gesv'), 'n nrhs >a lda ipiv >b ldb'],
  [all('getrf'), 'm n >a lda ipiv'],
  [all('gbsv'), 'n kl ku nrhs >ab ldab ipiv >b ldb'],
  [all('posv'), 'uplo=L n nrhs >a lda >b ldb'],
  [all('potrf'), 'uplo=L n >a lda'],
  [all('sysv'), 'uplo=L n nrhs >a lda ipiv >b ldb work lwork'],
  [all('gecon'), 'norm=1 n a lda anorm >rcond work real:iwork complex:rwork'],
  [all('geqrf'), 'm n >a lda >tau work lwork'],
  [all('gels'), 'trans=N m n nrhs >a lda >b ldb work lwork'],
  [all('gelsd'), `m n nrhs a lda >b ldb >s threshold rank ${WORK} iwork`],
  [eigen('ev'), `jobz=N uplo=L n a lda >eigenvalues ${WORK}`],
  [eigen('evd'), `jobz=V uplo=L n >a lda >eigenvalues ${WORK} complex:lrwork iwork liwork`],
  [all('geev'), `jobvl=N jobvr=V n a lda ${VALUES} vl ldvl >vr ldvr ${WORK}`],
  [all('ggev'), `jobvl=N jobvr=N n a lda pencil ldb ${RATIOS} vl ldvl vr ldvr ${WORK}`],
  [all('gesvd'), `jobu=A jobvt=A m n a lda >s >u ldu >vt ldvt ${WORK}`],
  [all('gesdd'), `jobz=A m n a lda >s >u ldu >vt ldvt ${WORK} iwork`],
];

/** The names above that stand for one of Netlib's with another shape or type. */
const RENAMED: Record<string, string> = { eigenvalues: 'w', pencil: 'b', threshold: 'rcond' };

const RIGHT_HAND_SIDES = 2;
const WORKSPACE = 2000;

/** An exceptional entry of the matrix, or of the first right-hand side. */
interface Planting {
  into: 'a' | 'b';
  row: number;
  column: number;
  value: number;
}

function argumentOf(name: string, precision: Precision, n: number, planting?: Planting): Argument {
  const parts = partsOf(precision);
  const array = (
    length: number,
    Type: new (n: number) => Values = arrayTypeOf(precision),
  ): Data => {
    const values = new Type(length);
    return { name: RENAMED[name] ?? name, passed: 'array', values, written: true, blank: true };
  };
  /** Symmetric and positive definite, or right-hand sides; `top` is the row where column j starts. */
  const matrix = (ld: number, cols: number, top: (j: number) => number = () => 0) => {
    const data = array(ld * cols * parts);
    const index = (i: number, j: number) => (top(j) + i + j * ld) * parts;
    for (let j = 0; j < cols; j++) {
      for (let i = 0; i < n; i++) data.values[index(i, j)] = i === j ? n + i : 1;
    }
    if (planting && name.startsWith(planting.into)) {
      data.values[index(planting.row, planting.column)] = planting.value;
    }
    return { ...data, blank: false };
  };

  if (name === 'a' || name === 'pencil') return matrix(n, n);
  if (name === 'b') return matrix(n, RIGHT_HAND_SIDES);
  if (name === 'ab') return matrix(3 * n - 2, n, (j) => 2 * n - 2 - j);
  if (name === 'ldab') return { name, value: 3 * n - 2 };
  if (name === 'kl' || name === 'ku') return { name, value: n - 1 };
  if (name === 'nrhs') return { name, value: RIGHT_HAND_SIDES };
  if (/^(m|n|ld.*)$/.test(name)) return { name, value: n };
  if (/^l.*work$/.test(name)) return { name, value: WORKSPACE, passed: 'no' };
  if (name === 'iwork') return { ...array(WORKSPACE, Int32Array), passed: 'no' };
  if (name.endsWith('work')) return { ...array(WORKSPACE * parts), passed: 'no' };
  if (name === 'ipiv' || name === 'rank') return array(name === 'rank' ? 1 : n, Int32Array);
  if (name === 'anorm') return input(name, precision, [3 * n]);
  if (name === 'threshold') return input(RENAMED[name], precision, [-1]);
  if (name === 'rcond') return array(1);
  if (name === 's' || name === 'eigenvalues') return array(n);
  return array(/^(u|v.)$/.test(name) ? n * n * parts : n * parts);
}

function judge(shown: string[], n: number, planting: Planting | undefined, outputs: Outputs) {
  const [info] = outputs.result;
  const exceptional = shown.filter((name) => isExceptional(outputs[name]));
  const state = exceptional.length > 0 ? `Inf or NaN in ${exceptional.join(', ')}` : 'all finite';
  const reported = info !== 0 || exceptional.length > 0;
  const outcome = (expected: string, holds: boolean, fault: 'lost' | 'wrong') =>
    check(`info and ${shown.join(', ')}`, `info ${info}, ${state}`, expected, holds, fault);
  if (!planting) return [outcome('info 0, all finite', !reported, 'wrong')];

  const checks: Check[] = [outcome('a nonzero info, or some Inf or NaN', reported, 'lost')];
  if (planting.into === 'b' && info === 0) {
    const other = outputs.b.subarray(outputs.b.length / RIGHT_HAND_SIDES);
    const holds = !isExceptional(other);
    checks.push(check('b(:,2)', holds ? 'finite' : 'Inf or NaN', 'finite', holds, 'leaked'));
  }
  if (outputs.ipiv) {
    const holds = outputs.ipiv.every((pivot) => Math.abs(pivot) <= n);
    checks.push(check('ipiv', outputs.ipiv.join(', '), `none above ${n}`, holds));
  }
  return checks;
}

function* plantings(n: number, hasRightHandSide: boolean): Iterable<[string, Planting?]> {
  yield ['finite data'];
  for (const value of [NaN, Infinity]) {
    const name = Number.isNaN(value) ? 'NaN' : 'Inf';
    // All in the lower triangle, which the symmetric drivers are told to read.
    for (const [row, column] of [[0, 0], [n - 1, 0], [n - 1, n - 1]]) {
      yield [`${name} in A`, { into: 'a', row, column, value }];
    } // prettier-ignore
    if (hasRightHandSide) yield [`${name} in B`, { into: 'b', row: n - 1, column: 0, value }];
  }
}

function* driverCases({ precision }: Routine, signature: string): Iterable<Case> {
  const [kept, dropped] = isComplex(precision) ? ['complex:', 'real:'] : ['real:', 'complex:'];
  const words = signature.replaceAll(kept, '').split(' ');
  const present = words.filter((word) => !word.startsWith(dropped));
  const shown = present.filter((word) => word.startsWith('>')).map((word) => word.slice(1));
  const outputNames = shown.map((name) => RENAMED[name] ?? name);
  for (const n of [2, 3, 8]) {
    for (const [label, planting] of plantings(n, shown.includes('b'))) {
      const list = present.map((word): Argument => {
        const [name, letter] = word.replace('>', '').split('=');
        return letter ? { name, value: letter } : argumentOf(name, precision, n, planting);
      });
      list.push(infoArgument());
      yield {
        label,
        call: { arguments: list },
        judge: (outputs) => judge(outputNames, n, planting, outputs),
      };
    }
  }
}

export const LAPACK: Suite = {
  name: 'lapack',
  summary:
    'A driver given an Inf or NaN returns, prints nothing, and shows it in an output or in INFO.',
  routines: DRIVERS.flatMap(([names, signature]) =>
    subsuites('LAPACK', names, (routine) => driverCases(routine, signature)),
  ),
};
