// Every function that works in the real nblas and nlapack gives the same results here.
import * as nblas from 'blas-ec/nblas';
import * as nlapack from 'blas-ec/nlapack';
import { BLAS_ROUTINES } from '#lib/catalog/blas';
import { expect, it } from 'vitest';
import { createRandom } from '../support/random';
import { routineCase, shorthandCase } from './nblas-cases';
import { lapackCase } from './nlapack-cases';
import { describeWithPeers } from '../support/peers';
import { expectSameOutcome, outcomeOf, peer, toleranceOf } from './peers';

function expectSameExports(ours, theirs) {
  for (const [name, value] of Object.entries(theirs)) {
    if (typeof value === 'number') expect(ours[name], name).toBe(value);
    else expect(ours[name], name).toBeTypeOf('function');
  }
}

const functionsOf = (library) =>
  Object.keys(library).filter((x) => typeof library[x] === 'function');

// nlapack's potrs takes b for ldb, its variants of sytrf are plain sytrf, its rfsx end the process,
// and its latms can corrupt the heap.
const BROKEN = /potrs|sytrf_|rfsx|latms/;

/** Rounding decides what geev leaves in A, and the signs of its eigenvectors. */
function determinedPart(name, outcome) {
  if (!name.endsWith('geev')) return outcome;
  const [info, , , , , , wr, wi, vl, , vr] = outcome;
  return [info, wr, wi, vl.map(Math.abs), vr.map(Math.abs)];
}

function expectAgreement(ours, theirs, names, caseOf) {
  const random = createRandom(6);
  for (const name of names) {
    for (let trial = 0; trial < 25; trial++) {
      const { Type, args } = caseOf(random, name);
      const [actual, expected] = [ours[name], theirs[name]].map((f) =>
        determinedPart(name, outcomeOf(f, args)),
      );
      expectSameOutcome(actual, expected, toleranceOf(Type), `${name}, trial ${trial}`);
    }
  }
}

describeWithPeers('against the real packages', () => {
  it('has every export of nblas', () => expectSameExports(nblas, peer('nblas')));
  it('has every export of nlapack', () => expectSameExports(nlapack, peer('nlapack')));

  it('agrees with every function of nblas', () => {
    const names = functionsOf(peer('nblas'));
    expect(names).toHaveLength(144);
    expectAgreement(nblas, peer('nblas'), names, (random, name) =>
      (BLAS_ROUTINES.some((x) => x.name === name) ? routineCase : shorthandCase)(random, name),
    );
  });

  it('agrees with every working solver of nlapack', () => {
    const real = peer('nlapack');
    const names = functionsOf(real).filter((x) => !BROKEN.test(x) && x !== 'ilaver');
    expect(names).toHaveLength(138);
    expectAgreement(nlapack, real, names, (random, name) => lapackCase(random, name, real));
  });

  it('agrees with ilaver', () => {
    const args = [0, 0, 0].map(() => new Int32Array(1));
    expect(outcomeOf(nlapack.ilaver, args)).toEqual(outcomeOf(peer('nlapack').ilaver, args));
  });
});
