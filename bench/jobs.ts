// The factorizations and decompositions that the suites measure.
import type { Precision } from '#lib/catalog/precision';
import type { Family } from '#lib/generated/calls';
import { routineFor } from '#lib/lapack/routine';
import { Job, type Settings } from './drivers';

const WORKS = {
  getrf: [['getrf'], {}],
  potrf: [['potrf'], { uplo: 'L' }],
  sysv: [['sysv'], { uplo: 'L', nrhs: 1 }],
  geqp3: [['geqp3'], {}],
  qr: [['geqrf', 'orgqr'], {}],
  gels: [['gels'], { trans: 'N', nrhs: 1 }],
  gesdd: [['gesdd'], { jobz: 'S' }],
  syevd: [['syevd'], { jobz: 'V', uplo: 'L' }],
  geev: [['geev'], { jobvl: 'N', jobvr: 'V' }],
  ggev: [['ggev'], { jobvl: 'N', jobvr: 'V' }],
  ggev3: [['ggev3'], { jobvl: 'N', jobvr: 'V' }],
  'gesdd values': [['gesdd'], { jobz: 'N' }],
  'syevd values': [['syevd'], { jobz: 'N', uplo: 'L' }],
  'geev values': [['geev'], { jobvl: 'N', jobvr: 'N' }],
} satisfies Record<string, [Family[], Settings]>;

export type Work = keyof typeof WORKS;
export type Shape = [rows: number, columns: number];

export function jobOf(precision: Precision, work: Work, [m, n]: Shape): Job {
  const [families, options] = WORKS[work];
  return new Job(precision, families, { m, n, k: n, ...options });
}

export function labelOf(precision: Precision, work: Work, [m, n]: Shape): string {
  const names = WORKS[work][0].map((family) => routineFor(family, precision).name);
  return `${names.join(' + ')}, ${m === n ? `n = ${n}` : `${m.toLocaleString('en')} × ${n}`}${work.endsWith('values') ? ', values' : ''}`;
}
