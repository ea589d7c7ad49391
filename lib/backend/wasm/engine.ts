// The WebAssembly module as an Engine. It is compiled for the first call, or by `prepare`.
import { FRAME_LENGTH, MOST_ARRAYS } from '../crossing';
import type { Engine, NativeRoutine } from '../engine';
import { Door, Passage } from './door';
import { instantiateLater, instantiateNow, type Exports, type Imports } from './module';
import { Residents } from './residents';

export { whyMissing } from './module';

/** Any count that the addon takes is taken here too, and changes nothing. */
const MOST_THREADS = 256;

const frame = new Float64Array(FRAME_LENGTH);
const passages = Array.from({ length: MOST_ARRAYS }, () => new Passage());
const residents = new Residents(() => opened().heap);
let door: Door | undefined;
let opening: Promise<void> | undefined;
let stopFlag: Int32Array | undefined;

const imports: Imports = {
  fetch: (position, offset, length, count, stride, isWritten) =>
    door?.fetch(position, offset, length, count, stride, isWritten),
  wantsStop: () => (stopFlag ? Atomics.load(stopFlag, 0) : 0),
  memoryHasGrown: () => door?.memoryHasGrown(),
};

const open = (wasm: Exports) => (door ??= new Door(wasm, frame, residents));

const opened = (): Door => door ?? open(instantiateNow(imports));

/** A failure is not remembered, since its cause may pass. */
async function prepare(): Promise<void> {
  if (door) return;
  opening ??= instantiateLater(imports).then((wasm) => void open(wasm));
  await opening.finally(() => (opening = undefined));
}

/** Modules name their routines as they load, which must not compile anything. */
class Entry implements NativeRoutine {
  private known = -1;

  constructor(
    readonly name: string,
    readonly parameters: readonly string[],
  ) {}

  get index(): number {
    if (this.known < 0) this.known = opened().indexOf(this.name);
    return this.known;
  }
}

/** `usableCores` is for the workers of blas-ec/promises, each of which has a module of its own. */
export const wasmEngine = (usableCores: number): Engine => ({
  name: 'wasm',
  prepare,
  frame,
  routine: (name, parameters) => new Entry(name, parameters.split(' ')),
  passArray(_routine, ordinal, position, array, use) {
    const passage = passages[ordinal];
    passage.array = array;
    passage.position = position;
    passage.use = use;
  },
  cross: (routine, mode, arrays) =>
    opened().cross(routine, mode, passages, arrays, stopFlag !== undefined),
  watchStopFlag: (flag) => void (stopFlag = flag),
  simd: { level: 'baseline', levels: ['baseline'], settingError: '' },
  threads: {
    most: MOST_THREADS,
    usableCores,
    source: 'WebAssembly, which has one',
    settingError: '',
    count: () => 1,
    setCount: () => undefined,
  },
  residence: residents,
});
