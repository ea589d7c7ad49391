// The report as one HTML page that loads nothing and runs nothing.
import type { BackendResult, Comparison, Tally } from '../results';
import { DEPARTING, WRONG } from '../standards';
import { heatMap, panels } from './heat-map';
import { html, Markup } from './markup';
import { STYLE } from './style';
import * as tables from './tables';
import { COLUMN_NAMES, count, type SpeedGroup, type Table } from './tables';

function section({ title, note, header, rows }: Table): Markup | false {
  if (rows.length === 0) return false;
  return html`<section>
    <h2>${title}</h2>
    ${note && html`<p>${note}</p>`}
    <div class="wide">
      <table class="data">
        <tr>
          ${header.map((cell) => html`<th>${cell}</th>`)}
        </tr>
        ${rows.map(
          (row) =>
            html`<tr>
              ${row.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </table>
    </div>
  </section>`;
}

function card(backend: BackendResult): Markup {
  const counts = (countIn: (tally: Tally) => number, mark: string) =>
    [backend.raw, backend.consistent]
      .map(countIn)
      .map((cases) => html`<td class="${cases > 0 ? mark : 'passing'}">${count(cases)}</td>`);
  return html`<li>
    <h3>${backend.title} <small>${backend.version}</small></h3>
    <table>
      <tr>
        <td></td>
        ${Object.values(COLUMN_NAMES).map((name) => html`<th>${name}</th>`)}
      </tr>
      <tr>
        <th>wrong</th>
        ${counts(tables.wrongIn, 'failing')}
      </tr>
      <tr>
        <th>departing</th>
        ${counts(tables.departingIn, 'departing')}
      </tr>
      <tr class="all">
        <th>cases</th>
        ${counts(({ passed, failed }) => passed + failed, '')}
      </tr>
    </table>
  </li>`;
}

function speedChart(groups: SpeedGroup[]): Markup | false {
  if (groups.length === 0) return false;
  const chart = ({ title, best, bars }: SpeedGroup) => {
    const bar = (kind: string, value: number) =>
      html`<div>
        <i class="${kind}" style="width:${((80 * value) / best).toFixed(1)}%"></i>${value}
      </div>`;
    return html`<figure>
      <figcaption>${title}</figcaption>
      <table>
        ${bars.map(
          ({ backend, raw, consistent }) =>
            html`<tr>
              <th>${backend}</th>
              <td>${bar('raw', raw)}${bar('consistent', consistent)}</td>
            </tr>`,
        )}
      </table>
    </figure>`;
  };
  return html`<section>
    <h2>Speed</h2>
    <ul class="legend">
      <li>GFLOP/s on finite data</li>
      ${Object.entries(COLUMN_NAMES).map(([kind, name]) => html`<li><i class="${kind}"></i>${name}</li>`)}
    </ul>
    <div class="charts">${groups.map(chart)}</div>
  </section>`;
}

export function htmlReport(comparison: Comparison): string {
  const { backends, suites, machine } = comparison;
  const suiteList = {
    title: 'Suites',
    header: ['suite', 'what it asks'],
    rows: suites.map(({ name, summary }) => [name, summary]),
  };
  const details = [
    tables.wrongTable,
    tables.departureTable,
    tables.faultTable,
    tables.familyTable,
    tables.arithmeticTable,
  ];
  return html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8" />
      <meta
        http-equiv="Content-Security-Policy"
        content="default-src 'none'; style-src 'unsafe-inline'"
      />
      <meta name="viewport" content="width=device-width, initial-scale=1" />
      <title>blas-ec compare: ${backends.map(({ title }) => title).join(', ')}</title>
      <style>
        ${new Markup(STYLE)}
      </style>
      <main>
        <h1>How each BLAS and LAPACK treats Inf, NaN and hard finite data</h1>
        <p>
          Made by <code>blas-ec compare</code> on ${machine.processor} (${machine.platform}, Node
          ${machine.node}).
        </p>
        <p>Two kinds of failure are counted apart.</p>
        ${[WRONG, DEPARTING].map(({ title, meaning }) => html`<p><b>${title}.</b> ${meaning}</p>`)}
        <ul class="cards">
          ${backends.map(card)}
        </ul>
        ${section(tables.regressionTable(comparison))}
        ${section(tables.uncomparedTable(comparison))}
        <section>
          <h2>By routine</h2>
          <p>
            Open a failing cell for its smallest failing input and a program that reproduces it.
          </p>
          ${heatMap(comparison)}
        </section>
        ${speedChart(tables.speedGroups(comparison))}
        ${details.map((make) => section(make(comparison)))}
        ${section(tables.libraryTable(comparison))} ${section(suiteList)}
      </main>
      ${panels(comparison)}
    </html> `.source;
}
