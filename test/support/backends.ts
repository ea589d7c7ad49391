import { listBackends, setBackend } from 'blas-ec';
import { beforeEach } from 'vitest';
import { CONDA_VENDORS, INSTALL_CONDA } from './conda';
import { describeIf, INSTALL } from './requirements';
import { byTier } from './tiers';
import { ON_WASM } from './wasm';

const installed = listBackends();
const find = (name, integerBits = 32) =>
  installed.find((backend) => backend.name === name && backend.integerBits === integerBits)?.path;

const USUAL = {
  builtin: 'builtin',
  openblas: find('openblas'),
  openblas64: find('openblas', 64),
  netlib: find('netlib'),
  blis: find('blis'),
  atlas: find('atlas'),
};

// A process has one width of MKL's integers, so the wide one has a project to itself: see vitest.config.mts.
const isWideMkl = process.env.MKL_INTERFACE_LAYER === 'ILP64';
const TODAYS = isWideMkl ? ['mkl64'] : byTier([], ['mkl', 'new-openblas']);

/** What BLAS_EC_BACKEND or setBackend takes for each back end; undefined when it is missing. */
export const BACKENDS = {
  ...USUAL,
  ...Object.fromEntries(TODAYS.map((label) => [label, CONDA_VENDORS[label].path])),
};

/** How to get a back end that is missing. */
export const remedyFor = (label) => (label in CONDA_VENDORS ? INSTALL_CONDA : INSTALL);

/** WebAssembly has no vendors, so none is missing. */
const possible = (labels) => labels.filter((label) => !ON_WASM || label === 'builtin');

/** These back ends, and in the thorough tier today's MKL and OpenBLAS. */
export const withTodays = (labels = Object.keys(USUAL)) =>
  possible(isWideMkl ? TODAYS : [...labels, ...TODAYS]);

/** Declares a suite once per back end, with that back end selected in this process. */
export function describeBackends(title, suite, labels = Object.keys(USUAL)) {
  for (const label of possible(labels)) {
    const selector = BACKENDS[label];
    describeIf(selector, `${title} on ${label}`, remedyFor(label), () => {
      beforeEach(() => void setBackend(selector));
      suite(selector, label);
    });
  }
}
