// Gives a LAPACK routine nlapack's conventions, which are LAPACKE's for row-major matrices. The
// catalog says which arguments are matrices, so no routine is named here.
import { checkInteger, reject } from '../../blas/validate';
import { legacyRoutine, routineNamed, fusedByRows, type Routine } from '../../lapack/routine';
import { planColumnMajor, type Conversion } from './storage';

/** A routine's type, with character codes in place of letters. */
export type WithCodes<Lettered> = Lettered extends (...values: infer Values) => number
  ? (...values: { [K in keyof Values]: Values[K] extends string ? number : Values[K] }) => number
  : never;

export function letterFromCode(routine: string, argument: string, code: unknown): string {
  if (typeof code !== 'number') reject(TypeError, routine, argument, 'a character code', code);
  return code === (code & 0x7f) ? String.fromCharCode(code).toUpperCase() : '?';
}

/** The rows of a rectangular full packed array are the columns of its transposed form. */
const OTHER_FORM: Readonly<Partial<Record<string, string>>> = { N: 'T', T: 'N' };

/** Makes the integers and letters fit for the catalog's formulas. */
function readScalars(routine: Routine, values: unknown[]): void {
  for (const argument of routine.passed) {
    if (argument.kind !== 'scalar') continue;
    const { name, type, index } = argument;
    if (type === 'int') checkInteger(routine.name, name, values[index]);
    if (type !== 'letter') continue;
    const letter = letterFromCode(routine.name, name, values[index]);
    values[index] = name === 'transr' ? (OTHER_FORM[letter] ?? letter) : letter;
  }
}

/** The row-major form of a real routine. Nothing is loaded until it is called. */
export function rowMajorRoutine(name: string): (...values: unknown[]) => number {
  const legacy = legacyRoutine(name);
  const link = () => ({ routine: routineNamed(name), fused: fusedByRows(name) });
  let linked: ReturnType<typeof link> | undefined;
  return (...values) => {
    const { routine, fused } = (linked ??= link());
    readScalars(routine, values);
    // A plan copies its matrices anyway, and can turn them on the way.
    if (fused?.attempt(values)) return 0;
    const conversions: Conversion[] = [];
    for (const { argument } of routine.arrays) {
      const conversion = planColumnMajor(routine, argument, values);
      if (conversion) conversions.push(conversion);
    }

    for (const conversion of conversions) conversion.forth();
    try {
      const info = legacy(...values) as number;
      // LAPACKE counts its layout as argument 1.
      return info < 0 ? info - 1 : info;
    } finally {
      for (const conversion of conversions) conversion.back?.();
    }
  };
}
