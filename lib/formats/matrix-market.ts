// What the Matrix Market reader and writer both know about the format.

export const LAYOUTS = ['array', 'coordinate'] as const;
export const FIELDS = ['real', 'complex', 'integer', 'pattern'] as const;
export const SYMMETRIES = ['general', 'symmetric', 'skew-symmetric', 'hermitian'] as const;

type Symmetry = (typeof SYMMETRIES)[number];

export interface Banner {
  layout: (typeof LAYOUTS)[number];
  field: (typeof FIELDS)[number];
  symmetry: Symmetry;
}

/** What the two parts of A(i, j) are multiplied by to give A(j, i). */
export const MIRROR_SIGNS: Record<Symmetry, readonly [number, number] | undefined> = {
  general: undefined,
  symmetric: [1, 1],
  'skew-symmetric': [-1, -1],
  hermitian: [1, -1],
};

export function firstStoredRow(symmetry: Symmetry, column: number): number {
  if (symmetry === 'general') return 0;
  return symmetry === 'skew-symmetric' ? column + 1 : column;
}
