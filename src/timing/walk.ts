// The analysis proper. It walks a region once, in order, and carries to each instruction the paths that reach it in
// each fetch state. Loops and calls are summarised, and a summary serves every path that comes by.

import type { Opcode } from '../isa/table';
import { bufferedAfterBranch, DIVIDE_CYCLES, divides, fetchNoOps } from '../isa/timing';
import { append } from '../object/lists';
import type { Context, Counting, Knowledge } from './facts';
import { type Point, type Procedure, type Return, returnOf, stateOnReturn, statesAlong } from './flow';
import { isLoop, type Loop, type Region } from './loops';
import {
  either,
  NOTHING,
  type Paths,
  repeated,
  scoped,
  step,
  sequence,
  type Times,
  unknown,
  type UnknownKind,
} from './paths';
import type { Site } from './references';
import { anyRound, type Matrix, roundsFrom, type Row, sharedRounds } from './rounds';
import { cyclesOf, type Duration, type Pace } from './units';

/** How a procedure's paths may end: by returning, or by arriving at the end of the route. */
export type Ending = Return | 'arrival';

/** The paths that go from an instruction to another, which they reach in a fetch state, or to an ending. */
export interface Move {
  readonly from: Point;
  readonly to: Point | Ending;
  readonly state: number;
  readonly paths: Paths;
}

/** Of a walk through a loop's body: the moves that leave it, and the paths that go round again. */
interface Trip {
  readonly exits: readonly Move[];
  readonly again: Row;
}

/** A procedure in one context. */
export interface Frame {
  readonly procedure: Procedure;
  readonly context: Context;
  readonly trips: Map<Loop, Map<number, Trip>>;
  readonly entrances: Map<Loop, Map<string, readonly Move[]>>;
  readonly summaries: Map<number, readonly Move[] | 'under way'>;
}

// prettier-ignore
const PAUSING = new Set<Opcode>([
  'IN', 'INT', 'INCT', 'INSHR', 'INPW', 'OUT', 'OUTT', 'OUTCT', 'OUTCTI', 'OUTSHR', 'OUTPW', 'CHKCT', 'CHKCTI',
  'TESTCT', 'TESTWCT', 'SYNCR', 'WAITEU', 'WAITET', 'WAITEF',
]);
const JOINING = new Set<Opcode>(['MSYNC', 'MJOIN', 'SSYNC']);
const ONE_CYCLE: Times = { best: 1, worst: 1 };

const keyOf = ({ from, to, state }: Move): string => `${from.order} ${typeof to === 'string' ? to : to.order} ${state}`;
const after = (before: Paths, move: Move): Move => ({ ...move, paths: sequence(before, move.paths) });

function merged(moves: readonly Move[], key: (move: Move) => unknown = keyOf): Move[] {
  const byKey = new Map<unknown, Move>();
  for (const move of moves) byKey.set(key(move), { ...move, paths: either(byKey.get(key(move))?.paths, move.paths) });
  return [...byKey.values()];
}

function remembered<K, V>(table: Map<K, V>, key: K, make: () => V): V {
  if (!table.has(key)) table.set(key, make());
  return table.get(key)!;
}

export class Walker {
  private readonly frames = new Map<string, Frame>();

  constructor(
    private readonly knowledge: Knowledge,
    private readonly pace: Pace,
    /** Where the route ends, unless that is at a return. */
    private readonly end: Site | undefined,
  ) {}

  frame(procedure: Procedure, context: Context): Frame {
    const make = (): Frame => ({ procedure, context, trips: new Map(), entrances: new Map(), summaries: new Map() });
    return remembered(this.frames, `${procedure.entry} ${context.join()}`, make);
  }

  /** The endings of a procedure that is entered in a fetch state. `call` is what leads to it. */
  summary(frame: Frame, state: number, call: Point): readonly Move[] {
    const { procedure, context, summaries } = frame;
    const returning = (paths: Paths, ways = procedure.returns): Move[] =>
      ways.map((to) => ({ from: call, to, state: 0, paths }));
    const entry = procedure.points.get(procedure.entry);
    if (!entry) return returning(unknown('call', call));
    const given = this.knowledge.at('functiontime', procedure.entry, context);
    const timed = given && returning(step(entry, 0, this.timesOf(given.time)));
    if (this.knowledge.flow.isHostCall(procedure.entry))
      return timed ?? returning(sequence(step(entry, 0, ONE_CYCLE), unknown('host', call)));
    const known = summaries.get(state);
    if (known) return known === 'under way' ? (timed ?? returning(unknown('recursion', call))) : known;
    summaries.set(state, 'under way');
    const { exits } = this.walk(frame, procedure, [{ from: entry, to: entry, state, paths: NOTHING }]);
    const endings = merged(timed ? [...exits.filter(({ to }) => to === 'arrival'), ...timed] : exits, ({ to }) => to);
    summaries.set(state, endings);
    return endings;
  }

