// Solves the system on the page at each edit. `npm run page` serves it, at /examples/page/.
import { init, LinalgError, lu, NonFiniteError, solve } from 'blas-ec/portable';

/* global document */

// Each row is one of A, and then b's entry.
const PRESETS = {
  'Overflow in the factors': ['1 1e308 1', '-1 1e308 1'],
  'Overflow in the solution': ['1e-200 0 1e200', '0 1e-200 1'],
  'Growth by doubling': ['1 0 0 3e307 1', '-1 1 0 3e307 1', '-1 -1 1 3e307 1', '-1 -1 -1 3e307 1'],
  'A NaN comes in': ['4 1 0 1', '1 4 NaN 2', '0 1 4 3'],
  'All is well': ['2 1 3', '1 3 4'],
};

const element = (id) => document.getElementById(id);
const cellsOf = (id) => [...element(id).children];
const brief = (value) => String(Number(value.toPrecision(6))).replace('Infinity', 'Inf');

function draw(id, rows, { readOnly }) {
  const cells = rows.flatMap((row, i) =>
    row.map((value, j) => {
      const ariaLabel = `${id}, row ${i + 1}, column ${j + 1}`;
      return Object.assign(document.createElement('input'), { value, readOnly, ariaLabel });
    }),
  );
  element(id).style.gridTemplateColumns = `repeat(${rows[0]?.length ?? 1}, max-content)`;
  element(id).replaceChildren(...cells);
}

function numberIn(cell) {
  const text = cell.value.trim();
  const value = Number(text.replace(/inf(inity)?$/i, 'Infinity'));
  if (text && (!Number.isNaN(value) || /^nan$/i.test(text))) return value;
  cell.classList.add('culprit');
  throw new RangeError(`“${text}” is not a number.`);
}

function readSystem() {
  const [entries, b] = ['A', 'b'].map((id) => cellsOf(id).map(numberIn));
  const a = b.map((_, i) => entries.slice(i * b.length, (i + 1) * b.length));
  return { a, b };
}

/** What a library that does not check would give. */
function showUnchecked({ a, b }) {
  const { l, u } = lu(a, { check: false });
  const factors = u.map((row, i) => row.map((value, j) => brief(j < i ? l[i][j] : value)));
  draw('LU', factors, { readOnly: true });
  try {
    const x = solve(a, b, { check: false });
    draw(
      'x',
      x.map((value) => [brief(value)]),
      { readOnly: true },
    );
  } catch (error) {
    // A zero pivot leaves no solution to show.
    if (!(error instanceof LinalgError)) throw error;
  }
}

/** An operand that was exceptional on entry is the visitor's. On exit, A holds LU and b holds x. */
function mark({ argument, when, row, column }) {
  const ids = when === 'entry' ? { a: 'A', b: 'b' } : { a: 'LU', b: 'x' };
  const label = `${ids[argument]}, row ${row}, column ${column}`;
  document.querySelector(`[aria-label="${label}"]`)?.classList.add('culprit');
}

function say(text, hasFailed) {
  element('verdict').textContent = text;
  element('verdict').classList.toggle('failed', hasFailed);
}

function update() {
  for (const cell of document.querySelectorAll('.culprit')) cell.classList.remove('culprit');
  for (const id of ['LU', 'x']) draw(id, [], { readOnly: true });
  try {
    const system = readSystem();
    showUnchecked(system);
    const x = solve(system.a, system.b, { check: 'deep', illConditioned: 'ignore' });
    say(`No Inf or NaN arose. x = (${x.map(brief).join(', ')})`, false);
  } catch (error) {
    if (error instanceof NonFiniteError) mark(error);
    say(error.message, true);
  }
}

function load(preset) {
  const rows = preset.map((line) => line.split(' '));
  draw(
    'A',
    rows.map((row) => row.slice(0, -1)),
    { readOnly: false },
  );
  draw(
    'b',
    rows.map((row) => row.slice(-1)),
    { readOnly: false },
  );
  update();
}

await init();
for (const [textContent, preset] of Object.entries(PRESETS)) {
  const button = Object.assign(document.createElement('button'), { textContent });
  button.addEventListener('click', () => load(preset));
  element('presets').append(button);
}
document.addEventListener('input', update);
load(PRESETS['Overflow in the factors']);
