/** Of the heat map's cells. */
export const COLOURS = {
  clean: '#cfe5ee',
  heat0: '#fdeab0',
  heat1: '#fbd475',
  heat2: '#f2b33d',
  heat3: '#d98e12',
  wrong: '#b8232b',
  fatal: '#5b1a66',
};

export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --ink: #1c2430; --faint: #5d6877; --rule: #dde2e8; --well: #f4f6f8;
  --clean: ${COLOURS.clean}; --good: #146c94; --bad: #b3261e; --bad-well: #fdeceb;
  --panel: min(38rem, 100vw);
  --mono: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14181e; --ink: #e3e8ee; --faint: #98a3b1; --rule: #313944; --well: #1d232b;
    --clean: #22414f; --good: #6cc0e5; --bad: #ff8a80; --bad-well: #3a1f1f;
  }
}
* { box-sizing: border-box; }
body { margin: 0; background: var(--page); color: var(--ink); font: 15px/1.45 system-ui, sans-serif; }
main { max-width: 80rem; padding: 1.5rem min(3rem, 4vw) 4rem; }
h1 { margin: 0.5rem 0 0.25rem; font-size: 1.7rem; }
h2 { margin: 2.25rem 0 0.4rem; font-size: 1.2rem; }
h3 { margin: 0; font-size: 1rem; }
h4 { margin: 1rem 0 0.35rem; color: var(--faint); font-size: 0.8rem; }
p { max-width: 52rem; margin: 0.25rem 0 0.75rem; color: var(--faint); overflow-wrap: anywhere; }
p b { color: var(--ink); }
small { color: var(--faint); font-weight: 400; }
ul { display: flex; flex-wrap: wrap; margin: 0.75rem 0; padding: 0; list-style: none; }
dl, dd, figure { margin: 0; }
code, pre, .inputs, .outcome td, .map tbody th[scope='row'] { font-family: var(--mono); }

.cards { gap: 0.6rem; margin-top: 1.25rem; }
.cards li { flex: 0 1 17rem; padding: 0.7rem 0.9rem; border: 1px solid var(--rule); border-radius: 8px; }
.cards table { width: 100%; border-spacing: 0; }
.cards th, .cards .all td { color: var(--faint); font-size: 0.8rem; font-weight: 400; }
.cards :is(th, td) { text-align: right; }
.cards th:first-child { text-align: left; }
.cards td { font-weight: 600; }
.failing { color: var(--bad); }
.passing { color: var(--good); }

