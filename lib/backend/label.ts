import type { Backend } from './library';

/** What people are told that a back end is: its vendor's name, or failing that its file's. */
export function labelOf({ name, path }: Backend): string {
  return name === 'unknown' && path ? path.replace(/^.*[/\\]/, '') : name;
}
