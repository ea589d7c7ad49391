// Numbers as text, short but exact.

/** With `single`, the fewest digits that give the same float. */
export function formatReal(value: number, single: boolean): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'Inf');
  if (Object.is(value, -0)) return '-0';
  for (let digits = 1; single && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return formatReal(short, false);
  }
  return Math.abs(value) >= 1e7 ? value.toExponential().replace('+', '') : `${value}`;
}

export function formatScalar(parts: ArrayLike<number>, single: boolean): string {
  const re = formatReal(parts[0], single);
  if (parts.length === 1) return re;
  const im = formatReal(parts[1], single);
  const unit = Number.isFinite(parts[1]) ? 'i' : '·i';
  return `${re} ${im.startsWith('-') ? `- ${im.slice(1)}` : `+ ${im}`}${unit}`;
}
