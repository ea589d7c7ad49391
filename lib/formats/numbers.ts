import type { Complex, FloatArray } from '../catalog/precision';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** `1D+3`; and `1.0+100`, since Fortran drops the letter to fit a third digit. */
const FORTRAN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))[dq]([+-]?\d+)$|^([+-]?\d*\.\d+)([+-]\d{3})$/i;
/** Julia's single precision: `1.5f-3`. */
const JULIA = /^([+-]?\d+\.\d+)f(-?\d+)$/;
/** Among these are Julia's `Inf32`, YAML's `.inf`, Scheme's `+inf.0` and R's `NA_real_`. */
const INFINITY = /^[+-]?(inf(inity|16|32|64|\.0)?|\.inf|∞|1\.#inf0*)$/i;
const NAN =
  /^[+-]?([qs]?nan[qs]?(\(\w*\))?|nan(16|32|64|\.0)|\.nan|na(_real_|_integer_)?|1\.#(ind|[qs]nan)0*)$/i;
/** How NumPy 2 prints a scalar: `np.float64(1.5)`, `np.longdouble('nan')`. */
const NUMPY_SCALAR = /^np\.(?:(?:float|complex|u?int)\d+|c?longdouble)\(('?)([^()']+)\1\)$/;

/**
 * A spreadsheet's error value that no comment looks like, in any language: `#WERT!`, `#¿NOMBRE?`,
 * `#Н/Д`, and the few that have no punctuation. LibreOffice also has `Err:502`.
 */
const ERROR_VALUE =
  /^(#[^\s#a-z]{2,30}\s?[!?]|#\p{L}{1,2}\/\p{L}{1,2}|#(NV|YOK|HIÁNYZIK|NEDOSTUPNÝ|PUUTTUU|SAKNAS|NENÍ_K_DISPOZICI|GETTING_DATA)|(Err|Fehler|Erreur|Errore?|Fout):\s?\d{3})$/u;
/** What is an error value too, in a cell that should hold a number. */
const NO_RESULT = /^#[\p{Lu}\p{Lo}][\p{Lu}\p{Lo}\p{M}_]{1,30}$/u;

export function isErrorValue(text: string): boolean {
  return ERROR_VALUE.test(text) || /^#(num!|div\/0!|value!|ref!|name\?|null!)$/i.test(text);
}

/** A real number as programs and people write it, or undefined. */
export function parseReal(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text);
  if (text.length > 4096) return undefined;
  if (text.includes('−')) return parseReal(text.replaceAll('−', '-'));
  if (INFINITY.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
  if (NAN.test(text) || isErrorValue(text) || NO_RESULT.test(text)) return NaN;
  const scalar = NUMPY_SCALAR.exec(text);
  if (scalar) return parseReal(scalar[2]);
  const parts = FORTRAN.exec(text) ?? JULIA.exec(text);
  if (!parts) return undefined;
  return Number(`${parts[1] ?? parts[3]}e${parts[2] ?? parts[4]}`);
}

/** `i`, NumPy's `j`, or Julia's `im`, which is `*im` after Inf and NaN. */
const IMAGINARY_UNIT = /([IJij]|\*?im)$/;
/** The sign between the parts, which is not an exponent's. Old NumPy writes `+-`. */
const JOINT = /(?<=.)(?<![\d.][edqf])(\+-|[+-]| [+-] )/i;

/** `1+2i`, `2i`, NumPy's `(1+2j)` or Julia's `1.0 + 2.0im`; otherwise undefined. */
export function parseComplex(text: string): Complex | undefined {
  const bracketed = text.startsWith('(') && text.endsWith(')');
  const bare = bracketed ? text.slice(1, -1) : (NUMPY_SCALAR.exec(text)?.[2] ?? text);
  const unit = IMAGINARY_UNIT.exec(bare);
  if (!unit) return undefined;
  const joint = JOINT.exec(bare);
  const sign = joint?.[0].trim().slice(-1) ?? '';
  const start = joint ? joint.index + joint[0].length : 0;
  const re = joint ? parseReal(bare.slice(0, joint.index)) : 0;
  const im = parseReal(sign + bare.slice(start, unit.index));
  return re === undefined || im === undefined ? undefined : [re, im];
}

/** Text that reads back as exactly this value. */
export function formatReal(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value).replace('Infinity', 'Inf');
}

/** The element at `index`, counted in elements, as `1.5` or `1.5-2i`. */
export function formatElement(
  { data, complex }: { data: FloatArray; complex: boolean },
  index: number,
  format = formatReal,
): string {
  if (!complex) return format(data[index]);
  const im = format(data[2 * index + 1]);
  return `${format(data[2 * index])}${im.startsWith('-') ? '' : '+'}${im}i`;
}
