// A route laid out as source, as assembly, as a trace, or by function. Times are those of the configured case.

import type { Point } from '../flow';
import { unknownText } from '../messages';
import { countSteps, everyPart, type Paths, unfold } from '../paths';
import { addressText } from '../program';
import type { Route, Session } from '../session';
import { lineShares } from '../verdicts';
import { columns, instructionText, percentage } from './text';

const LONGEST_TRACE = 100_000;

function pointsOf(paths: Paths): Point[] {
  const points = everyPart(paths).flatMap((part) => (part.kind === 'step' ? part.point : []));
  return [...new Map(points.map((point) => [point.address, point])).values()].sort((a, b) => a.address - b.address);
}

const timer =
  (session: Session, { analysis }: Route) =>
  (cycles: number): string =>
    session.time(cycles * analysis.pace[session.settings.case]);

/** For each file, the cycles of each line that is on some path; they are 0 for one that is only on other paths. */
export function cyclesByLine(route: Route, paths: Paths, which: 'best' | 'worst'): Map<string, Map<number, number>> {
  const files = new Map<string, Map<number, number>>();
  const note = (place: { path: string; line: number } | undefined, cycles: number): unknown =>
    place && files.set(place.path, (files.get(place.path) ?? new Map<number, number>()).set(place.line, cycles));
  for (const { address } of pointsOf(paths)) note(route.flow.tile.image.placeAt(address), 0);
  for (const { place, cycles } of lineShares(route, paths, which)) note(place, cycles);
  return files;
}

export function annotatedSource(session: Session, route: Route, paths: Paths): string[] {
  const which = session.settings.case;
  const time = timer(session, route);
  return [...cyclesByLine(route, paths, which)].flatMap(([path, lines]) => {
    const text = session.sourceLines(path);
    const rows = [...lines]
      .sort(([a], [b]) => a - b)
      .map(([line, cycles]) => [
        ...(cycles ? [time(cycles), percentage(cycles, paths[which])] : ['-', '']),
        `${line}`,
        text?.[line - 1] ?? '',
      ]);
    return [text ? `${path}:` : `${path}: (not found; see 'config srcpaths')`, ...columns(rows, 3)];
  });
}

export function annotatedAssembly(session: Session, route: Route, paths: Paths): string[] {
  const which = session.settings.case;
  const { tile } = route.flow;
  const totals = new Map<number, { runs: number; noOps: number; cycles: number }>();
  for (const [step, count] of countSteps(paths, which)) {
    const { runs = 0, noOps = 0, cycles = 0 } = totals.get(step.point.address) ?? {};
    const total = { runs: runs + count * +step.issues, noOps: noOps + count * step.noOps };
    totals.set(step.point.address, { ...total, cycles: cycles + count * step[which] });
  }
  const rows = pointsOf(paths).map((point) => {
    const total = totals.get(point.address);
    return [
      ...(total ? [timer(session, route)(total.cycles), `${total.runs}`, `${total.noOps || ''}`] : ['-', '', '']),
      addressText(point.address),
      tile.nameAt(point.procedure.entry),
      instructionText(tile, point),
      tile.describe(point.address),
    ];
  });
  return columns([['time', 'runs', 'FNOPs', 'address', 'function', 'instruction', 'source'], ...rows], 3);
}

/** Each row has the time at which it starts. */
export function trace(session: Session, route: Route, paths: Paths): string[] {
  const which = session.settings.case;
  const { tile } = route.flow;
  const time = timer(session, route);
  const rows: string[][] = [];
  let now = 0;
  for (const part of unfold(paths, which)) {
    if (rows.length >= LONGEST_TRACE) {
      rows.push(['', '', "(the rest is left out; 'print asm' gives totals)"]);
      break;
    }
    if (part.kind === 'unknown') rows.push(['', '', `(${unknownText(part.unknown.kind)})`]);
    if (part.kind !== 'step') continue;
    const { point, noOps } = part;
    const address = addressText(point.address);
    for (let spent = 0; spent < noOps; spent++) rows.push([time(now + spent), address, 'FNOP']);
    if (part.issues)
      rows.push([time(now + noOps), address, instructionText(tile, point), tile.describe(point.address)]);
    now += part[which];
  }
  return columns([...rows, [time(paths[which]), '', '(end)']], 1);
}

export function distribution(session: Session, route: Route, paths: Paths): string[] {
  const which = session.settings.case;
  const totals = new Map<string, number>();
  for (const [step, count] of countSteps(paths, which)) {
    const name = route.flow.tile.nameAt(step.point.procedure.entry);
    totals.set(name, (totals.get(name) ?? 0) + count * step[which]);
  }
  const rows = [...totals].sort(([, a], [, b]) => b - a);
  return columns(
    rows.map(([name, cycles]) => [timer(session, route)(cycles), percentage(cycles, paths[which]), name]),
    2,
  );
}