  /** The endings of moves that start in the middle of a procedure, and so in some trip of each loop around them. */
  resume(frame: Frame, from: Point, moves: readonly Move[]): readonly Move[] {
    for (let loop = from.loop; loop; loop = loop.parent) moves = this.midway(frame, loop, moves, 1);
    return merged(this.walk(frame, frame.procedure, moves).exits, ({ to }) => to);
  }

  /** The moves that reach the end of the route without leaving a loop. */
  within(frame: Frame, loop: Loop, from: Point, moves: readonly Move[]): readonly Move[] {
    for (let inner = from.loop; inner && inner !== loop.parent; inner = inner.parent)
      moves = this.midway(frame, inner, moves, 1);
    return moves;
  }

  private timesOf(time: Duration): Times {
    return { best: cyclesOf(time, this.pace, 'best'), worst: cyclesOf(time, this.pace, 'worst') };
  }

  private walk(frame: Frame, region: Region, seeds: readonly Move[]): Trip {
    const loop = isLoop(region) ? region : undefined;
    const waiting = new Map<Point | Loop, Move[]>();
    const exits: Move[] = [];
    const again = new Map<number, Paths>();
    const send = (move: Move): void => {
      const { from, to, state, paths } = move;
      if (typeof to === 'string' || (loop && !loop.body.has(to))) return void exits.push(move);
      const isEntrance = from === to && paths === NOTHING;
      if (to === loop?.header && loop.latches.has(from) && !isEntrance)
        return void again.set(state, either(again.get(state), paths));
      let member: Point | Loop = to;
      for (let inner = to.loop; inner && inner !== loop; inner = inner.parent) member = inner;
      append(waiting, member, move);
    };
    seeds.forEach(send);
    for (const member of region.members) {
      const arrivals = waiting.get(member);
      if (!arrivals) continue;
      for (const { to, state, paths } of merged(arrivals, (move) => 8 * (move.to as Point).order + move.state)) {
        const moves = isLoop(member) ? this.enter(frame, member, to as Point, state) : this.visit(frame, member, state);
        for (const move of moves) send(after(paths, move));
      }
    }
    return { exits: merged(exits), again };
  }

  private visit(frame: Frame, point: Point, state: number): readonly Move[] {
    const { address, instruction } = point;
    const { knowledge, end } = this;
    const noOps = fetchNoOps(state, address, instruction.form.size);
    if (end?.addresses.has(address) && knowledge.holds(end, frame.context))
      return [{ from: point, to: 'arrival', state: 0, paths: step(point, noOps) }];
    return knowledge.at('exclusion', address, frame.context) ? [] : this.issue(frame, point, state, noOps);
  }

  /** What an instruction costs. The first of a route has no no-ops, and the route starts when it stops waiting. */
  private cost({ context }: Frame, point: Point, noOps: number | 'first'): Paths {
    const { address, instruction } = point;
    const { name } = instruction.form;
    const before = noOps === 'first' ? 0 : noOps;
    const path = this.knowledge.pathTime(address, context);
    if (path) return step(point, before, this.timesOf(path));
    // Every other thread may be in the queue for the tile's one divider.
    const usual = divides(name) ? { best: DIVIDE_CYCLES, worst: DIVIDE_CYCLES * this.pace.threads } : ONE_CYCLE;
    const given = this.knowledge.at('instructiontime', address, context);
    if (given) {
      const { best, worst } = this.timesOf(given.time);
      return step(point, before, { best: Math.min(best, worst, usual.best), worst });
    }
    const waits: UnknownKind | undefined = PAUSING.has(name) ? 'pause' : JOINING.has(name) ? 'threads' : undefined;
    const isSettled = noOps === 'first' || this.knowledge.endsTimedPath(address);
    return sequence(step(point, before, usual), waits && !isSettled ? unknown(waits, point) : NOTHING);
  }

  issue(frame: Frame, point: Point, state: number, noOps: number | 'first'): Move[] {
    const paths = point.edges[0]?.how === 'same' ? step(point, 0) : this.cost(frame, point, noOps);
    if (point.callees) return this.call(frame, point, point.callees).map((move) => after(paths, move));
    const moves = point.edges.flatMap((edge) =>
      statesAlong(point, state, edge).map((state): Move => ({ from: point, to: edge.to, state, paths })),
    );
    if (point.leaves === 'return') moves.push({ from: point, to: returnOf(point.instruction), state: 0, paths });
    if (point.leaves !== 'lost') return moves;
    const lost = sequence(paths, unknown('branch', point));
    // It may go anywhere in its own function, or call another in tail position.
    const { image } = this.knowledge.flow.tile;
    const isNear = (address: number): boolean => image.functionAt(address) === image.functionAt(point.address);
    const endings: Ending[] = [...(this.end?.addresses ?? [])].some(isNear)
      ? ['plain', 'loading', 'arrival']
      : ['plain', 'loading'];
    return moves.concat(endings.map((to) => ({ from: point, to, state: 0, paths: lost })));
  }

