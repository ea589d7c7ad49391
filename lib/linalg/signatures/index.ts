// The everyday functions' types, for plain calls and for promises. Their doc comments are also the
// manual's entries: see scripts/generate/everyday.ts.
import type { Arithmetic } from './arithmetic';
import type { Equations } from './equations';
import type { Factorizations } from './factorizations';
import type { Functions } from './functions';
import type { Measures } from './measures';
import type { Mode } from './modes';
import type { Spectra } from './spectra';
import type { Systems } from './systems';

export interface Linalg<M extends Mode>
  extends
    Systems<M>,
    Factorizations<M>,
    Spectra<M>,
    Measures<M>,
    Functions<M>,
    Equations<M>,
    Arithmetic<M> {}
