// nblas's level 1 shorthands, which take the precision and the length from their arrays.
import type { FloatArray } from '../../catalog/precision';
import * as cblas from '../../generated/cblas';
import { pick } from './pick';
import { drotg, drotmg, srotg, srotmg } from './rotations';

export function asum(x: FloatArray): number {
  return pick('asum', x, cblas.dasum, cblas.sasum)(x.length, x, 1);
}

export function axpy(x: FloatArray, y: FloatArray, alpha = 1): void {
  pick('axpy', x, cblas.daxpy, cblas.saxpy)(x.length, alpha, x, 1, y, 1);
}

export function copy(x: FloatArray, y: FloatArray): void {
  pick('copy', x, cblas.dcopy, cblas.scopy)(x.length, x, 1, y, 1);
}

export function dot(x: FloatArray, y: FloatArray): number {
  return pick('dot', x, cblas.ddot, cblas.sdot)(x.length, x, 1, y, 1);
}

export function nrm2(x: FloatArray): number {
  return pick('nrm2', x, cblas.dnrm2, cblas.snrm2)(x.length, x, 1);
}

export function rot(x: FloatArray, y: FloatArray, c: number, s: number): void {
  pick('rot', x, cblas.drot, cblas.srot)(x.length, x, 1, y, 1, c, s);
}

export function rotg(a: FloatArray, b: FloatArray, c: FloatArray, s: FloatArray): void {
  pick('rotg', a, drotg, srotg)(a, b, c, s);
}

export function rotm(x: FloatArray, y: FloatArray, param: FloatArray): void {
  pick('rotm', x, cblas.drotm, cblas.srotm)(x.length, x, 1, y, 1, param);
}

export function rotmg(
  d1: FloatArray,
  d2: FloatArray,
  x1: FloatArray,
  y1: number | FloatArray,
  param: FloatArray,
): void {
  pick('rotmg', d1, drotmg, srotmg)(d1, d2, x1, y1, param);
}

export function scal(x: FloatArray, factor: number): void {
  pick('scal', x, cblas.dscal, cblas.sscal)(x.length, factor, x, 1);
}

export function swap(x: FloatArray, y: FloatArray): void {
  pick('swap', x, cblas.dswap, cblas.sswap)(x.length, x, 1, y, 1);
}

export function iamax(x: FloatArray): number {
  return pick('iamax', x, cblas.idamax, cblas.isamax)(x.length, x, 1);
}
