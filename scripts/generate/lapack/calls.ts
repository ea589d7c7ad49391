// Writes the types by which the library's own code calls LAPACK: a family's name serves all
// precisions, and a matrix is passed whole, without its leading dimension.
import { declarationsOf, type Declaration } from './declarations';
import type { Variant } from './entries';

function typeOf({ name, kind, type, letters, clauses }: Declaration, complex: boolean): string {
  if (kind === 'select') return 'unknown';
  const floating = 'TRCS'.includes(type);
  if (kind === 'array') return `${floating ? 'Matrix' : 'Integers'}${clauses.if ? ' | null' : ''}`;
  if (type === 'bool') return 'boolean';
  if (type === 'C' || (type === 'T' && complex)) return 'Complex';
  if (type !== 'letter') return 'number';
  // The letter for an adjoint depends on the precision, which a call does not state.
  if (name === 'trans' && /^N[TC]$/.test(letters ?? '')) return "'N' | 'T' | 'C'";
  return !letters || letters === '*' ? 'string' : [...letters].map((l) => `'${l}'`).join(' | ');
}

function tupleOf(variant: Variant): string {
  const passed = declarationsOf(variant).filter(({ index, role }) => index >= 0 && role !== 'ld');
  return `[${passed.map((each) => `${each.name}: ${typeOf(each, variant.complex)}`).join(', ')}]`;
}

export function callsModule(variants: readonly Variant[]): string {
  const tuples = new Map<string, Set<string>>();
  const renamed = [];
  for (const variant of variants) {
    const { family, realFamily } = variant;
    tuples.set(realFamily, (tuples.get(realFamily) ?? new Set<string>()).add(tupleOf(variant)));
    if (family !== realFamily) renamed.push(`${realFamily}: '${family}'`);
  }
  const members = [...tuples].map(([name, forms]) => `  ${name}: ${[...forms].join(' | ')};\n`);
  return `import type { Complex } from '../catalog/precision';

export interface Calls<Matrix, Integers> {\n${members.join('')}}

export type Family = keyof Calls<unknown, unknown>;

/** The families that go by another name in the complex precisions. */
export const COMPLEX_NAMES: Readonly<Partial<Record<Family, string>>> = { ${renamed.join(', ')} };
`;
}
