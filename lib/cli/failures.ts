// What the commands that compute do about a wrong answer.
import { LinalgError, type AccuracyError } from '../linalg';
import { EXIT, warn } from './command';
import { printJson } from './display';

export const VERIFY_OPTION = {
  verify: {
    help: 'test the answer against the input, and fail if rounding cannot explain its error',
  },
};

/** Turns an error of the computation into the exit status. */
export function reporting({ json }: { json?: boolean }, compute: () => number): number {
  try {
    return compute();
  } catch (error) {
    if (!(error instanceof LinalgError)) throw error;
    const { message, report } = error;
    const { backwardError, bound } = error as Partial<AccuracyError>;
    const fields = { info: report.info, error: error.name, message, backwardError, bound };
    if (json) printJson({ ...fields, reports: [report] });
    else warn(message);
    return EXIT.reported;
  }
}
