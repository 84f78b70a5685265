// A route as a tree of functions, loops, conditionals and blocks. The paths hold each piece of code once for each fetch
// state in which it runs; here those copies become one node. A function's inside is shown at its first call only.

import { append } from '../../object/lists';
import type { Point } from '../flow';
import { noSuchNode } from '../messages';
import { anyOf, everyPart, NOTHING, partsOf, type Paths, type Scope, sequence } from '../paths';
import { addressText } from '../program';
import type { Route, Session } from '../session';
import { instructionText } from './text';

export interface Node {
  id: number;
  readonly kind: 'route' | 'function' | 'loop' | 'conditional' | 'block';
  readonly paths: Paths;
  readonly scope?: Scope;
  /** A block's instructions; otherwise the one at which the node starts. */
  readonly points: readonly Point[];
  readonly children: readonly Node[];
}

/** An instruction, a call or a loop, with its copies. */
interface Item {
  readonly point: Point;
  readonly scope: Scope | undefined;
  readonly copies: readonly Paths[];
  readonly always: boolean;
}

const withinScope = (paths: Paths): Paths[] => (paths.kind === 'scope' ? [] : partsOf(paths));

/** A loop comes before its header, and a callee after its call. */
function positionOf(paths: Paths): [Point, number] | undefined {
  if (paths.kind === 'step') return paths.issues ? [paths.point, paths.point.order] : undefined;
  if (paths.kind !== 'scope') return undefined;
  const { point, loop, callee = 0 } = paths.scope;
  return [point, point.order + (loop ? -0.25 : 0.25 + callee / 2 ** 34)];
}

function itemsOf(root: Paths): Item[] {
  const starts = new Map<number, number>();
  const copies = new Map<string, Paths[]>();
  const bits = new Map<string, bigint>();
  // For each part, the items that every one of its paths takes.
  const taken = new Map<Paths, bigint>();
  for (const part of everyPart(root, withinScope)) {
    const [point, position] = positionOf(part) ?? [];
    const [first = 0n, second = 0n] = withinScope(part).map((inner) => taken.get(inner));
    taken.set(part, part.kind === 'either' ? first & second : first | second);
    if (!point) continue;
    const key = `${point.procedure.entry} ${position}`;
    if (!starts.has(point.procedure.entry)) starts.set(point.procedure.entry, position!);
    if (!bits.has(key)) bits.set(key, 1n << BigInt(bits.size));
    append(copies, key, part);
    taken.set(part, bits.get(key)!);
  }
  // A route that starts within a loop comes round to the code before its start.
  const entries = [...starts.keys()];
  const rank = ([copy]: readonly Paths[]): number => {
    const [{ procedure }, position] = positionOf(copy)!;
    return 2 ** 20 * (2 * entries.indexOf(procedure.entry) + +(position < starts.get(procedure.entry)!)) + position;
  };
  return [...copies]
    .sort(([, a], [, b]) => rank(a) - rank(b))
    .map(([key, all]) => ({
      point: positionOf(all[0])![0],
      scope: all[0].kind === 'scope' ? all[0].scope : undefined,
      copies: all,
      always: !!(taken.get(root)! & bits.get(key)!),
    }));
}

function runsOf<T>(items: readonly T[], joins: (before: T, item: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const [index, item] of items.entries()) {
    if (index && joins(items[index - 1], item)) runs.at(-1)!.push(item);
    else runs.push([item]);
  }
  return runs;
}

