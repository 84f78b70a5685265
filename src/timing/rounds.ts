// Repeats the rounds of a loop. What a round costs depends on how much code is buffered when it starts, and decides how
// much is buffered for the next. So a round is a small matrix of paths, from state to state, and is raised to a power.

import type { Point } from './flow';
import { anyOf, either, NOTHING, type Paths, repeated, split, sequence } from './paths';

/** Paths by the fetch state in which they end. */
export type Row = ReadonlyMap<number, Paths>;
/** Rows by the fetch state in which they start. */
export type Matrix = ReadonlyMap<number, Row>;

export function advance(row: Row, matrix: Matrix): Row {
  const result = new Map<number, Paths>();
  for (const [middle, before] of row)
    for (const [end, after] of matrix.get(middle) ?? [])
      result.set(end, either(result.get(end), sequence(before, after)));
  return result;
}

/** The paths of exactly, or of at most, `count` rounds from a state. */
export function roundsFrom(state: number, round: Matrix, count: number, exact: boolean): Row {
  let square: Matrix = exact
    ? round
    : new Map([...round].map(([from, row]) => [from, new Map(row).set(from, either(row.get(from), NOTHING))]));
  let row: Row = new Map([[state, NOTHING]]);
  for (let left = count; left > 0; left = Math.floor(left / 2)) {
    if (left % 2) row = advance(row, square);
    const half = square;
    if (left > 1) square = new Map([...half].map(([from, paths]) => [from, advance(paths, half)]));
  }
  return row;
}

/** A round that starts and ends in any state. */
export function anyRound(round: Matrix): Paths | undefined {
  return anyOf([...round.values()].flatMap((row) => [...row.values()]));
}

/** `count` of a loop's trips pass through one of `points`. */
export interface Share {
  readonly points: ReadonlySet<Point>;
  readonly count: number;
}

/** Sorts trips by the first share that they pass through. The last kind passes through none. */
function kindsOf(trips: Paths | undefined, shares: readonly Share[]): (Paths | undefined)[] {
  let rest = trips;
  const kinds = shares.map(({ points }) => {
    const { through, avoiding } = split(rest, (point) => points.has(point));
    rest = avoiding;
    return through;
  });
  return [...kinds, rest];
}

/** `count` rounds and then the `last` trip, shared out as the user has said. The order of the rounds is not known. */
export function sharedRounds(
  round: Paths | undefined,
  last: Paths,
  count: number,
  exact: boolean,
  shares: readonly Share[],
): Paths | undefined {
  const kinds = kindsOf(round, shares);
  const others = kinds.pop();
  // A trip that also passes an earlier share is counted there, which leaves this share's count only an upper bound.
  const overlaps = shares.map(({ points }, index) =>
    kinds.slice(0, index).some((kind) => split(kind, (point) => points.has(point)).through),
  );
  const repeat = (paths: Paths | undefined, times: number): Paths | undefined =>
    repeated(exact ? paths : either(paths, NOTHING), times);
  const endings = kindsOf(last, shares).map((ending, kindOfLast) => {
    const parts = shares.map((share, index) => ({
      paths: overlaps[index] ? either(kinds[index], others) : kinds[index],
      times: share.count - +(index === kindOfLast),
    }));
    const wanted = parts.reduce((sum, { times }) => sum + times, 0);
    if (parts.some(({ times }) => times < 0) || (exact && wanted > count && !overlaps.includes(true))) return undefined;
    let [left, all]: [number, Paths | undefined] = [count, NOTHING];
    for (const { paths, times } of parts.sort((a, b) => (b.paths?.worst ?? 0) - (a.paths?.worst ?? 0))) {
      all = sequence(all, repeat(paths, Math.min(times, left)));
      left -= Math.min(times, left);
    }
    return sequence(sequence(all, repeat(others, left)), ending);
  });
  return anyOf(endings);
}
