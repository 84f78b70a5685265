// A set of paths through the code, as an expression whose parts are shared. Its size follows that of the code, however
// many paths it holds. Each part knows its best and worst time, in thread cycles; all else is read off it by one pass.

import type { Point } from './flow';
import type { Loop } from './loops';

export type UnknownKind = 'loop' | 'call' | 'branch' | 'recursion' | 'host' | 'threads' | 'pause';

export interface Unknown {
  readonly kind: UnknownKind;
  readonly point: Point;
}

export interface Times {
  readonly best: number;
  readonly worst: number;
}

/** An instruction and the no-ops before it. At the end of a route only the no-ops count, so it does not `issue`. */
export interface Step extends Times {
  readonly kind: 'step';
  readonly point: Point;
  readonly noOps: number;
  readonly issues: boolean;
}

/** A call or a loop. The rounds of a loop with an absolute count are kept `apart`, and added to the route once. */
export interface Scope {
  readonly point: Point;
  readonly callee?: number;
  readonly loop?: Loop;
  readonly count?: number | undefined;
  readonly apart?: Paths | undefined;
}

export type Paths =
  | Step
  | (Times & { readonly kind: 'nothing' })
  | (Times & { readonly kind: 'unknown'; readonly unknown: Unknown })
  | (Times & { readonly kind: 'sequence' | 'either'; readonly first: Paths; readonly second: Paths })
  | (Times & { readonly kind: 'scope'; readonly scope: Scope; readonly inner: Paths });

export type Case = keyof Times;

/** The one path that takes no time. Where there is no path at all, there is `undefined`. */
export const NOTHING: Paths = { kind: 'nothing', best: 0, worst: 0 };

export function step(point: Point, noOps: number, own?: Times): Step {
  return {
    kind: 'step',
    point,
    noOps,
    issues: !!own,
    best: noOps + (own?.best ?? 0),
    worst: noOps + (own?.worst ?? 0),
  };
}

export function unknown(kind: UnknownKind, point: Point): Paths {
  return { kind: 'unknown', unknown: { kind, point }, best: 0, worst: 0 };
}

export function scoped(scope: Scope, inner: Paths): Paths {
  return { kind: 'scope', scope, inner, best: inner.best, worst: inner.worst };
}

export function sequence(first: Paths, second: Paths): Paths;
export function sequence(first: Paths | undefined, second: Paths | undefined): Paths | undefined;
export function sequence(first: Paths | undefined, second: Paths | undefined): Paths | undefined {
  if (!first || !second) return undefined;
  if (first === NOTHING || second === NOTHING) return first === NOTHING ? second : first;
  return { kind: 'sequence', first, second, best: first.best + second.best, worst: first.worst + second.worst };
}

export function either(first: Paths | undefined, second: Paths): Paths;
export function either(first: Paths | undefined, second: Paths | undefined): Paths | undefined;
export function either(first: Paths | undefined, second: Paths | undefined): Paths | undefined {
  if (!first || !second || first === second) return first ?? second;
  const [best, worst] = [Math.min(first.best, second.best), Math.max(first.worst, second.worst)];
  return { kind: 'either', first, second, best, worst };
}

export function anyOf(choices: readonly (Paths | undefined)[]): Paths | undefined {
  return choices.reduce((all, choice) => either(all, choice), undefined);
}

export function repeated(paths: Paths | undefined, times: number): Paths | undefined {
  if (times === 0) return NOTHING;
  const half = repeated(paths, Math.floor(times / 2));
  return sequence(sequence(half, half), times % 2 ? paths : NOTHING);
}

export function partsOf(paths: Paths): Paths[] {
  return 'first' in paths ? [paths.first, paths.second] : paths.kind === 'scope' ? [paths.inner] : [];
}

/** The parts that make up the best or the worst path. */
function partsTaken(paths: Paths, which: Case): Paths[] {
  if (paths.kind !== 'either') return partsOf(paths);
  return [paths.first[which] === paths[which] ? paths.first : paths.second];
}

/** Each part once, after its own parts. */
export function everyPart(root: Paths, parts: (paths: Paths) => Paths[] = partsOf): Paths[] {
  const order: Paths[] = [];
  const done = new Map<Paths, boolean>();
  for (const stack = [root]; stack.length;) {
    const top = stack.at(-1)!;
    if (!done.has(top)) {
      done.set(top, false);
      for (const part of parts(top).reverse()) if (!done.has(part)) stack.push(part);
      continue;
    }
    if (!done.get(top)) order.push(top);
    done.set(stack.pop()!, true);
  }
  return order;
}

/** How often the best or the worst path takes each of its steps. */
export function countSteps(root: Paths, which: Case): Map<Step, number> {
  const counts = new Map<Paths, number>([[root, 1]]);
  const order = everyPart(root, (paths) => partsTaken(paths, which));
  for (const paths of order.toReversed())
    for (const part of partsTaken(paths, which)) counts.set(part, (counts.get(part) ?? 0) + counts.get(paths)!);
  return new Map(order.flatMap((paths) => (paths.kind === 'step' ? [[paths, counts.get(paths)!]] : [])));
}

/** The best or the worst path, in full. */
export function* unfold(root: Paths, which: Case): Generator<Paths> {
  for (const stack = [root]; stack.length;) {
    const paths = stack.pop()!;
    if (paths.kind === 'step' || paths.kind === 'unknown') yield paths;
    else stack.push(...partsTaken(paths, which).reverse());
  }
}

export interface Split {
  readonly through: Paths | undefined;
  readonly avoiding: Paths | undefined;
}

/** Parts the paths that take one of some instructions from those that do not. */
export function split(root: Paths | undefined, isChosen: (point: Point) => boolean): Split {
  if (!root) return { through: undefined, avoiding: undefined };
  const splits = new Map<Paths, Split>();
  const splitOne = (paths: Paths): Split => {
    if (paths.kind === 'step' && isChosen(paths.point)) return { through: paths, avoiding: undefined };
    const [a, b] = partsOf(paths).map((part) => splits.get(part)!);
    if (!a?.through && !b?.through) return { through: undefined, avoiding: paths };
    if (paths.kind === 'sequence') {
      const through = either(sequence(a.through, paths.second), sequence(a.avoiding, b.through));
      return { through, avoiding: sequence(a.avoiding, b.avoiding) };
    }
    if (paths.kind !== 'scope')
      return { through: either(a.through, b.through), avoiding: either(a.avoiding, b.avoiding) };
    const { scope } = paths;
    return { through: a.through && scoped(scope, a.through), avoiding: a.avoiding && scoped(scope, a.avoiding) };
  };
  for (const paths of everyPart(root)) splits.set(paths, splitOne(paths));
  return splits.get(root)!;
}
