import { listBackends, setBackend } from 'blas-ec';
import { beforeEach } from 'vitest';
import { describeIf, INSTALL } from './requirements';

const installed = listBackends();
const find = (name, integerBits = 32) =>
  installed.find((backend) => backend.name === name && backend.integerBits === integerBits)?.path;

/** What BLAS_EC_BACKEND or setBackend takes for each back end; undefined when it is missing. */
export const BACKENDS = {
  builtin: 'builtin',
  openblas: find('openblas'),
  openblas64: find('openblas', 64),
  netlib: find('netlib'),
  blis: find('blis'),
  atlas: find('atlas'),
};

/** Declares a suite once per back end, with that back end selected in this process. */
export function describeBackends(title, suite, labels = Object.keys(BACKENDS)) {
  for (const label of labels) {
    const selector = BACKENDS[label];
    describeIf(selector, `${title} on ${label}`, INSTALL, () => {
      beforeEach(() => void setBackend(selector));
      suite(selector, label);
    });
  }
}
