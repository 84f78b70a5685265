// The report as one page that needs nothing else: a table of routes, and then each route's source, shaded by its share
// of the worst case. The page has no script, and all that comes from the program goes through `escaped`.

import { placeText } from '../program';
import type { Route, Session } from '../session';
import { lineShares, verdictOf } from '../verdicts';
import { cyclesByLine } from './listings';
import { figuresOf, knownsOf, tileOf, unknownsOf } from './summary';
import { percentage } from './text';

const CONTEXT_LINES = 2;

const STYLE = `
:root { color-scheme: light dark; --rule: #8884; --faint: #777; --PASS: #1a7f37; --FAIL: #cf222e; --UNKNOWN: #9a6700; --TIMED: #57606a; }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 68rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.15rem; margin: 2.5rem 0 .25rem; } h3 { font-size: .9rem; margin: 1rem 0 .25rem; }
h1, h2, h3, li { overflow-wrap: anywhere; }
p, ul { margin: .25rem 0; } footer { margin-top: 2.5rem; } footer, .faint { color: var(--faint); }
.scroll { overflow-x: auto; } table { border-collapse: collapse; width: 100%; }
.routes th, .routes td { text-align: left; padding: .4rem .6rem; border-bottom: 1px solid var(--rule); }
.routes .number, .source .number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums; }
.status { color: #fff; font-size: .75rem; font-weight: 600; padding: .15rem .5rem; border-radius: 1rem; vertical-align: middle; }
.bar { width: 7rem; height: .5rem; background: var(--rule); } .bar div { height: 100%; }
.source { font: 13px/1.45 ui-monospace, monospace; border: 1px solid var(--rule); }
.source td { padding: 0 .6rem; } .source .text { white-space: pre; width: 100%; tab-size: 4; }`;

const escaped = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
const numberCell = (text = ''): string => `<td class="number">${escaped(text)}</td>`;

function badge(route: Route): string {
  const { status } = verdictOf(route);
  return `<span class="status" style="background: var(--${status})">${status}</span>`;
}

function routeRow(session: Session, route: Route): string {
  const figures = figuresOf(session, route);
  const { status, worst, required, slack } = verdictOf(route);
  const used = required && slack !== undefined && percentage(Math.min(worst, required), required);
  return [
    `<tr><td>${badge(route)}</td><td><a href="#route-${route.id}">${escaped(route.title)}</a></td>`,
    ...['best case', 'worst case', 'required'].map((name) => numberCell(figures.get(name))),
    numberCell(slack !== undefined && slack < 0 ? `−${session.time(-slack)}` : figures.get('slack')),
    `<td>${used ? `<div class="bar"><div style="width: ${used}; background: var(--${status})"></div></div>` : ''}</td></tr>`,
  ].join('');
}

function sourceTable(session: Session, route: Route, path: string, lines: Map<number, number>, most: number): string {
  const { paths, pace } = route.analysis;
  const text = session.sourceLines(path);
  const shown = new Set(lines.keys());
  for (const line of lines.keys())
    for (let near = line - CONTEXT_LINES; near <= line + CONTEXT_LINES; near++)
      if (text?.[near - 1] !== undefined) shown.add(near);
  const rows = [...shown]
    .sort((a, b) => a - b)
    .map((line, index) => {
      const cycles = lines.get(line);
      const gap = index && !shown.has(line - 1) ? '<tr class="faint"><td colspan="3" class="number">⋮</td></tr>\n' : '';
      const shade = cycles ? ` style="background: rgb(255 120 0 / ${(0.08 + (0.52 * cycles) / most).toFixed(2)})"` : '';
      const share = cycles ? [session.time(cycles * pace.worst), percentage(cycles, paths.worst)] : ['', ''];
      const cells = [...share, `${line}`].map((cell) => numberCell(cell)).join('');
      const look = cycles === undefined ? ' class="faint"' : shade;
      return `${gap}<tr${look}>${cells}<td class="text">${escaped(text?.[line - 1] ?? '')}</td></tr>`;
    });
  const heading = `<h3>${escaped(path)}${text ? '' : ' (the file was not found)'}</h3>`;
  return `${heading}\n<div class="scroll"><table class="source">\n${rows.join('\n')}\n</table></div>`;
}

function list(heading: string, items: readonly string[]): string {
  return items.length
    ? `<h3>${heading}</h3>\n<ul>${items.map((item) => `<li>${escaped(item)}</li>`).join('\n')}</ul>`
    : '';
}

function routeSection(session: Session, route: Route): string {
  const { paths, pace } = route.analysis;
  const shares = lineShares(route, paths, 'worst');
  const most = shares.reduce((greatest, { cycles }) => Math.max(greatest, cycles), 0);
  const figures = [...figuresOf(session, route)].map(([name, value]) => `${name} <b>${escaped(value)}</b>`);
  const stated = route.required?.at?.line ? `; required at ${placeText(route.required.at)}` : '';
  const unplaced = shares.filter(({ place }) => !place);
  return [
    `<h2 id="route-${route.id}">Route ${route.id}: ${escaped(route.title)} ${badge(route)}</h2>`,
    `<p>${figures.join(' · ')}</p>\n<p class="faint">${escaped(tileOf(route) + stated)}</p>`,
    list('Unknown', unknownsOf(route)),
    list('Taken as given', knownsOf(route)),
    ...[...cyclesByLine(route, paths, 'worst')].map(([path, lines]) => sourceTable(session, route, path, lines, most)),
    list(
      'Code without source lines',
      unplaced.map(({ name, cycles }) => `${name}: ${session.time(cycles * pace.worst)}`),
    ),
  ].join('\n');
}

export function htmlReport(session: Session): string {
  const { program, routes } = session.study;
  const title = escaped(`Timing of ${program.path}`);
  const headings = ['Best case', 'Worst case', 'Required', 'Slack'].map((name) => `<th class="number">${name}</th>`);
  const overview = routes.length
    ? `<div class="scroll"><table class="routes">
<tr><th>Status</th><th>Route</th>${headings.join('')}<th>Time used</th></tr>
${routes.map((route) => routeRow(session, route)).join('\n')}
</table></div>`
    : '<p>There are no routes. Add one with <code>#pragma xta command "analyze function NAME"</code>, or in a script.</p>';
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}
</style>
</head>
<body>
<h1>${title}</h1>
${overview}
${routes.map((route) => routeSection(session, route)).join('\n')}
<footer>The deeper a line's shade, the greater its share of the worst case. Times assume that no input or output waits.
The cycle model comes from the manuals, and has not been compared with a chip.</footer>
</body>
</html>
`;
}
