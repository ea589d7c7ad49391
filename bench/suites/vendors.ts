// Our routines, with the checks on, against the better of today's MKL and OpenBLAS, called bare.
import { PRECISIONS, type Precision } from '#lib/catalog/precision';
import { THREADS } from '../environment';
import { TODAYS_VENDORS } from '../install';
import { jobOf, type Shape, type Work } from '../jobs';
import { onThreads } from '../peers';
import { productOf } from '../problems';
import { against, type Case } from '../results';
import { race, settle, warmUp, type Contender } from '../timing';

type Line = Exclude<Work, 'ggev3'> | 'gemm';

// prettier-ignore
const LINES: Line[] = [
  'gemm', 'getrf', 'potrf', 'sysv', 'qr', 'geqp3', 'gels', 'syevd', 'gesdd', 'geev', 'ggev',
  'syevd values', 'gesdd values', 'geev values',
];
const SQUARES = [20, 50, 100, 200, 500, 512, 1000, 2000].map((n): Shape => [n, n]);
// prettier-ignore
const TALL: Shape[] = [[100_000, 20], [10_000, 200]];

function shapesOf(line: Line): Shape[] {
  // At n = 2000 the vendors would take as long over this line as over all the others together.
  if (line === 'ggev') return SQUARES.slice(0, -1);
  return ['qr', 'geqp3', 'gels', 'gesdd'].includes(line) ? [...SQUARES, ...TALL] : SQUARES;
}

/** A way to run a peer that is this many times slower than its best is not raced. */
const FAR_BEHIND = 1.25;

/** From this order on, a way that is far behind does not catch up, and is not tried at the next. */
const SETTLED_ORDER = 500;

/** A call that takes this long varies little, and one round tells enough. */
const LONG_SECONDS = 1;

function contendersOf(line: Line, precision: Precision, shape: Shape) {
  // LAPACK has two drivers for a pencil, and the peers may take either.
  const works = line === 'ggev' ? (['ggev', 'ggev3'] as const) : [line];
  const problems = works.map((work) =>
    work === 'gemm' ? productOf(precision, shape[0]) : jobOf(precision, work, shape),
  );
  const ways = problems.flatMap((problem, i) =>
    TODAYS_VENDORS.flatMap(({ title, path }) => {
      const peer = problem.onVendor(title, path);
      return [...new Set([1, THREADS])].map((threads) => ({
        ...onThreads(peer, threads),
        name: `${title}'s ${works[i]} on ${threads}`,
        title,
      }));
    }),
  );
  return { ours: problems[0].ours(), ways };
}

async function timeOnce({ turn }: Contender): Promise<number> {
  await settle();
  return turn();
}

/** `ruledOut` names the ways that have fallen behind at smaller orders. */
function cell(line: Line, precision: Precision, [m, n]: Shape, ruledOut: Set<string>): Case {
  const size = m === n ? `${n}` : `${m.toLocaleString('en')} × ${n}`;
  return {
    name: `${precision} ${line} ${size}`,
    async run() {
      const { ours, ways } = contendersOf(line, precision, [m, n]);
      const tried = ways.filter(({ name }) => m !== n || !ruledOut.has(name));
      if (m < SETTLED_ORDER) await warmUp([ours, ...tried], 3);
      let times: number[] = [];
      for (const way of tried) times.push(await timeOnce(way));
      let field = tried;
      let time = await timeOnce(ours);
      if (Math.min(...times) < LONG_SECONDS) {
        // A first turn also loads code and wakes threads, so each way has two before it is judged.
        for (const [i, way] of tried.entries()) times[i] = Math.min(times[i], await timeOnce(way));
        field = tried.filter((_, i) => times[i] <= FAR_BEHIND * Math.min(...times));
        [time, ...times] = await race([ours, ...field], time < 0.1 ? 5 : 2, 0);
      }
      const best = Math.min(...times);
      const close = field.filter((_, i) => times[i] <= FAR_BEHIND * best);
      if (m === n && n >= SETTLED_ORDER && n !== 512) {
        for (const way of tried.filter((each) => !close.includes(each))) ruledOut.add(way.name);
      }
      const { name, title } = field[times.indexOf(best)];
      const detail = `${against(time, best)}, ${name}`;
      return [{ work: line, precision, size, speed: best / time, peer: title, detail }];
    },
  };
}

export const cases: Case[] = LINES.flatMap((line) =>
  PRECISIONS.flatMap((precision) => {
    const ruledOut = new Set<string>();
    return shapesOf(line).map((shape) => cell(line, precision, shape, ruledOut));
  }),
);
