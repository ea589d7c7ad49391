// Looks for Inf and NaN.
import type { FloatArray, Precision } from '../catalog/precision';
import type { Region } from '../catalog/regions';
import {
  COLUMN_MAJOR,
  cross,
  frame,
  nativeFamily,
  passArray,
  Use,
  type NativeRoutine,
} from './native';

export const SCANS = nativeFamily(
  'scan',
  'a offset rows cols ld below above storage diagonalRow realDiagonal row column',
);

/** `largestPart`, of the memory that was just passed to one of `SCANS` as its first argument. */
export function scanPassed(
  scan: NativeRoutine,
  offset: number,
  ld: number,
  region: Region,
  realDiagonal: boolean,
): number {
  frame[4] = offset + region.row + region.col * ld;
  frame[6] = region.rows;
  frame[8] = region.cols;
  frame[10] = region.stride || ld;
  frame[12] = region.below;
  frame[14] = region.above;
  frame[16] = region.storage;
  frame[18] = region.diagonalRow;
  frame[20] = Number(realDiagonal);
  return cross(scan, COLUMN_MAJOR, 1);
}

/**
 * The largest |re| or |im| in a region of a matrix that starts `offset` elements into an array. It is
 * NaN if any is, and so finite exactly when all are.
 */
export function largestPart(
  precision: Precision,
  array: FloatArray,
  offset: number,
  ld: number,
  region: Region,
  realDiagonal = false,
): number {
  passArray(SCANS[precision], 0, 1, array, Use.Read);
  return scanPassed(SCANS[precision], offset, ld, region, realDiagonal);
}

/** Straight after a scan whose result was not finite: the region's first exceptional entry, from 0. */
export function firstException(): { i: number; j: number } {
  return { i: frame[22], j: frame[24] };
}
