// The routines that only read: in the cache against OpenBLAS, and beyond it against the memory.
import * as blas from 'blas-ec/blas';
import { bareRoutine } from '#lib/backend/bare';
import { largestPart } from '#lib/blas/scan';
import { vector } from '#lib/catalog/regions';
import { random } from '../data';
import { atItsBest, machineLimit, vendorRoutine, vendors } from '../peers';
import { ratioRow, shareRow, versus, type Case } from '../results';
import { race, repeated, type Contender } from '../timing';

const IN_CACHE = 65_536;
const BEYOND_CACHE = 2 ** 26;

function scan(x: Float64Array): Contender {
  const whole = vector(x.length);
  return repeated('scan', () => largestPart('d', x, 0, x.length, whole));
}

type Reader = 'idamax' | 'izamax' | 'dnrm2';
const lengthFor = (name: Reader, x: Float64Array) => (name === 'izamax' ? x.length / 2 : x.length);

function ours(name: Reader, x: Float64Array): Contender {
  const [routine, n] = [blas[name], lengthFor(name, x)];
  return repeated(`our ${name}`, () => routine(n, x, 1));
}

function inCache(name: Reader): Case {
  const work = `${name}, 65,536 doubles`;
  return {
    name: work,
    async run() {
      const x = random(IN_CACHE);
      const routine = vendorRoutine(name);
      const bare = [lengthFor(name, x), 0].map((n) =>
        atItsBest(repeated('', () => routine(n, x, 1))),
      );
      // At this size our way into a bare vendor would count against it, so that is taken off.
      const [time, theirs, overhead] = await race([ours(name, x), ...bare]);
      return [ratioRow(work, time, 'OpenBLAS', theirs - overhead)];
    },
  };
}

let large: Float64Array | undefined;

/** The scan has no counterpart among the vendors, so it races their idamax. */
function beyondCache(name: Reader | 'scan'): Case {
  const work = `${name}, 512 MB`;
  return {
    name: work,
    async run() {
      const x = (large ??= random(BEYOND_CACHE));
      const theirName = name === 'scan' ? 'idamax' : name;
      const rivals = vendors().flatMap(([vendor, title]) => {
        const routine = bareRoutine(vendor, theirName);
        return routine
          ? atItsBest(repeated(title, () => routine(lengthFor(theirName, x), x, 1)))
          : [];
      });
      const mine = name === 'scan' ? scan(x) : ours(name, x);
      const memory = machineLimit('read', x.byteLength);
      const [time] = await race([mine, memory]);
      const limit = memory.seconds();
      const [again, ...times] = await race([mine, ...rivals], 3, 0);
      const best = Math.min(...times);
      const fastest = `${rivals[times.indexOf(best)].name}, the fastest vendor`;
      return [
        shareRow(work, 'read bandwidth', x.byteLength / time, x.byteLength / limit, 'GB/s'),
        ratioRow(work, again, fastest, best),
      ];
    },
  };
}

export const cases: Case[] = [
  inCache('idamax'),
  inCache('izamax'),
  inCache('dnrm2'),
  versus('scan, 65,536 doubles', () => {
    const x = random(IN_CACHE);
    return [scan(x), [ours('idamax', x)]];
  }),
  ...(['scan', 'idamax', 'dnrm2'] as const).map(beyondCache),
];
