// What the input arrays hold: random numbers, with as much structure as keeps the routine at work.
import { listOf } from '../../../catalog/regions';
import type { ArrayArgument } from '../../../catalog/signature';
import type { Routine } from '../../../lapack/call/description';
import type { Values } from '../../call';
import type { Noise } from '../../noise';
import type { Random } from '../../random';
import type { Settings } from './settings';

/** Diagonals, eigenvalues and tolerances: positive, ascending, and larger than what is beside them. */
const ASCENDING = ['d', 'df', 'w', 'wr', 'work', 'rwork'];

function entryOf({ name, type }: ArrayArgument, k: number, length: number, random: Random): number {
  if (name === 'wi' || name === 'jpvt') return 0;
  if (name === 'iblock') return 1;
  if (name === 'isplit') return length;
  if (type === 'int') return k + 1;
  if (type === 'bool') return random.integer(0, 1);
  return ASCENDING.includes(name) ? 3 + k / 8 : random.integer(32, 63) / 64;
}

export function fillVector(argument: ArrayArgument, values: Values, random: Random): void {
  for (let k = 0; k < values.length; k++) values[k] = entryOf(argument, k, values.length, random);
}

/** How many diagonals below the main one a matrix may have, where the routine takes that on trust. */
function diagonalsBelow(family: string, name: string): number | undefined {
  if (name === 'h') return 1;
  if (/^t[rg](evc|exc|sen|sna|syl|sja)/.test(family))
    return /^[abdepst]$/.test(name) ? 0 : undefined;
  return /^(gghrd b|gghd3 b|hgeqz t)$/.test(`${family} ${name}`) ? 0 : undefined;
}

/** A dominant diagonal would keep these from pivoting, and give them only real eigenvalues. */
function takesAnyMatrix(family: string, { name, intent }: ArrayArgument): boolean {
  return intent === 'inout' && /^(a|ab|ap|h)$/.test(name) && /^(g|h|s[ypb])/.test(family);
}

/** The elements on the diagonal of what is read. Of several regions, only the triangles count. */
function diagonalOf(argument: ArrayArgument, values: Settings, ld: number): number[] {
  const regions = listOf(argument.reads(values));
  return regions
    .filter(({ below, above }) => regions.length === 1 || Math.min(below, above) === 0)
    .filter(({ below, above }) => below >= 0 && above >= 0)
    .flatMap((region) =>
      Array.from({ length: Math.min(region.rows, region.cols) }, (_, j) => region.offset(j, j, ld)),
    );
}

export function noiseFor(
  routine: Routine,
  argument: ArrayArgument,
  values: Settings,
  parts: number,
  random: Random,
): Noise {
  const family = routine.signature.realFamily;
  const rows = argument.rows(values);
  const diagonal = takesAnyMatrix(family, argument) ? [] : diagonalOf(argument, values, rows);
  return {
    seed: random.integer(0, 1 << 24),
    rows: rows * parts,
    below: diagonalsBelow(family, argument.name),
    diagonal: diagonal.map((element) => element * parts),
    slope: argument.position / 32,
  };
}
