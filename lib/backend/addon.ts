// The Node-API addon as an Engine; native/addon is the other side. No other module binds it.
import { join } from 'node:path';
import { loadBinary } from './addon-file';
import { FRAME_LENGTH, MOST_ARRAYS } from './crossing';
import type { Engine, NativeRoutine, View } from './engine';
import { intrinsic } from './intrinsic';
import { vendorCall, type NativeCall } from './vendor-request';
import type { Vendors } from './vendors';

interface Binary extends Pick<Engine, 'frame' | 'watchStopFlag' | 'simd' | 'threads'> {
  readonly control: Int32Array;
  readonly routineNames: string;
  readonly callRoutine: () => string | undefined;
  readonly callRoutineOnViews: (...views: (View | number | undefined)[]) => string | undefined;
  readonly vendors: Omit<Vendors, 'passAddress' | 'call'> & {
    readonly call: NativeCall;
    setBundleFolder(folder: string): void;
  };
}

const { binary, root } = loadBinary() as { binary: Binary; root: string };
const { callRoutine, callRoutineOnViews, frame, control } = binary;

// A release carries its own OpenBLAS here.
binary.vendors.setBundleFolder(join(root, 'vendor', `${process.platform}-${process.arch}`));

/** Where the frame has the sizes of new arrays, after the arguments. */
const NEW_BYTES = FRAME_LENGTH;

// Places in `control`.
const ROUTINE = 0;
const MODE = 1;
const ARRAY_COUNT = 2;
/** Each one's position among the arguments, negated if the addon must ask for its address. */
const ARRAYS = 3;

/**
 * The arrays of a routine's last call. Asking Node-API for an address costs as much as a small
 * problem, so the addon keeps theirs. An address holds while its array is alive, which `views` sees
 * to, and while the array has its length, which it loses when it is detached.
 */
class LastArrays {
  readonly views = Array.from({ length: MOST_ARRAYS }, (): View | number | undefined => undefined);
  /** -1 until the addon has the address. */
  readonly bytes = new Int32Array(MOST_ARRAYS).fill(-1);
  isHeld = false;
}

interface Entry extends NativeRoutine {
  readonly last: LastArrays;
}

const indices = new Map(binary.routineNames.split(' ').map((name, index) => [name, index]));
const lastByIndex: LastArrays[] = [];

function routine(name: string, parameters: string): Entry {
  const index = indices.get(name);
  if (index === undefined) throw new Error(`the addon has no ${name}; rebuild it`);
  const last = (lastByIndex[index] ??= new LastArrays());
  return { name, index, parameters: parameters.split(' '), last };
}

// So that no memory is kept from the garbage collector, a large array is let go after its call, and
// the others as soon as the running code ends.
// Bun's engine may move a small array's contents, so there none is held.
const LARGEST_TO_HOLD = 'bun' in process.versions ? -1 : 1 << 20;
const held: LastArrays[] = [];
const settled = Promise.resolve();

function letGo(): void {
  for (const last of held.splice(0)) {
    last.views.fill(undefined);
    last.isHeld = false;
  }
}

function hold(last: LastArrays): void {
  last.isHeld = true;
  if (held.push(last) === 1) void settled.then(letGo);
}

const sizeOf = intrinsic<number>('byteLength');
let hasNewArray = false;

function passNew(
  last: LastArrays,
  ordinal: number,
  position: number,
  memory: View | number,
  bytes: number,
): void {
  last.views[ordinal] = memory;
  last.bytes[ordinal] = -1;
  control[ARRAYS + ordinal] = -position;
  frame[NEW_BYTES + ordinal] = bytes;
  hasNewArray = true;
}

function passArray({ last }: Entry, ordinal: number, position: number, view: View): void {
  const bytes = sizeOf(view);
  if (last.views[ordinal] === view && last.bytes[ordinal] === bytes) {
    control[ARRAYS + ordinal] = position;
  } else {
    passNew(last, ordinal, position, view, bytes);
  }
}

function passAddress({ last }: Entry, ordinal: number, position: number, address: number): void {
  passNew(last, ordinal, position, address, Number.MAX_SAFE_INTEGER);
}

function callOnNewArrays(last: LastArrays, count: number): string | undefined {
  const { views: v } = last;
  hasNewArray = false;
  const complaint =
    count <= 3
      ? callRoutineOnViews(v[0], v[1], v[2])
      : callRoutineOnViews(v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]);
  let keepsAny = false;
  for (let i = 0; i < count; i++) {
    if (control[ARRAYS + i] > 0) continue;
    const keeps = frame[NEW_BYTES + i] <= LARGEST_TO_HOLD;
    if (keeps) last.bytes[i] = frame[NEW_BYTES + i];
    else v[i] = undefined;
    keepsAny ||= keeps;
  }
  // Making a promise can run a user's hooks: so only now, and never for an address in a vendor's call.
  if (keepsAny && !last.isHeld) hold(last);
  return complaint;
}

function cross(entry: Entry, mode: number, arrays: number): string | undefined {
  control[ROUTINE] = entry.index;
  control[MODE] = mode;
  control[ARRAY_COUNT] = arrays;
  return hasNewArray ? callOnNewArrays(entry.last, arrays) : callRoutine();
}

// Every NativeRoutine that comes back is one that `routine` gave.
export const addon: Engine = {
  ...binary,
  name: 'native',
  routine,
  passArray: passArray as (...args: [NativeRoutine, number, number, View]) => void,
  cross: cross as Engine['cross'],
  vendors: {
    ...binary.vendors,
    call: vendorCall(binary.vendors.call),
    passAddress,
  },
};
