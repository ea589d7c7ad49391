import { show } from '../matrix/operand';

const FORMATS = ['mtx', 'csv', 'tsv', 'npy'] as const;

/** Matrix Market, comma- or tab-separated values, or NumPy's array file. */
export type Format = (typeof FORMATS)[number];

export function checkFormat(format: string): Format {
  if (FORMATS.includes(format as Format)) return format as Format;
  throw new RangeError(`format must be one of ${FORMATS.join(', ')}, not ${show(format)}`);
}

export function formatOfPath(path: string): Format | undefined {
  const extension = /\.(\w+?)(\.gz)?$/.exec(path.toLowerCase())?.[1];
  return extension === 'mm' ? 'mtx' : FORMATS.find((format) => format === extension);
}