  private call({ context }: Frame, point: Point, callees: readonly number[]): Move[] {
    if (!callees.length)
      return (['plain', 'loading'] as const).flatMap((how) => this.afterCall(point, how, unknown('call', point)));
    const within = this.knowledge.enter(context, point.address);
    return callees.flatMap((callee) => {
      const frame = this.frame(this.knowledge.flow.procedure(callee), within);
      return this.summary(frame, bufferedAfterBranch(point.instruction, callee), point).flatMap(({ to, paths }) =>
        this.afterCall(point, to as Ending, scoped({ point, callee }, paths)),
      );
    });
  }

  /** Where control goes when what a call has called comes to an ending. */
  afterCall(from: Point, ending: Ending, paths: Paths): Move[] {
    if (ending === 'arrival' || from.leaves === 'tail') return [{ from, to: ending, state: 0, paths }];
    return from.edges.map(({ to }) => ({ from, to, state: stateOnReturn(ending, to.address), paths }));
  }

  private enter(frame: Frame, loop: Loop, at: Point, state: number): readonly Move[] {
    const entrances = remembered(frame.entrances, loop, () => new Map<string, readonly Move[]>());
    return remembered(entrances, `${at.order} ${state}`, () =>
      at === loop.header
        ? this.iterate(frame, loop, state, undefined)
        : this.midway(frame, loop, [{ from: at, to: at, state, paths: NOTHING }], 0),
    );
  }

  /** Finishes a trip that did not start at the header, and makes the rest. `spent` trips of the count are over. */
  private midway(frame: Frame, loop: Loop, seeds: readonly Move[], spent: number): Move[] {
    const { exits, again } = this.walk(frame, loop, seeds);
    const later = [...again].flatMap(([state, paths]) =>
      this.iterate(frame, loop, state, spent).map((move) => after(paths, move)),
    );
    return merged([...exits, ...later]);
  }

  /** All the ways out of a loop from its header. `spent` is absent if the loop has only now been entered. */
  private iterate(frame: Frame, loop: Loop, start: number, spent: number | undefined): Move[] {
    const { header } = loop;
    const known = remembered(frame.trips, loop, () => new Map<number, Trip>());
    const trips = new Map<number, Trip>();
    const states = new Set([start]);
    for (const state of states) {
      const seed: Move = { from: header, to: header, state, paths: NOTHING };
      const trip = remembered(known, state, () => this.walk(frame, loop, [seed]));
      trips.set(state, trip);
      for (const next of trip.again.keys()) states.add(next);
    }
    const round: Matrix = new Map([...trips].map(([state, { again }]) => [state, again]));
    const counting = this.knowledge.counting(loop, frame.context);
    const lead = counting
      ? this.countedRounds(round, start, counting, spent)
      : this.unknownRounds(round, start, header);
    const moves = [...trips].flatMap(([state, { exits }]) =>
      exits.flatMap((move) => [lead(move, state) ?? []].flat().map((paths) => ({ ...move, paths }))),
    );
    // A loop that every trip leaves is not a loop of this route.
    const whole = anyRound(round);
    if (!whole) return merged(moves);
    const apart = counting?.absolute ? repeated(either(whole, NOTHING), counting.count) : undefined;
    const scope = { point: header, loop, count: counting?.count, apart };
    return merged(moves).map((move) => ({ ...move, paths: scoped(scope, move.paths) }));
  }

  /** One round stands for them all, so that what it holds is seen; the worst case is then only a lower bound. */
  private unknownRounds(round: Matrix, start: number, header: Point): Lead {
    const doubt = unknown('loop', header);
    const some = anyRound(round);
    return ({ paths }, state) => {
      const rounds = sequence(doubt, round.get(start)!.get(state) ?? some);
      return sequence(either(rounds, state === start ? NOTHING : undefined), paths);
    };
  }

  private countedRounds(round: Matrix, start: number, counting: Counting, spent: number | undefined): Lead {
    const rows = new Map<string, Row>();
    const whole = anyRound(round);
    return ({ from, to, paths }, state) => {
      const left = counting.count - +counting.counted.has(from) - (spent ?? 0);
      // A loop that is entered makes at least one trip, and the end of a route is always looked for in the next.
      if (left < 0 && spent !== undefined && to !== 'arrival') return undefined;
      if (counting.absolute) return paths;
      const [count, exact] = [Math.max(left, 0), counting.exact && spent === undefined && to !== 'arrival'];
      if (counting.shares.length) return sharedRounds(whole, paths, count, exact, counting.shares);
      return sequence(
        remembered(rows, `${count} ${exact}`, () => roundsFrom(start, round, count, exact)).get(state),
        paths,
      );
    };
  }
}

/** Gives the last trip of a loop, which starts in a fetch state, with the rounds that may lead to it. */
type Lead = (last: Move, state: number) => Paths | undefined;
