// Routes in a few lines each: their times, verdicts, unknowns and the facts that they rest on.

import { unknownText } from '../messages';
import { everyPart } from '../paths';
import { addressText, placeText } from '../program';
import type { Route, Session } from '../session';
import { rounded } from '../units';
import { verdictOf } from '../verdicts';
import { columns } from './text';

/** The figures of a route, by name. */
export function figuresOf(session: Session, route: Route): Map<string, string> {
  const { best, worst, required, slack } = verdictOf(route);
  const { bounded } = route.analysis;
  const figures = new Map([
    ['best case', session.time(best)],
    ['worst case', bounded ? session.time(worst) : `unknown (at least ${session.time(worst)})`],
  ]);
  if (required !== undefined) figures.set('required', session.time(required));
  if (slack !== undefined)
    figures.set(slack < 0 ? 'violation' : 'slack', `${bounded ? '' : 'at least '}${session.time(Math.abs(slack))}`);
  return figures;
}

export function summaryOf(session: Session, route: Route): string[] {
  const { status } = verdictOf(route);
  const { length } = route.analysis.unknowns;
  const unknowns = length ? ` with ${length} unknown${length === 1 ? '' : 's'}` : '';
  const figures = [...figuresOf(session, route)].map((figure) => figure.join(' '));
  return [`Route ${route.id}: ${route.title}`, `  ${status}${unknowns}: ${figures.join(', ')}`];
}

export function summary(session: Session): string[] {
  const { verbosity } = session.settings;
  const { routes } = session.study;
  const isShown = (route: Route): boolean =>
    verbosity >= 0 || (!!route.required && (verbosity === -1 || verdictOf(route).status !== 'PASS'));
  return routes.length
    ? routes.filter(isShown).flatMap((route) => summaryOf(session, route))
    : ['There are no routes.'];
}

export function unknownsOf({ analysis, flow: { tile } }: Route): string[] {
  return analysis.unknowns.map(({ kind, point: { address } }) => {
    const place = tile.image.placeAt(address);
    const code = `${addressText(address)} in ${tile.image.functionAt(address)?.name}`;
    return place ? `${placeText(place)}: ${unknownText(kind)} (${code})` : `${code}: ${unknownText(kind)}`;
  });
}

export function knownsOf({ analysis, flow, facts }: Route): string[] {
  const loops = everyPart(analysis.paths).flatMap((part) =>
    part.kind === 'scope' && part.scope.count !== undefined
      ? `${flow.tile.describe(part.scope.point.address)}: this loop runs ${part.scope.count} times`
      : [],
  );
  return [...new Set(loops), ...facts.map(({ kind, text }) => `${kind} ${text}`)];
}

export function tileOf({ flow, analysis: { pace } }: Route): string {
  return `${flow.tile.name} at ${rounded(pace.hertz / 1e6)} MHz with ${pace.threads} thread${pace.threads === 1 ? '' : 's'}`;
}

export function routeInformation(session: Session, route: Route): string[] {
  const { paths, bounded } = route.analysis;
  const rows = [
    ['status', verdictOf(route).status],
    ['tile', tileOf(route)],
    ...figuresOf(session, route),
    ['thread cycles', `${rounded(paths.best)} to ${bounded ? rounded(paths.worst) : 'unknown'}`],
    ...knownsOf(route).map((text) => ['known', text]),
    ...unknownsOf(route).map((text) => ['unknown', text]),
  ];
  return [`Route ${route.id}: ${route.title}`, ...columns(rows.map(([name, value]) => [`  ${name}:`, value]))];
}
