// Orders from 50 to 100, with every option in turn. A vendor that writes a few times n entries too
// many may not do so at a small order, where its least workspace is a constant.
import { queryWorkspace } from 'blas-ec/lapack';
import { invoke, isFloat } from './call';
import { middlingCases } from './cases';
import { ensure } from './recipe';

function query(call) {
  const { name, passed } = call.routine;
  const scalars = passed.filter((argument) => argument.kind === 'scalar' && !isFloat(argument));
  queryWorkspace(name, Object.fromEntries(scalars.map(({ name }) => [name, call[name]])));
}

export function testOrders(routine, recipe, { attempt, effort }) {
  for (const call of middlingCases(routine, recipe, Math.ceil(12 * effort))) {
    if (routine.workspaces.length > 0) attempt(call, 'its workspace query', () => query(call));
    attempt(call, 'valid input', () => {
      const { info, incident } = invoke(call);
      ensure(!incident, `incident: ${incident}`);
      ensure(info === 0 || (info > 0 && recipe.mayFail), `INFO is ${info}`);
    });
  }
}
