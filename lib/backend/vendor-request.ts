// Writes a call of a vendor's routine as the `Request` that native/addon/fortran.cc reads.
import type { Complex } from '../catalog/precision';
import type { FortranValue, Vendors } from './vendors';

export interface NativeCall {
  (...objects: unknown[]): number | Complex | undefined;
  readonly request: Float64Array;
}

enum Kind {
  Unreferenced,
  Scalar,
  Workspace,
  Array,
  Predicate,
  Answer,
}

/** Where the arguments start. Each has a kind and a value. */
const SLOTS = 9;

export function vendorCall(native: NativeCall): Vendors['call'] {
  const { request } = native;
  function write(i: number, kind: Kind, value: number): void {
    request[SLOTS + 2 * i] = kind;
    request[SLOTS + 2 * i + 1] = value;
  }

  function collectAnswers(values: readonly FortranValue[]): void {
    for (const [i, value] of values.entries()) {
      if (!value || typeof value !== 'object' || !('answer' in value)) continue;
      const at = request.byteOffset + request.BYTES_PER_ELEMENT * (SLOTS + 2 * i + 1);
      value.answer?.set(new Uint8Array(request.buffer, at, request.BYTES_PER_ELEMENT));
    }
  }

  return (target, values, route, listener, watching = false, guardPages = false) => {
    request[0] = target.address;
    request[1] = target.standIn;
    request[2] = target.returns;
    request[3] = target.info;
    request[4] = route;
    request[5] = watching ? 1 : 0;
    request[6] = guardPages ? 1 : 0;
    request[7] = target.scrutiny ?? 0;
    request[8] = values.length;
    const objects: unknown[] = [target.handle, listener];
    let asks = false;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (typeof value === 'number') write(i, Kind.Scalar, value);
      else if (typeof value === 'string') write(i, Kind.Scalar, value.charCodeAt(0) | 0);
      else if (ArrayBuffer.isView(value)) write(i, Kind.Array, objects.push(value) - 1);
      else if (typeof value === 'function') write(i, Kind.Predicate, objects.push(value) - 1);
      else if (!value) write(i, Kind.Unreferenced, 0);
      else if (!value.answer) write(i, Kind.Workspace, value.bytes);
      else {
        write(i, Kind.Answer, value.bytes);
        asks = true;
      }
    }
    const result = native(...objects);
    if (asks) collectAnswers(values);
    return result;
  };
}
