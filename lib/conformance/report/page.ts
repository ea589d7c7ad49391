// The report as one HTML page that loads nothing and runs nothing.
import type { BackendResult, Comparison } from '../results';
import { heatMap, panels } from './heat-map';
import { html, Markup } from './markup';
import { STYLE } from './style';
import * as tables from './tables';
import { COLUMN_NAMES, failedOf, type SpeedGroup, type Table } from './tables';

function section({ title, note, header, rows }: Table): Markup | false {
  if (rows.length === 0) return false;
  return html`<section>
    <h2>${title}</h2>
    ${note && html`<p>${note}</p>`}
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
  </section>`;
}

function card(backend: BackendResult): Markup {
  const line = (column: keyof typeof COLUMN_NAMES) =>
    html`<dt>${COLUMN_NAMES[column]}</dt>
      <dd class="${backend[column].failed > 0 ? 'failing' : 'passing'}">
        ${failedOf(backend[column])} fail
      </dd>`;
  return html`<li>
    <h3>${backend.title} <small>${backend.version}</small></h3>
    <dl>${line('raw')}${line('consistent')}</dl>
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
    tables.suiteTable,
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
        <h1>How each BLAS and LAPACK treats Inf and NaN</h1>
        <p>
          Made by <code>blas-ec compare</code> on ${machine.processor} (${machine.platform}, Node
          ${machine.node}).
        </p>
        <ul class="cards">
          ${backends.map(card)}
        </ul>
        ${section(tables.regressionTable(comparison))}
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
