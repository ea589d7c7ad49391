// The routine-by-library heat map, and the panel that each failing cell opens.
import { PRECISIONS } from '../../catalog/precision';
import { FATAL_FAULTS, FAULTS } from '../check';
import type { BackendResult, Comparison, Example, RoutineResult, Tally } from '../results';
import { FILLER } from '../naive/scenarios';
import { GROUPS } from '../suite';
import { BOUNDS } from '../suites/bounds';
import { html, type Content, type Markup } from './markup';
import type { COLOURS } from './style';
import { COLUMN_NAMES, count, departingIn, failedOf } from './tables';

interface Strip {
  backend: BackendResult;
  column: keyof typeof COLUMN_NAMES;
  /** Starts the ids of its panels. */
  id: string;
}

export function stripsOf({ backends }: Comparison): Strip[] {
  return (['raw', 'consistent'] as const).flatMap((column) =>
    backends.map((backend, index) => ({ backend, column, id: `${column}-${index + 1}` })),
  );
}

/** The least share of failed cases for each shade. */
const SHADES = [0, 0.03, 0.1, 0.3];

const MARKS: Record<string, string> = { hang: '∞', crash: '!', exit: '×' };

export function shadeOf({ failed, passed, wrong, faults }: Tally): keyof typeof COLOURS {
  if (failed === 0) return 'clean';
  if (FATAL_FAULTS.some((fault) => faults[fault])) return 'fatal';
  const heat = SHADES.findLastIndex((least) => failed / (failed + passed) >= least) as
    0 | 1 | 2 | 3;
  return wrong > 0 ? 'wrong' : `heat${heat}`;
}

function cell({ backend, column, id }: Strip, routine: RoutineResult | undefined): Markup {
  if (!routine) return html`<td></td>`;
  const title = `${routine.name}, ${backend.title} ${COLUMN_NAMES[column]}: ${failedOf(routine)} failed`;
  if (routine.failed === 0) return html`<td class="clean" title="${title}"></td>`;
  const { fault } = routine.examples[0];
  return html`<td class="${shadeOf(routine)}">
    <a href="#${id}-${routine.name}" title="${title}"
      >${MARKS[fault] ?? (routine.wrong > 0 && '≠')}</a
    >
  </td>`;
}

function familyRow(strips: Strip[], family: string): Markup {
  const cells = strips.map((strip) => {
    const members = strip.backend[strip.column].routines.filter((each) => each.family === family);
    const four = PRECISIONS.map((p) => members.find(({ precision }) => precision === p));
    return html`<td class="gap"></td>
      ${four.map((routine) => cell(strip, routine))}`;
  });
  return html`<tr>
    <th scope="row">${family}</th>
    ${cells}
  </tr>`;
}

const LEGEND = html`<ul class="legend">
  <li><i class="clean"></i>no case fails</li>
  ${SHADES.map((least, i) => html`<li><i class="heat${i}"></i>${i ? `${100 * least}% or more` : 'some depart'}</li>`)}
  <li><i class="wrong">≠</i>a wrong value or a stray access</li>
  ${Object.entries(MARKS).map(([fault, mark]) => html`<li><i class="fatal">${mark}</i>${fault}</li>`)}
  <li><i class="absent"></i>no such routine</li>
</ul>`;

/** Only guard pages judge most of LAPACK's hundreds of families. */
const earnsRow = ({ failed, cases }: RoutineResult) =>
  failed > 0 || cases.some(({ suite }) => suite !== BOUNDS.name);

