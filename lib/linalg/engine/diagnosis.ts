// Turns LAPACK's reports into errors that speak of the caller's problem, not of LAPACK's arguments.
import { describeNumber, describePath, type Finding, type Report } from '../../checking/report';
import {
  ConvergenceError,
  Failure,
  firstFinding,
  LinalgError,
  NonFiniteError,
  NotPositiveDefiniteError,
  SingularMatrixError,
} from './errors';

const holding = (factors: string, names: string) => ({
  ...Object.fromEntries(names.split(' ').map((name) => [name, factors])),
  b: 'the solution',
});

const LU = holding('the LU factors', 'a ab dl d du');
const CHOLESKY = holding('the Cholesky factor', 'a ab');
const LDL = holding('the factors', 'a');
const TRIANGLE = { b: 'the solution' };
const EIGENVALUES = 'the eigenvalues';

/** What each routine's arguments hold on exit. */
const OUTPUTS: Record<string, Record<string, string | undefined> | undefined> = {
  gesv: LU,
  getrf: LU,
  getrs: LU,
  gbsv: LU,
  gtsv: LU,
  sytrf: LDL,
  hetrf: LDL,
  sytrs: LDL,
  hetrs: LDL,
  trtrs: TRIANGLE,
  gees: { a: 'the Schur form' },
  gges: { a: 'the Schur form', b: 'the Schur form' },
  sygvx: { w: EIGENVALUES, z: 'the eigenvectors' },
  hegvx: { w: EIGENVALUES, z: 'the eigenvectors' },
  sygvd: { w: EIGENVALUES, a: 'the eigenvectors' },
  hegvd: { w: EIGENVALUES, a: 'the eigenvectors' },
  posv: CHOLESKY,
  potrf: CHOLESKY,
  potrs: CHOLESKY,
  pbsv: CHOLESKY,
  geev: { w: EIGENVALUES, wr: EIGENVALUES, wi: EIGENVALUES, vr: 'the eigenvectors' },
  syevd: { w: EIGENVALUES },
  heevd: { w: EIGENVALUES },
  syevx: { w: EIGENVALUES },
  heevx: { w: EIGENVALUES },
  stevx: { w: EIGENVALUES },
  gesvdx: { s: 'the singular values' },
  gesdd: { s: 'the singular values' },
  gelsd: { s: 'the singular values', b: 'the solution' },
};

const familyOf = ({ routine }: Report) => routine.slice(1);

function place({ value, row, column }: Finding): string {
  return `${describeNumber(value)} at row ${row}, column ${column}`;
}

export function describeException(report: Report): string {
  const { findings, origin, path } = report;
  const finding = findings.at(0);
  if (finding?.when === 'entry') return `${finding.argument} has ${place(finding)}`;
  const output = finding && OUTPUTS[familyOf(report)]?.[finding.argument];
  const fallback = finding?.argument === 'result' ? 'the result' : `the work of ${report.routine}`;
  const what = finding ? `${place(finding)} of ${output ?? fallback}` : 'an Inf or NaN on the way';
  const deeper = origin && origin.path.length > path.length;
  const source = deeper ? `. It was first seen in ${describePath(origin.path)}` : '';
  return `finite input overflowed, giving ${what}${source}`;
}

export function nonFiniteError(caller: string, report: Report, hint?: string): NonFiniteError {
  const advice = hint && firstFinding(report)?.when === 'exit' ? `; ${hint}` : '';
  return new NonFiniteError(`${caller}: ${describeException(report)}${advice}`, report);
}

/** What a positive INFO of this routine means, where that needs no more looking into. */
export function plainFailureOf(family: string): Failure | undefined {
  if (OUTPUTS[family] === LU) return Failure.Singular;
  return OUTPUTS[family] === CHOLESKY ? Failure.Indefinite : undefined;
}

/** For a nonzero legacy INFO. */
export function legacyError(caller: string, report: Report): LinalgError {
  const info = report.infoArray[0];
  const outputs = OUTPUTS[familyOf(report)];
  if (info < 0) return new LinalgError(`${caller}: ${report.message}`, report);
  if (outputs === LU) {
    const cause = `column ${info} is zero or a combination of those before it`;
    const message = `${caller}: a is singular: ${cause}; lstsq and pinv handle such matrices`;
    return new SingularMatrixError(message, report);
  }
  if (outputs === LDL) {
    const message = `${caller}: a is singular: D has a zero at row ${info}, column ${info}; lstsq and pinv handle such matrices`;
    return new SingularMatrixError(message, report);
  }
  if (/^t[rg]sen$/.test(familyOf(report))) {
    const message = `${caller}: the eigenvalues cannot be sorted, since two that must change places are too close`;
    return new ConvergenceError(message, report);
  }
  if (outputs === TRIANGLE) {
    const message = `${caller}: a is singular: its diagonal has a zero at row ${info}, column ${info}`;
    return new SingularMatrixError(message, report);
  }
  if (outputs === CHOLESKY) {
    const message = `${caller}: a is not positive definite: its leading ${info}×${info} block is not`;
    return new NotPositiveDefiniteError(message, report);
  }
  return new ConvergenceError(
    `${caller}: ${report.routine} did not converge (INFO ${info})`,
    report,
  );
}
