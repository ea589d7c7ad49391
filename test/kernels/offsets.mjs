// Makes each call twice: with its columns close together, and so far apart that the last lies beyond
// entry 2³¹. Only the columns are touched, so the memory is address space and little else.
// Prints the calls whose results differ. Usage: node offsets.mjs PRECISION ORDER
import * as blas from 'blas-ec/blas';
import * as lapack from 'blas-ec/lapack';

const [precision, n] = [process.argv[2], Number(process.argv[3])];
const complex = precision === 'c';
const parts = complex ? 2 : 1;

// The operands of a call lie one under another, each this many entries of a column.
const HEIGHT = 1024;
const NEAR = 8 * HEIGHT;
const FAR = Math.ceil((1.05 * 2 ** 31) / (n - 1) / HEIGHT) * HEIGHT;
const memory = new Float32Array((n - 1) * FAR + NEAR);

/**
 * Capitals are options, and `a|b` is a for real data and b for complex. An `a` is a matrix with its
 * leading dimension, a `nan` one that ends in NaN, and an `x` a row with its increment.
 */
const CALLS = `
  swap n x x; copy n x -x; scal n alpha x; axpy n alpha -x x; axpby n alpha x alpha x
  dot|dotc n x -x; nrm2|=scnrm2 n x; asum|=scasum n x; rot|srot n x x 0.6 0.8; =i?amax n x
  =ila?lc n n a; =ila?lr n n a; =ila?lv n x
  gemv N n n alpha a x alpha x; gemv C n n alpha a x alpha -x; gbmv N n n 1 1 alpha a x alpha x
  symv|hemv U n alpha a x alpha x; sbmv|hbmv L n 1 alpha a x alpha x; trmv L N N n a x
  trsv U N N n a x; trsv L C N n a -x; tbsv L N N n 1 a x; tbmv U T N n 1 a x
  ger|gerc n n alpha x x a; syr|her U n 0.5 x a; syr2|her2 L n alpha x x a
  gemm N N n n n alpha a a alpha a; gemm C T n n n alpha a a alpha a; gemm N T 2 2 n alpha a a alpha a
  symm R U n n alpha a a alpha a; syrk L N n n alpha a alpha a; syr2k U T n n alpha a a alpha a
  trmm L U N N n n alpha a a; trmm R L C N n n alpha a a
  trsm L L T N n n alpha a a; trsm R U N N n n alpha a a
  lange M n n a; lange M n n nan; lange I n n a; getrf n n nan ints; potrf L n nan
  gesv n n a ints a; getrf2 n n a ints; getrs C n n a rows a; getri n a rows; gecon O n a 1 v
  gbsv n 1 1 n a ints a; posv U n n a a; posv L n n a a; potri U n a; trtri L N n a
  geqrf n n a v; gelqf n n a v; geqp3 n n a ints v; orgqr|ungqr n n n a taus
  ormqr|unmqr R N n n n a taus a; gels N n n n a a; gelsy n n n a a ints 0.001 ints
  gelsd n n n a a v -1 ints; gelss n n n a a v -1 ints
  sytrd|hetrd U n a v v v; syev|heev V L n a v; syevd|heevd V U n a v; sygvd|hegvd 1 V L n a a v
  syevr|heevr V I L n a 0 0 1 2 0 ints v a ints; steqr I n v v a; stedc I n v v a
  gebrd n n a v v v v; bdsqr U n n n n v v a a a; gesvd A A n n a v a a; gesdd A n n a v a a
  gehrd n 1 n a v; geev V V n a values a a; gees V N null n a ints values a`;

function columnsOf(operand, step) {
  const start = (j) => operand * HEIGHT + j * step;
  return Array.from({ length: n }, (_, j) => memory.subarray(start(j), start(j) + HEIGHT));
}

/** Definite in either triangle, as a matrix and as a band, with no two entries alike. */
function fill(operand, step) {
  columnsOf(operand, step).forEach((column, j) => {
    for (let k = 0; k < HEIGHT; k++) column[k] = Math.sin(1 + operand + k * (j + 2.5) + j) / n;
    column[parts * j] += 2 + j / n;
    if (j > 0) column[0] += 0.5 / Math.sqrt(n);
  });
}

/** Everything that the call returns or could have written, as text. */
function resultOf(routine, words, flags, step) {
  const written = [];
  const kept = (array) => written[written.push(array) - 1];
  const vector = (size) => kept(new Float32Array(2 * n).map((_, k) => size * Math.cos(k)));
  let operands = 0;
  const args = words.flatMap((word) => {
    if (['a', 'nan', 'x', '-x'].includes(word)) {
      const operand = operands++;
      fill(operand, step);
      written.push(...columnsOf(operand, step));
      if (word === 'nan') written.at(-1)[parts * (n - 1)] = NaN;
      return [memory.subarray(operand * HEIGHT), (word === '-x' ? -step : step) / parts];
    }
    if (word === 'n') return n;
    if (word === 'alpha') return complex ? [[0.5, 0.25]] : 0.5;
    if (word === 'v' || word === 'taus') return [vector(word === 'v' ? 1 : 0.1)];
    if (word === 'values') return complex ? [vector(1)] : [vector(1), vector(1)];
    if (word === 'ints') return [kept(new Int32Array(2 * n))];
    if (word === 'rows') return [new Int32Array(n).fill(n)];
    return /[A-Z]/.test(word) ? word : [JSON.parse(word)];
  });
  const returned = routine(...args, ...flags);
  const bytes = written.map((array) => Buffer.from(array.slice().buffer));
  return { returned: String(returned), bytes: Buffer.concat(bytes) };
}

const problems = [];
let calls = 0;
for (const call of CALLS.trim().split(/\s*[;\n]\s*/)) {
  const [names, ...words] = call.split(' ');
  const family = names.split('|').at(complex ? -1 : 0);
  const name = family.startsWith('=')
    ? family.slice(1).replace('?', precision)
    : precision + family;
  const checked = lapack[`${name}_ec`];
  const routine = checked ?? blas[name] ?? lapack[name];
  // Unchecked, with its arguments scanned, and with every inner call scanned.
  for (const flags of checked ? [-1, 1, 2].map((what) => [[what, 0]]) : [[]]) {
    const [near, far] = [NEAR, FAR].map((step) => resultOf(routine, words, flags, step));
    const label = `${name} ${words.join(' ')} ${flags}`;
    calls++;
    if (far.returned !== near.returned || !far.bytes.equals(near.bytes)) problems.push(label);
    const expectsZero = !words.includes('nan');
    if (checked && flags[0][0] > 0 && (far.returned === '0') !== expectsZero) {
      problems.push(`${label}: INFO ${far.returned}`);
    }
  }
}
console.log(JSON.stringify({ problems, calls, megabytes: process.resourceUsage().maxRSS / 1024 }));
