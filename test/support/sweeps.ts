import { runStep } from '#lib/lapack/call/step';

/** Runs a task, and counts the sweeps that the iterations begin on this thread meanwhile. */
export function sweepsTakenBy(task) {
  const sweepsSoFar = () => runStep('d', 'sweeps_begun', []);
  const before = sweepsSoFar();
  const result = task();
  return { result, sweeps: sweepsSoFar() - before };
}
