// Holds routes to their requirements, and says where the time of a path goes.

import type { Diagnostic, Note } from '../source/diagnostic';
import type { Place } from '../source/span';
import * as messages from './messages';
import { type Case, countSteps, type Paths } from './paths';
import { placeText } from './program';
import type { Route, Session } from './session';
import { cyclesOf, rounded } from './units';

export interface Verdict {
  /** `FAIL` holds whatever the unknowns turn out to be. `PASS` assumes that no input or output waits. */
  readonly status: 'PASS' | 'FAIL' | 'UNKNOWN' | 'TIMED';
  /** In nanoseconds. A negative slack is a violation. */
  readonly best: number;
  readonly worst: number;
  readonly required: number | undefined;
  readonly slack: number | undefined;
}

/** In thread cycles: what converting units may lose. */
const ROUNDING = 1e-6;
const MOST_NOTES = 8;

export function verdictOf({ analysis: { paths, pace, bounded }, required }: Route): Verdict {
  const times = { best: paths.best * pace.best, worst: paths.worst * pace.worst };
  if (!required) return { ...times, status: bounded ? 'TIMED' : 'UNKNOWN', required, slack: undefined };
  const allowed = cyclesOf(required.time, pace, 'worst');
  const spare = Math.abs(allowed - paths.worst) < ROUNDING ? 0 : allowed - paths.worst;
  const status = spare < 0 ? 'FAIL' : bounded ? 'PASS' : 'UNKNOWN';
  return {
    ...times,
    status,
    required: allowed * pace.worst,
    slack: status === 'UNKNOWN' ? undefined : spare * pace.worst,
  };
}

/** The time that a path spends on one source line, or in one function that has no lines. */
export interface LineShare {
  readonly place: Required<Omit<Place, 'column'>> | undefined;
  readonly name: string;
  cycles: number;
}

/** In the order in which the path first meets them. */
export function lineShares({ flow: { tile } }: Route, paths: Paths, which: Case): LineShare[] {
  const shares = new Map<string, LineShare>();
  for (const [step, count] of countSteps(paths, which)) {
    const at = tile.image.placeAt(step.point.address);
    const name = at ? placeText(at) : tile.nameAt(step.point.procedure.entry);
    const share = shares.get(name) ?? { place: at && { path: at.path, line: at.line }, name, cycles: 0 };
    share.cycles += count * step[which];
    shares.set(name, share);
  }
  return [...shares.values()];
}

function violation(session: Session, route: Route, { worst, required }: Verdict): Diagnostic {
  const { paths, pace, bounded } = route.analysis;
  const time = (cycles: number): string => session.time(cycles * pace.worst);
  const shares = lineShares(route, paths, 'worst').filter(({ cycles }) => cycles > 0);
  const lesser = new Set(shares.toSorted((a, b) => b.cycles - a.cycles).slice(MOST_NOTES));
  const notes: Note[] = shares
    .filter((share) => !lesser.has(share))
    .map(({ place, name, cycles }) => ({
      at: place,
      message: messages.onWorstPath(time(cycles), place ? 'here' : `in ${name}`),
    }));
  const rest = [...lesser].reduce((sum, { cycles }) => sum + cycles, 0);
  if (lesser.size) notes.push({ message: messages.moreLines(lesser.size, time(rest)) });
  const cycles = `${rounded(paths.worst)} thread cycles of ${session.time(pace.worst)}`;
  const needed = `${bounded ? '' : 'at least '}${session.time(worst)} (${cycles})`;
  return messages.violation(route.required?.at, route.title, [needed, session.time(required!)], notes);
}

function notProved({ analysis, flow: { tile }, required, title }: Route): Diagnostic {
  const unknowns = analysis.unknowns.filter(({ kind }) => kind !== 'pause');
  const notes = unknowns.slice(0, MOST_NOTES).map(({ kind, point: { address } }): Note => {
    const at = tile.image.placeAt(address);
    return { at, message: `${at ? '' : `${tile.describe(address)}: `}${messages.unknownText(kind)}` };
  });
  return messages.notProved(required?.at, title, unknowns[0].kind, notes);
}

/** One for each requirement that is missed, or that unknowns leave open. */
export function timingWarnings(session: Session): Diagnostic[] {
  return (session.loaded?.routes ?? []).flatMap((route) => {
    const verdict = verdictOf(route);
    if (verdict.status === 'FAIL') return violation(session, route, verdict);
    return route.required && verdict.status === 'UNKNOWN' ? notProved(route) : [];
  });
}
