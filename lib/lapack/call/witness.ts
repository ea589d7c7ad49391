// BLAS_EC_TRACE's own look at a user's call. It has a Call to itself, so the flags, INFO and reports
// that the program gets are just those that it would get untraced.
import { Relay, type Scope } from '../../checking/context';
import { trace } from '../../checking/delivery';
import { REPORTING_FLAGS } from '../../checking/flags';
import { Call, placesOf } from './call';

/** Looks at the inputs of a legal call. Gives what to do once it has run. */
export function witness(call: Call, scope: Scope | undefined): (() => void) | undefined {
  const { routine, values } = call;
  const isInner = scope?.context instanceof Relay && !scope.context.onTrace;
  if (isInner || routine.signature.empty(values)) return undefined;
  const twin = new Call(routine, values, REPORTING_FLAGS);
  twin.places = placesOf(routine, values);
  twin.check.enter();
  return () => {
    twin.outcome = call.outcome;
    twin.spoiled = call.spoiled;
    twin.forgetOutputs();
    if (call.outcome < 0 && !call.spoiled) twin.check.conclude(call.outcome);
    else twin.check.leave(call.outcome);
    trace(scope, twin.check.reports ?? []);
  };
}