function childrenOf(root: Paths, shown: Set<number>): Node[] {
  const items = itemsOf(root);
  const ways = new Map<Point, number>();
  for (const { point, scope } of items)
    for (const { to } of scope ? [] : point.edges) ways.set(to, (ways.get(to) ?? 0) + 1);
  const continues = ({ point, scope }: Item, next: Item): boolean =>
    !scope && !next.scope && point.edges.length === 1 && point.edges[0].to === next.point && ways.get(next.point) === 1;

  const nodeOf = (run: readonly Item[]): Node => {
    const [{ scope, copies }] = run;
    const points = run.map(({ point }) => point);
    const paths = run.reduce((all, item) => sequence(all, anyOf(item.copies)!), NOTHING);
    if (!scope) return { id: 0, kind: 'block', paths, points, children: [] };
    const isNew = scope.callee === undefined || shown.size < shown.add(scope.callee).size;
    const children = isNew ? childrenOf(anyOf(copies.flatMap(partsOf))!, shown) : [];
    return { id: 0, kind: scope.loop ? 'loop' : 'function', paths, scope, points, children };
  };
  return runsOf(items, (before, item) => before.always === item.always).flatMap((run) => {
    const children = runsOf(run, continues).map(nodeOf);
    if (run[0].always) return children;
    return { id: 0, kind: 'conditional', paths: onePass(run), points: [run[0].point], children };
  });
}

/** The paths through a run of items, from those that nothing in the run leads to, until they leave it. */
function onePass(run: readonly Item[]): Paths {
  const reaching = new Map<Point, Paths | undefined>();
  const positions = new Map(run.map(({ point }, index) => [point, index]));
  let leaving: Paths | undefined;
  for (const [index, { point, scope, copies }] of run.entries()) {
    const paths = sequence(reaching.get(point) ?? NOTHING, anyOf(copies)!);
    const callsNext = !scope && run[index + 1]?.point === point;
    const body = scope?.loop?.body;
    const edges = body ? [...body].flatMap(({ edges }) => edges.filter(({ to }) => !body.has(to))) : point.edges;
    const onward = callsNext ? [point] : edges.map(({ to }) => to);
    const isAhead = (to: Point): boolean => (positions.get(to) ?? -1) > index;
    reaching.delete(point);
    for (const to of onward.filter(isAhead)) reaching.set(to, anyOf([reaching.get(to), paths]));
    if (!onward.length || !onward.every(isAhead)) leaving = anyOf([leaving, paths]);
  }
  return leaving ?? NOTHING;
}

function* descend(node: Node, depth = 0): Generator<[Node, number]> {
  yield [node, depth];
  for (const child of node.children) yield* descend(child, depth + 1);
}

/** `-` is the whole route. */
export function nodeNamed(route: Route, word: string): Node {
  const { paths, points } = route.analysis;
  const root: Node = { id: 0, kind: 'route', paths, points: [...points], children: childrenOf(paths, new Set()) };
  const nodes = [...descend(root)].map(([node], id) => Object.assign(node, { id }));
  const found = word === '-' ? root : nodes.find(({ id }) => `${id}` === word);
  if (!found) throw noSuchNode(word, route.id);
  return found;
}

export function describeNode(session: Session, route: Route, { id, kind, paths, scope, points }: Node): string {
  const { tile } = route.flow;
  const { pace } = route.analysis;
  const [{ address }] = points;
  const what = {
    route: route.title,
    function: `function ${tile.nameAt(scope?.callee ?? 0)}, called at ${tile.describe(address)}`,
    loop: `loop at ${tile.describe(address)}, count ${scope?.count ?? 'unknown'}`,
    conditional: `conditional at ${tile.describe(address)}`,
    block: `block ${addressText(address)} at ${tile.describe(address)}, ${points.length} instruction${points.length === 1 ? '' : 's'}`,
  }[kind];
  const isOpen = everyPart(paths).some((part) => part.kind === 'unknown' && part.unknown.kind !== 'pause');
  const worst = isOpen ? 'unknown' : session.time(paths.worst * pace.worst);
  return `[${id}] ${what}: best ${session.time(paths.best * pace.best)}, worst ${worst}`;
}

export function printStructure(session: Session, route: Route, top: Node): string[] {
  return [...descend(top)].flatMap(([node, depth]) => {
    const points = node.kind === 'block' && session.settings.verbosity > 0 ? node.points : [];
    const instructions = points.map(
      (point) => `  ${addressText(point.address)} ${instructionText(route.flow.tile, point)}`,
    );
    return [describeNode(session, route, node), ...instructions].map((line) => '  '.repeat(depth) + line);
  });
}
