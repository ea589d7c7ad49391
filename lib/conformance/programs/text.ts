// What is written alike in C and in JavaScript.
import type { Data, Values } from '../call';
import { LEAST_DIAGONAL, type Noise } from '../noise';
import { formatReal } from '../numbers';

export function shellWord(text: string): string {
  return /^[\w/.:+-]+$/.test(text) ? text : `'${text.replaceAll("'", `'\\''`)}'`;
}

export function literals(values: Values, spelling: Record<string, string | undefined>): string {
  const texts = Array.from(values, (value) => formatReal(value, values instanceof Float32Array));
  return texts.map((text) => spelling[text] ?? text).join(', ');
}

export interface Dialect {
  /** What declares a loop's counter. */
  counter: string;
  listOfIntegers(name: string, items: string): string;
  /** Sets 32 bits of an array. */
  setWord(name: string, index: number, word: string): string;
}

/** A literal NaN has one sign and payload, and a library may treat the others differently. */
function nanBits({ name, values }: Data, dialect: Dialect): string[] {
  const wordsOf = ({ buffer, byteOffset, byteLength }: Values) =>
    new Uint32Array(buffer, byteOffset, byteLength / 4);
  const plain = wordsOf(values.map((value) => (Number.isNaN(value) ? NaN : value)));
  return Array.from(wordsOf(values)).flatMap((word, k) =>
    word === plain[k] ? [] : dialect.setWord(name, k, `0x${word.toString(16)}`),
  );
}

/** The statements that follow an array's declaration, for the values that its literals cannot give. */
export function completionOf(data: Data, dialect: Dialect): string[] {
  return data.noise ? noiseLoops(data, data.noise, dialect) : nanBits(data, dialect);
}

/** The statements that do what `fillWithNoise` does, given a function `noise`. */
function noiseLoops({ name, values, parts = 1 }: Data, noise: Noise, dialect: Dialect): string[] {
  const { seed, rows, below, diagonal, slope } = noise;
  const loop = (index: string, condition: string) =>
    `for (${dialect.counter} ${index} = 0; ${condition}; ${index}++)`;
  const lines = [];
  if (below === undefined) {
    lines.push(`${loop('i', `i < ${values.length}`)} ${name}[i] = noise(${seed} + i);`);
  } else {
    lines.push(
      loop('j', `j < ${values.length / rows}`),
      `  ${loop('i', `i < ${rows} && i < ${parts} * (j + ${1 + below})`)}`,
      `    ${name}[i + ${rows} * j] = noise(${seed} + i + ${rows} * j);`,
    );
  }
  if (diagonal.length === 0) return lines;

  const [list, each] = [`${name}_diagonal`, loop('j', `j < ${diagonal.length}`)];
  lines.push(
    dialect.listOfIntegers(list, diagonal.join(', ')),
    `${each} ${name}[${list}[j]] = ${LEAST_DIAGONAL} + ${slope} * j;`,
  );
  if (parts === 2) lines.push(`${each} ${name}[${list}[j] + 1] = 0;`);
  return lines;
}