export function heatMap(comparison: Comparison): Markup {
  const strips = stripsOf(comparison);
  const routines = comparison.backends
    .flatMap(({ consistent, raw }) => [consistent, raw])
    .flatMap((column) => column.routines);
  const span = 5 * comparison.backends.length;
  const groups = GROUPS.map((group) => {
    const members = routines.filter((each) => each.group === group);
    if (members.length === 0) return false;
    const all = new Set(members.map(({ family }) => family));
    const families = new Set(members.filter(earnsRow).map(({ family }) => family));
    const left = count(all.size - families.size);
    return html`<tbody>
      <tr>
        <th class="group" scope="rowgroup" colspan="${1 + 2 * span}">${group}</th>
      </tr>
      ${[...families].map((family) => familyRow(strips, family))}
      ${
        all.size > families.size &&
        html`<tr>
          <td colspan="${1 + 2 * span}">${left} more families pass every case.</td>
        </tr>`
      }
    </tbody>`;
  });
  const spaced = (content: Content) =>
    html`<td class="gap"></td>
      ${content}`;
  return html`${LEGEND}
    <div class="wide">
      <table class="map">
        <thead>
          <tr class="halves">
            <td></td>
            ${Object.values(COLUMN_NAMES).map((name) => spaced(html`<th colspan="${span - 1}">${name}</th>`))}
          </tr>
          <tr>
            <td></td>
            ${strips.map(({ backend }) => spaced(html`<th colspan="4">${backend.title}</th>`))}
          </tr>
          <tr class="precisions">
            <td></td>
            ${strips.map(() => spaced(PRECISIONS.map((p) => html`<th>${p}</th>`)))}
          </tr>
        </thead>
        ${groups}
      </table>
    </div>`;
}

function inputList(inputs: Example['inputs']): Markup {
  const entry = (text: string) =>
    /NaN|Inf/.test(text) ? html`<td class="exceptional">${text}</td>` : html`<td>${text}</td>`;
  return html`<dl class="inputs">
    ${inputs.map(
      ({ name, rows }) =>
        html`<div>
          <dt>${name}</dt>
          <dd>
            <table class="${rows.flat().length > 1 && 'array'}">
              ${rows.map(
                (row) =>
                  html`<tr>
                    ${row.map(entry)}
                  </tr>`,
              )}
            </table>
          </dd>
        </div>`,
    )}
  </dl>`;
}

function exampleSection({ fault, suite, label, inputs, outputs, snippet }: Example): Markup {
  const summary = FAULTS[fault];
  return html`<article>
    <h3>${summary[0].toUpperCase() + summary.slice(1)} <small>${suite}: ${label}</small></h3>
    <h4>
      Smallest failing input, as stored
      <small>(${FILLER} or NaN fills what must not be read)</small>
    </h4>
    ${inputList(inputs)}
    <table class="data outcome">
      <tr>
        <th>output</th>
        <th>expected</th>
        <th>actual</th>
      </tr>
      ${outputs.map(
        (each) =>
          html`<tr class="${each.fault && 'bad'}">
            <td>${each.name}</td>
            <td>${each.expected}</td>
            <td>${each.actual}</td>
          </tr>`,
      )}
    </table>
    ${
      snippet &&
      html`<h4>To reproduce it</h4>
        <pre class="source">${snippet.source}</pre>
        <pre class="command">${snippet.command}</pre>`
    }
  </article>`;
}

function panel({ backend, column, id }: Strip, routine: RoutineResult): Markup {
  const labels = routine.cases.filter(({ failed }) => failed > 0);
  const skipped = routine.skipped > 0 && `, and ${count(routine.skipped)} more were then skipped`;
  return html`<aside id="${id}-${routine.name}">
    <a class="close" href="#closed" aria-label="Close">×</a>
    <h2><code>${routine.name}</code> on ${backend.title}, ${COLUMN_NAMES[column]}</h2>
    <p>
      ${failedOf(routine)} cases failed${skipped}. Of those, ${count(routine.wrong)} are wrong by
      any standard, and ${count(departingIn(routine))} depart from the proposal.
    </p>
    <ul class="labels">
      ${labels.map((each) => html`<li>${each.label} <b>${failedOf(each)}</b></li>`)}
    </ul>
    ${routine.examples.map(exampleSection)}
  </aside>`;
}

/** Hidden until the address names one, so that the page needs no script and a case can be linked. */
export function panels(comparison: Comparison): Markup[] {
  return stripsOf(comparison).flatMap((strip) =>
    strip.backend[strip.column].routines
      .filter(({ failed }) => failed > 0)
      .map((routine) => panel(strip, routine)),
  );
}
