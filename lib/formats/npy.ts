import { checkpoint } from '../backend/stop';
import { packed } from '../matrix/packed';
import { MOST_DIMENSIONS } from '../matrix/stack';
import type { Packed } from '../matrix/types';
import { FormatError, quote } from './errors';
import { checkSize } from './limit';
import { bytesAt, type Source } from './source';

const NPY_MAGIC = Buffer.from('\x93NUMPY', 'latin1');

export const isNpy = (head: Buffer): boolean => NPY_MAGIC.equals(head.subarray(0, 6));

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;

function halfToNumber(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 1023;
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

/** By NumPy's code for the type. A complex type is read as pairs of the real one. */
const GETTERS: Record<string, Getter | undefined> = {
  b1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u1: (view, at) => view.getUint8(at),
  i2: (view, at, little) => view.getInt16(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  f2: (view, at, little) => halfToNumber(view.getUint16(at, little)),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

function readHeader(source: Source) {
  const bytes = bytesAt(source, 0, 4096);
  if (!isNpy(bytes)) throw new FormatError('this is not a .npy file');
  const version = bytes[6];
  if (version < 1 || version > 3) throw new FormatError(`.npy version ${version} is unknown`);
  const start = version === 1 ? 10 : 12;
  const end = bytes.length < start ? start : start + bytes.readUIntLE(8, start - 8);
  if (bytesAt(source, end - 1, 1).length === 0)
    throw new FormatError('the file ends inside its .npy header');

  const header = bytes.toString('latin1', start, end);
  if (/'descr':\s*\[/.test(header)) {
    throw new FormatError('the array has named fields; save one of plain numbers');
  }
  const type = /'descr':\s*'([^']*)'/.exec(header)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const sizes = /'shape':\s*\(((?:\d+L?, ?)*(?:\d+L?)?)\)/.exec(header)?.[1];
  if (type === undefined || order === undefined || sizes === undefined) {
    throw new FormatError(`the .npy header is damaged: ${quote(header)}`);
  }
  const shape = sizes.match(/\d+/g)?.map(Number) ?? [];
  if (shape.length < 1 || shape.length > MOST_DIMENSIONS) {
    throw new FormatError(`the array has shape (${sizes}), so it is no vector, matrix or stack`);
  }
  return { type, shape, columnMajor: order === 'True', start: end };
}

/** Gives in turn the place in a row-major array of each number of a column-major one. */
function columnMajorPlaces(shape: number[], parts: number): () => number {
  const extents = [parts, ...shape];
  const strideOf = (axis: number) => shape.slice(axis + 1).reduce((x, y) => x * y, parts);
  const strides = [1, ...shape.map((_, axis) => strideOf(axis))];
  const indices = extents.map(() => 0);
  let next = 0;
  return () => {
    const place = next;
    for (let axis = 0; axis < extents.length; axis++) {
      next += strides[axis];
      if (++indices[axis] < extents[axis]) break;
      next -= extents[axis] * strides[axis];
      indices[axis] = 0;
    }
    return place;
  };
}

export function readNpy(source: Source, maxBytes: number): Packed {
  const { type, shape, columnMajor, start } = readHeader(source);
  const [, byteOrder, letter, size] = /^([<>|=])([a-z])(\d+)$/.exec(type) ?? [];
  const complex = letter === 'c';
  const parts = complex ? 2 : 1;
  const width = Number(size) / parts;
  const code = `${complex ? 'f' : letter}${width}`;
  const get = GETTERS[code];
  if (!get) {
    throw new FormatError(`the type ${quote(type)} is not supported; save it as float64`);
  }
  const ArrayType = code === 'f4' ? Float32Array : Float64Array;
  checkSize(shape, parts * ArrayType.BYTES_PER_ELEMENT, maxBytes);
  const length = shape.reduce((product, extent) => product * extent, parts);
  const data = new ArrayType(length);
  const nextPlace = columnMajor ? columnMajorPlaces(shape, parts) : undefined;
  let [count, bytes] = [0, 0];
  let rest: Buffer = Buffer.alloc(0);
  for (const piece of source.pieces(start)) {
    checkpoint();
    bytes += piece.length;
    const body = rest.length > 0 ? Buffer.concat([rest, piece]) : piece;
    const view = new DataView(body.buffer, body.byteOffset, body.length);
    const whole = body.length - (body.length % width);
    for (let at = 0; at < whole && count < length; at += width, count++) {
      data[nextPlace ? nextPlace() : count] = get(view, at, byteOrder !== '>');
    }
    rest = body.subarray(whole);
  }
  if (bytes !== length * width) {
    throw new FormatError(
      `the header calls for ${length * width} bytes of data, but there are ${bytes}`,
    );
  }
  return packed(data, shape, complex);
}

export function npyBytes({ data, shape, complex }: Packed): Uint8Array[] {
  const littleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;
  const code = complex ? `c${2 * data.BYTES_PER_ELEMENT}` : `f${data.BYTES_PER_ELEMENT}`;
  const sizes = shape.length === 1 ? `${shape[0]},` : shape.join(', ');
  const fields = `{'descr': '${littleEndian ? '<' : '>'}${code}', 'fortran_order': False, 'shape': (${sizes}), }`;
  // The format aligns the data to 64 bytes, of which ten come before the header.
  const header = `${fields.padEnd(64 * Math.ceil((fields.length + 11) / 64) - 11)}\n`;
  return [
    NPY_MAGIC,
    Uint8Array.of(1, 0, header.length & 255, header.length >> 8),
    Buffer.from(header),
    new Uint8Array(data.buffer, data.byteOffset, data.byteLength),
  ];
}
