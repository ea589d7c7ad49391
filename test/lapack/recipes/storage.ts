// Copies, conversions, scalings and permutations.
import { ensure, expectClose, load } from '../harness/recipe';

function shuffle(c) {
  c.k.set(c.random.shuffled([...c.k]));
}

function machineConstant({ cmach, eps }) {
  const [digits, most] = eps > 1e-10 ? [24, 128] : [53, 1024];
  const tiny = 2 ** (2 - most);
  const largest = (2 - eps) * 2 ** (most - 1);
  const named = { E: eps / 2, S: tiny, B: 2, P: eps, N: digits, R: 1 };
  return { ...named, M: 3 - most, U: tiny, L: most, O: largest }[cmach];
}

export default {
  'trttp tpttr trttf tfttr tpttf tfttp': {},
  'lacpy laset': { choices: { uplo: 'ULA' } },
  'dlag2s zlag2c slag2d clag2z': {
    lapacke: false,
    departs: ['m', 'n', 'lda', 'ldsa'],
    check: (c) => expectClose({ eps: 2 ** -23 }, load(c, 'sa'), load(c, 'a')),
  },
  'lapmr lapmt': { inputs: shuffle },
  lascl: {
    choices: { kl: [0, 1, 2], ku: [0, 1, 2] },
    check(after, before) {
      expectClose(after, load(after, 'a'), load(before, 'a').scaled(after.cto / after.cfrom));
    },
  },
  laswp: {
    choices: { k1: [1, 2], k2: [0, 2, 5], incx: [1, 2, -1, -2, 0], lda: [6] },
    inputs(c) {
      c.ipiv.forEach((_, k) => (c.ipiv[k] = 1 + c.random.below(c.k2)));
    },
  },
  lamch: {
    check: (c) => ensure(c.returned === machineConstant(c), `gave ${c.returned}`),
  },
};
