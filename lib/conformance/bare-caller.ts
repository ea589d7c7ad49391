// Calls a vendor's routine as a Fortran program would, with nothing of blas-ec in between.
import { bareRoutine, type BareRoutine } from '../backend/bare';
import { vendors } from '../backend/engine';
import type { Backend } from '../backend/library';
import { Scrutiny, type FortranValue } from '../backend/vendors';
import { isSingle } from '../catalog/precision';
import { ANSWER_LENGTH, askedWorkspaces, isData, isSetting, LONGEST_WORKSPACE } from './call';
import type { Argument, Call, Caller, Data, Outputs, Values } from './call';
import { wentPast, type Check } from './check';

const SCRUTINIES = { reads: Scrutiny.ForgivenReads, writes: Scrutiny.ForgivenWrites };

function fortranValueOf(argument: Argument, memory: Outputs): FortranValue {
  if (isData(argument)) return memory[argument.name];
  if (isSetting(argument)) return argument.value;
  return (address) => Number(vendors().readReal(address, isSingle(argument.selects)) > 0);
}

const arrayLike = ({ values }: Data, length: number) =>
  new (values.constructor as new (length: number) => Values)(length);

/** Makes the call's query, and gives each workspace just the length that the answer names. */
function takeWorkspaces(routine: BareRoutine, call: Call, values: FortranValue[]): void {
  const positionOf = (name: string) => call.arguments.findIndex((each) => each.name === name);
  const workspaces = askedWorkspaces(call);
  if (workspaces.length === 0) return;
  for (const data of workspaces) values[positionOf(data.name)] = arrayLike(data, ANSWER_LENGTH);
  routine(...values);
  for (const data of workspaces) {
    const at = positionOf(data.name);
    const [answer] = values[at] as Values;
    const length = Math.trunc(Math.min(answer > 1 ? answer : 1, LONGEST_WORKSPACE));
    values[at] = arrayLike(data, length * (data.parts ?? 1));
    values[positionOf(data.askedIn)] = length;
  }
}

function overrunsOf({ integerBits }: Backend, call: Call, values: FortranValue[]): Check[] {
  return vendors()
    .lastOverruns()
    .map(({ argument, bytesWritten }) => {
      const { name, parts = 1 } = call.arguments[argument] as Data;
      const array = values[argument] as Values;
      const entryBytes = array instanceof Int32Array ? integerBits / 8 : array.BYTES_PER_ELEMENT;
      return wentPast(name, array.length / parts, Math.ceil(bytesWritten / entryBytes / parts));
    });
}

/** Undefined when the library lacks the routine. */
export function bareCaller(
  backend: Backend,
  name: string,
  returns: Call['returns'],
): Caller | undefined {
  const result = returns === 'position' || returns === 'search' ? 'integer' : returns;
  const under = (scrutiny: Scrutiny) =>
    bareRoutine(backend.path ?? backend.name, name, result, scrutiny);
  const [plain, soiled] = [under(Scrutiny.None), under(Scrutiny.SoiledStack)];
  if (!plain || !soiled) return undefined;

  return (call, memory, checks) => {
    const values = call.arguments.map((each) => fortranValueOf(each, memory));
    if (!call.forgiven) return (call.keepsStack ? plain : soiled)(...values);

    const { first } = call;
    if (first) bareCaller(backend, first.routine, undefined)?.(first.call, memory, []);
    const guarded = under(SCRUTINIES[call.forgiven]) as BareRoutine;
    takeWorkspaces(guarded, call, values);
    const value = guarded(...values);
    checks.push(...overrunsOf(backend, call, values));
    return value;
  };
}
