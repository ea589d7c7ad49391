// Programs that repeat one call: in C for a bare vendor, whose maintainer then needs nothing of
// ours, and in JavaScript for blas-ec.
import { inC } from './programs/c';
import type { Finding, Reproduction, Snippet } from './programs/finding';
import { inJavaScript } from './programs/javascript';

export function snippetOf(how: Reproduction, finding: Finding): Snippet {
  return (how.subject === 'raw' ? inC : inJavaScript)(how, finding);
}
