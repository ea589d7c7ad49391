// Looks for Inf and NaN; native/addon/scan.cc is the other side.
import { addon } from '../backend/addon';
import { PRECISIONS, type FloatArray, type Precision } from '../catalog/precision';
import type { Region } from '../catalog/regions';

const { scan } = addon<{ scan: ((data?: FloatArray) => void) & { buffer: ArrayBuffer } }>();
const request = new Float64Array(scan.buffer);

/** An array, or the address of one inside a vendor's call. */
export type Memory = FloatArray | number;

/**
 * The largest |re| or |im| in a region of a matrix that starts `offset` elements into memory. It is
 * NaN if any is, and so finite exactly when all are.
 */
export function largestPart(
  precision: Precision,
  memory: Memory,
  offset: number,
  ld: number,
  region: Region,
  realDiagonal = false,
): number {
  request[0] = PRECISIONS.indexOf(precision);
  request[1] = typeof memory === 'number' ? memory : 0;
  request[2] = offset + region.row + region.col * ld;
  request[3] = region.rows;
  request[4] = region.cols;
  request[5] = region.stride || ld;
  request[6] = region.below;
  request[7] = region.above;
  request[8] = region.storage;
  request[9] = region.diagonalRow;
  request[10] = Number(realDiagonal);
  scan(typeof memory === 'number' ? undefined : memory);
  return request[11];
}

/** After a `largestPart` that was not finite: the region's first exceptional entry, from 0. */
export function firstException(): { i: number; j: number } {
  return { i: request[12], j: request[13] };
}
