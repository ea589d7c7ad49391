// Seeded choices, and values that no routine should accept or be hurt by.
import { Random } from '#lib/conformance/random';

let random = new Random('');

export function seed(text) {
  random = new Random(text);
}

export const below = (limit) => random.integer(0, limit - 1);
export const pick = (choices) => choices[below(choices.length)];
export const oneIn = (odds) => below(odds) === 0;

const EXCEPTIONAL = [NaN, Infinity, -Infinity, 1e308, 3e38, 5e-324, 0];

export const real = () => (oneIn(12) ? pick(EXCEPTIONAL) : pick([0, 1, -1, 0.5, 3]));

const PAGE = 1 << 16;

const [MARGIN, MARK] = [process.env.OVERLAP ? 512 : 0, 0xa5];

/** With OVERLAP=1 an array lies between margins, which show a write that has strayed by a few columns. */
export function hasStrayWrite({ buffer, byteOffset, byteLength }) {
  const margins = [0, byteOffset + byteLength].map(
    (start) => new Uint8Array(buffer, start, MARGIN),
  );
  return margins.some((margin) => margin.some((byte) => byte !== MARK));
}

/**
 * AddressSanitizer guards both ends of an array that fills its buffer. A vendor's code is not
 * instrumented, so with FENCE=1 an array ends where a resizable buffer's unmapped pages begin.
 */
function allocate(Type, length) {
  const bytes = length * Type.BYTES_PER_ELEMENT;
  if (!process.env.FENCE) {
    const { buffer } = new Uint8Array(bytes + 2 * MARGIN)
      .fill(MARK, 0, MARGIN)
      .fill(MARK, MARGIN + bytes);
    return new Type(buffer, MARGIN, length);
  }
  const mapped = Math.ceil(bytes / PAGE) * PAGE;
  return new Type(
    new ArrayBuffer(mapped, { maxByteLength: mapped + PAGE }),
    mapped - bytes,
    length,
  );
}

export function filled(Type, length) {
  const array = allocate(Type, length);
  const integers = Type === Int32Array;
  const common = integers && oneIn(2) ? 1 + below(2) : undefined;
  for (let i = 0; i < length; i++) {
    array[i] = integers ? (common ?? below(6) - 1) : (below(2001) - 1000) / 512;
  }
  if (length > 0 && oneIn(5)) array[below(length)] = integers ? extreme() : pick(EXCEPTIONAL);
  return array;
}

function extreme() {
  const power = pick([7, 15, 16, 30, 31, 32, 33, 52, 53, 63, 64]);
  return pick([1, 1, -1]) * (2 ** power + pick([-1, 0, 1]));
}

const ARRAY_TYPES = [Float64Array, Float32Array, Int32Array, Uint8Array];

function detach(array) {
  if (ArrayBuffer.isView(array) && array.buffer instanceof ArrayBuffer && array.byteLength > 0) {
    structuredClone(array.buffer, { transfer: [array.buffer] });
  }
  return array;
}

const lie = (object, property, value) => Object.defineProperty(object, property, { value });

function shrunk(Type) {
  const buffer = new ArrayBuffer(4096, { maxByteLength: 4096 });
  const array = oneIn(2) ? new Type(buffer) : new Type(buffer, 0, 256);
  buffer.resize(8);
  return array;
}

/** A pair that frees the call's other arguments when it is read. */
function saboteur(others) {
  const get = () => {
    others.forEach(detach);
    return 1;
  };
  return Object.defineProperty([1, 1], pick([0, 1]), { get });
}

/** Something to put in the place of `value`, among `others`. */
export function hostile(value, others) {
  const Type = ARRAY_TYPES.find((type) => value instanceof type);
  if (Type && !oneIn(4)) {
    return pick([
      () => filled(Type, Math.max(0, value.byteLength / Type.BYTES_PER_ELEMENT - 1)),
      () => lie(lie(filled(Type, 1), 'length', 1e6), 'byteLength', 8e6),
      () => detach(filled(Type, 100)),
      () => shrunk(Type),
      () => Object.setPrototypeOf(new Uint8Array(value.byteLength >> 3), Type.prototype),
      () => new Proxy(value, {}),
      () => new Type(new SharedArrayBuffer(value.byteLength)),
      () => filled(pick(ARRAY_TYPES), below(40)),
      () => pick(others.filter((other) => other instanceof Type)),
    ])();
  }
  if (typeof value === 'number' && !oneIn(4))
    return pick([extreme(), value - 1, value + 1, -value, 0]);
  if (Array.isArray(value) && oneIn(2)) return saboteur(others);
  return pick([
    ...[undefined, null, NaN, -Infinity, 0.5, -0, 1n, true, Symbol(), '', '\0', '3', 'Ω', '😀'],
    ...[{}, [], [1], [1, 2, 3], { length: 2 }, { valueOf: () => 3 }, () => 1, extreme()],
    ...[new ArrayBuffer(8), new DataView(new ArrayBuffer(8)), filled(pick(ARRAY_TYPES), below(9))],
  ]);
}