.legend { gap: 0.3rem 1rem; color: var(--faint); font-size: 0.85rem; }
.legend li { display: flex; align-items: center; gap: 0.35rem; }
.legend i { width: 17px; height: 17px; border-radius: 3px; font: 700 13px/17px sans-serif; text-align: center; }
.absent { border: 1px solid var(--rule); }
.clean { background: var(--clean); }
.heat0 { background: ${COLOURS.heat0}; }
.heat1 { background: ${COLOURS.heat1}; }
.heat2 { background: ${COLOURS.heat2}; }
.heat3 { background: ${COLOURS.heat3}; }
.wrong { background: ${COLOURS.wrong}; color: #fff; }
.fatal { background: ${COLOURS.fatal}; color: #fff; }

.map { border-spacing: 2px; font-size: 0.8rem; }
.map thead { position: sticky; top: 0; }
.map thead :is(th, td) { border-radius: 0; background: var(--page); box-shadow: 0 0 0 2px var(--page); }
.map thead th { font-size: 0.72rem; font-weight: 600; white-space: nowrap; }
.map .halves th { border-bottom: 2px solid var(--ink); font-size: 0.9rem; }
.map .precisions th { color: var(--faint); font-weight: 400; }
.map td { width: 19px; min-width: 19px; height: 19px; padding: 0; border-radius: 3px; }
.map td.gap { width: 6px; min-width: 6px; }
.map tbody th { padding: 0 0.4rem 0 0; font-weight: 400; text-align: left; white-space: nowrap; }
.map tbody th.group { padding-top: 0.7rem; font-weight: 700; }
.map tr:hover th[scope='row'] { color: var(--good); text-decoration: underline; }
.map a { display: block; height: 19px; border-radius: 3px; color: inherit; font: 700 13px/19px sans-serif; text-align: center; text-decoration: none; }
.map a:hover, .map a:focus { outline: 2px solid var(--ink); }

.data { border-collapse: collapse; font-size: 0.88rem; font-variant-numeric: tabular-nums; }
.data th, .data td { padding: 0.3rem 1.4rem 0.3rem 0.4rem; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
.data th { color: var(--faint); font-weight: 600; }
main .data td:not(:last-child) { white-space: nowrap; }
.data td:last-child { overflow-wrap: anywhere; }

.charts { display: grid; grid-template-columns: repeat(auto-fill, minmax(17rem, 1fr)); gap: 1.25rem; font-size: 0.78rem; }
.charts figcaption { font-size: 0.9rem; font-weight: 600; }
.charts table, .charts td { width: 100%; }
.charts th { padding-right: 0.5rem; font-weight: 400; text-align: left; white-space: nowrap; }
.charts td div { display: flex; align-items: center; gap: 0.3rem; line-height: 1.1; }
.charts i { flex: none; height: 10px; }
.raw { background: #9aa5b1; }
.consistent { background: var(--good); }

aside { display: none; position: fixed; inset: 0 0 0 auto; width: var(--panel); padding: 1.25rem 1.5rem; overflow: auto; background: var(--page); border-left: 1px solid var(--rule); box-shadow: -8px 0 24px #0002; }
aside:target { display: block; }
aside h2 { margin: 0 2rem 0 0; }
aside article { margin-top: 1.25rem; padding-top: 1rem; border-top: 1px solid var(--rule); }
.close { position: sticky; top: 0; float: right; padding: 0 0.5rem; border-radius: 4px; background: var(--well); color: var(--faint); font-size: 1.3rem; text-decoration: none; }
.labels { gap: 0.3rem; font-size: 0.78rem; }
.labels li { padding: 0.1rem 0.5rem; border-radius: 4px; background: var(--well); }
.inputs { display: flex; flex-wrap: wrap; align-items: center; gap: 0.4rem 1.1rem; font-size: 0.8rem; }
.inputs div { display: flex; align-items: center; max-width: 100%; }
.inputs dt { color: var(--faint); white-space: pre; }
.inputs dt::after { content: ' = '; }
.inputs dd { overflow-x: auto; }
.inputs table { border-spacing: 0; }
.inputs td { padding: 0; text-align: right; white-space: nowrap; }
.inputs .array { border: solid var(--faint); border-width: 0 1px; border-radius: 4px; }
.inputs .array td { padding: 0 0.5rem; }
.exceptional { color: var(--bad); font-weight: 700; }
.outcome { width: 100%; margin-top: 0.75rem; font-size: 0.8rem; }
.outcome .bad { background: var(--bad-well); }
.outcome .bad td:last-child { color: var(--bad); font-weight: 700; }
pre { margin: 0 0 0.4rem; padding: 0.6rem 0.8rem; border-radius: 6px; background: var(--well); font-size: 0.74rem; white-space: pre-wrap; overflow-wrap: anywhere; user-select: all; }

/* A table that is wider than the screen scrolls by itself, with its row names in view. */
@media (max-width: 80rem) {
  .wide { overflow-x: auto; }
  .map th[scope='row'] { position: sticky; left: 0; background: var(--page); }
}
@media (max-width: 40rem) {
  h1 { font-size: 1.35rem; }
  .cards li { flex-grow: 1; }
  .data th, .data td { padding-right: 0.7rem; }
  main .data td:last-child { min-width: 7rem; overflow-wrap: normal; }
  aside { padding: 1rem; }
}
`;
