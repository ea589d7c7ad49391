import { formatMatrix, parseMatrix } from 'blas-ec';
import { describe, expect, it } from 'vitest';

function npy(type, shape, hex, { fortran = 'False', version = 1 } = {}) {
  const header = `{'descr': ${type}, 'fortran_order': ${fortran}, 'shape': ${shape}, }\n`;
  const length = version === 1 ? [header.length, 0] : [header.length, 0, 0, 0];
  return Buffer.concat([
    Buffer.from('\x93NUMPY', 'latin1'),
    Buffer.from([version, 0, ...length]),
    Buffer.from(header),
    Buffer.from(hex.replaceAll(' ', ''), 'hex'),
  ]);
}

describe('.npy', () => {
  it.each([
    ['<f8', '000000000000f03f 000000000000f0ff', Float64Array.of(1, -Infinity)],
    ['>f4', '3f800000 7fc00000', Float32Array.of(1, NaN)],
    ['<f2', '00c5 0100', Float64Array.of(-5, 2 ** -24)],
    ['<i8', 'feffffffffffffff 0300000000000000', Float64Array.of(-2, 3)],
    ['>u2', 'ff00 0001', Float64Array.of(65280, 1)],
    ['|b1', '01 00', Float64Array.of(1, 0)],
    ['<c8', '0000803f 00000040 00004040 00008040', Float32Array.of(1, 2, 3, 4)],
  ])('reads %s', (type, hex, data) => {
    expect(parseMatrix(npy(`'${type}'`, '(2,)', hex))).toMatchObject({ data, shape: [2] });
  });

  it('reads Fortran order, and version 2', () => {
    const bytes = npy("'|i1'", '(2, 3)', '010203040506', { fortran: 'True', version: 2 });
    expect([...parseMatrix(bytes).data]).toEqual([1, 3, 5, 2, 4, 6]);
  });

  it('reads a stack in either order', () => {
    const read = (fortran) => parseMatrix(npy("'|i1'", '(2, 1, 3)', '010203040506', { fortran }));
    expect(read('False')).toMatchObject({
      data: Float64Array.of(1, 2, 3, 4, 5, 6),
      shape: [2, 1, 3],
    });
    expect(read('True')).toMatchObject({
      data: Float64Array.of(1, 3, 5, 2, 4, 6),
      stride: [3, 3, 1],
    });
  });

  it('is the one format that a stack is written in, with its data aligned', () => {
    const stack = {
      data: Float32Array.of(1, NaN, 3, 4),
      shape: [2, ...Array(30).fill(1), 1],
      complex: true,
    };
    const bytes = formatMatrix(stack, { format: 'npy' });
    expect(parseMatrix(bytes)).toMatchObject(stack);
    expect((bytes.length - stack.data.byteLength) % 64).toBe(0);
    expect(() => formatMatrix([[[1]], [[2]]])).toThrow(
      'only .npy can hold a stack, and this one is 2×1×1',
    );
  });

  it.each([
    [npy("'|O'", '(1,)', '00'), /type '\|O' is not supported/],
    [npy("[('a', '<f8')]", '(1,)', ''), /named fields/],
    [npy("'<f8'", '()', ''), /shape \(\)/],
    [npy("'<f8'", '(2,)', '00'), /16 bytes of data, but there are 1/],
    [npy("'<f8'", '(99999, 99999)', ''), /limit of 1 GiB/],
    [npy("'<f8'", '(1,)', '').subarray(0, 20), /ends inside/],
  ])('names the cause of a refusal', (bytes, message) => {
    expect(() => parseMatrix(bytes)).toThrow(message);
  });

  it('writes the bytes that NumPy writes', () => {
    const header = "{'descr': '<f4', 'fortran_order': False, 'shape': (1,), }".padEnd(117);
    expect(formatMatrix(Float32Array.of(1), { format: 'npy' }).toString('latin1')).toBe(
      `\x93NUMPY\x01\x00v\x00${header}\n\x00\x00\x80\x3f`,
    );
  });
});
