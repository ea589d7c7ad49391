// What the back ends of one comparison are called.
import { labelOf } from '../backend/label';
import type { Backend } from '../backend/library';

/** Adds (2), (3) and so on to those that repeat an earlier one. */
export function numbered(titles: string[]): string[] {
  return titles.map((title, i) => {
    const earlier = titles.slice(0, i).filter((each) => each === title).length;
    return earlier > 0 ? `${title} (${earlier + 1})` : title;
  });
}

function plainTitle(backend: Backend): string {
  const label = labelOf(backend);
  return backend.integerBits === 64 && label === backend.name ? `${label}64` : label;
}

/** Two of one vendor are told apart by their versions, or else by numbers. */
export function titlesOf(backends: Backend[]): string[] {
  const titles = backends.map((backend) => {
    const title = plainTitle(backend);
    const isRival = (other: Backend) =>
      plainTitle(other) === title && other.version !== backend.version;
    return backends.some(isRival) ? `${title} ${backend.version}`.trim() : title;
  });
  return numbered(titles);
}
