import type { Complex, FloatArray } from '../catalog/precision';

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** `1D+3`; and `1.0+100`, since Fortran drops the letter to fit a third digit. */
const FORTRAN = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))[dq]([+-]?\d+)$|^([+-]?\d*\.\d+)([+-]\d{3})$/i;
const INFINITY = /^[+-]?(inf|infinity|∞|1\.#inf0*)$/i;
const NAN = /^[+-]?([qs]?nan[qs]?(\(\w*\))?|na|1\.#(ind|[qs]nan)0*)$/i;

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
  const fortran = FORTRAN.exec(text);
  if (!fortran) return undefined;
  return Number(`${fortran[1] ?? fortran[3]}e${fortran[2] ?? fortran[4]}`);
}

/** `1+2i`, `2i`, or NumPy's `(1+2j)`; otherwise undefined. */
export function parseComplex(text: string): Complex | undefined {
  const bare = text.startsWith('(') && text.endsWith(')') ? text.slice(1, -1) : text;
  if (!/[ij]$/i.test(bare)) return undefined;
  const split = bare.search(/(?<=[^ed])[+-]/i);
  const re = split < 0 ? 0 : parseReal(bare.slice(0, split));
  const im = parseReal(bare.slice(Math.max(split, 0), -1));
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
