// Recovers control flow from machine code. A procedure is all that an entry reaches without following a call.

import { type Instruction, relativeTarget } from '../isa/forms';
import { type Flow, flowOf } from '../isa/flow';
import { accessesMemory, bufferedAfter, bufferedAfterBranch, EMPTY_BUFFER } from '../isa/timing';
import { Reader } from '../object/bytes';
import { append } from '../object/lists';
import { findLoops, type Loop, type Region } from './loops';
import type { TileCode } from './program';

/** A `given` edge stands for code whose time the user has stated. `same` leads to a copy that runs instead. */
export interface Edge {
  readonly to: Point;
  readonly how: 'next' | 'branch' | 'event' | 'given' | 'same';
}

/** One instruction of one procedure. */
export interface Point {
  readonly address: number;
  readonly instruction: Instruction;
  readonly procedure: Procedure;
  readonly edges: Edge[];
  /** Of a call or a tail call; empty if they are not known. */
  callees?: readonly number[];
  /** A `lost` instruction goes to somewhere that is not known. */
  leaves?: 'return' | 'tail' | 'lost';
  /** The position in reverse postorder, and the innermost loop. */
  order: number;
  loop?: Loop | undefined;
}

/** Whether a return loads its target, and so fetches no code. */
export type Return = 'plain' | 'loading';
const ANY_RETURN: readonly Return[] = ['plain', 'loading'];

export interface Procedure extends Region {
  readonly entry: number;
  readonly points: Map<number, Point>;
  returns: readonly Return[];
}

/** What the user has said of where instructions go, by address. */
export interface Rewiring {
  readonly branches: ReadonlyMap<number, readonly number[]>;
  readonly shortcuts: ReadonlyMap<number, readonly number[]>;
}

export const returnOf = (instruction: Instruction): Return => (accessesMemory(instruction) ? 'loading' : 'plain');

/** The halfwords buffered on reaching `target` by a plain branch. */
export const landingState = (target: number): number => (target & 2 ? 1 : 2);
export const stateOnReturn = (how: Return, target: number): number =>
  how === 'loading' ? EMPTY_BUFFER : landingState(target);

/** The halfwords that may be buffered at the end of an edge. Not for calls. */
export function statesAlong({ address, instruction }: Point, state: number, { to, how }: Edge): number[] {
  if (how === 'given') return [1, 2, 3, 4].filter((halfwords) => 2 * halfwords >= to.instruction.form.size);
  if (how === 'same') return [state];
  if (how === 'event') return [EMPTY_BUFFER];
  return [how === 'next' ? bufferedAfter(state, address, instruction) : bufferedAfterBranch(instruction, to.address)];
}

/** Whether the second of two instructions in a row is sure to trap, or to wait for ever. */
function isDeadEnd({ form, operands }: Instruction, next: Instruction): boolean {
  if (form.name === 'CLRE') return next.form.name === 'WAITEU';
  if ((form.name !== 'LDC' && form.name !== 'MKMSKI') || operands[0] !== next.operands[0]) return false;
  return next.form.name === (operands[1] ? 'ECALLT' : 'ECALLF');
}

export class ControlFlow {
  private readonly procedures = new Map<number, Procedure>();
  private readonly states = new Map<Procedure, Map<Point, Set<number>>>();
  private whole?: { readonly points: Map<number, Point[]>; readonly callers: Map<number, Point[]> };

  constructor(
    readonly tile: TileCode,
    private readonly rewiring?: Rewiring,
  ) {}

  procedure(entry: number): Procedure {
    const known = this.procedures.get(entry);
    if (known) return known;
    // Until it has been read, a procedure that calls itself is taken to return.
    const procedure: Procedure = { entry, points: new Map(), members: [], returns: ANY_RETURN };
    this.procedures.set(entry, procedure);
    const pointAt = (address: number): Point | undefined => {
      const instruction = procedure.points.has(address) ? undefined : this.tile.instructionAt(address);
      if (instruction) procedure.points.set(address, { address, instruction, procedure, edges: [], order: 0 });
      return procedure.points.get(address);
    };
    const first = pointAt(entry);
    const returns = new Set<Return>();
    for (const point of procedure.points.values()) {
      for (const [address, how] of this.follow(point)) {
        const to = pointAt(address);
        if (to) point.edges.push({ to, how });
        else point.leaves = 'lost';
      }
      if (point.leaves === 'return') returns.add(returnOf(point.instruction));
      else if (point.leaves) for (const how of this.returnsOf(point.callees)) returns.add(how);
    }
    if (!first) return procedure;
    procedure.returns = this.isHostCall(entry) ? ['loading'] : [...returns];
    findLoops(first, procedure, (point) => this.tile.marksAt(point.address, 'loop').length > 0);
    return procedure;
  }

  isHostCall(entry: number): boolean {
    return this.tile.nameAt(entry) === '_DoSyscall';
  }

  private returnsOf(callees: readonly number[] = []): readonly Return[] {
    return callees.length ? callees.flatMap((callee) => this.procedure(callee).returns) : ANY_RETURN;
  }

  /** Fills in how an instruction calls or leaves, and gives its edges. */
  private follow(point: Point): [number, Edge['how']][] {
    const { tile } = this;
    const { address, instruction } = point;
    const all = (targets: readonly number[], how: Edge['how']): [number, Edge['how']][] =>
      targets.map((target) => [target, how]);
    const shortcut = this.rewiring?.shortcuts.get(address);
    if (shortcut) return all(shortcut, 'given');
    if (tile.marksAt(address, 'threadstop').length) return [];
    const flow: Flow = flowOf(instruction.form.name);
    const listed = this.rewiring?.branches.get(address) ?? tile.marksAt(address, 'branch')[0]?.targets;
    const next = address + instruction.form.size;
    const target = relativeTarget(instruction, address)!;
    const leave = (how: Point['leaves']): [] => ((point.leaves = how), []);
    const original = flow === 'wait' && listed?.length ? this.firstWaitFor(listed) : undefined;
    if (original !== undefined && original !== address) return all([original], 'same');
    switch (flow) {
      case 'next': {
        const following = tile.instructionAt(next);
        const mayTrap = instruction.form.name.startsWith('ECALL');
        const ends = following ? isDeadEnd(instruction, following) || (mayTrap && tile.startsFunction(next)) : mayTrap;
        return [...all(ends ? [] : [next], 'next'), ...all(listed ?? [], 'event')];
      }
      case 'branch':
        return [...all([next], 'next'), ...all([target], 'branch')];
      case 'jump':
        if (target === point.procedure.entry || !tile.startsFunction(target)) return all([target], 'branch');
        point.callees = [target];
        return leave('tail');
      case 'call':
      case 'indirect-call':
        point.callees = flow === 'call' ? [target] : (listed ?? this.pooledCallee(instruction));
        return this.returnsOf(point.callees).length && !tile.startsFunction(next) ? all([next], 'branch') : [];
      case 'table': {
        const targets = this.tableTargets(next, listed);
        return targets ? all(targets, 'branch') : leave('lost');
      }
      case 'indirect-jump':
        return listed ? all(listed, 'branch') : leave('lost');
      case 'return':
        return listed ? all(listed, 'branch') : leave('return');
      case 'wait':
      case 'maybe-wait':
        return [...(listed ? all(listed, 'event') : leave('lost')), ...all(flow === 'wait' ? [] : [next], 'next')];
      case 'stop':
        return [];
    }
  }

  /** The compiler ends each case of a `select` with a copy of its wait. As one instruction, they make one loop again. */
  private firstWaitFor(vectors: readonly number[]): number | undefined {
    const { tile } = this;
    const isPlainWait = (address: number): boolean =>
      tile.instructionAt(address)?.form.name === 'WAITEU' &&
      !tile.marksAt(address, 'label').length &&
      !tile.marksAt(address, 'loop').length;
    return tile.marks.find(
      ({ kind, targets, address }) =>
        kind === 'branch' && targets[0] === vectors[0] && `${targets}` === `${vectors}` && isPlainWait(address),
    )?.address;
  }

  private pooledCallee({ form, operands }: Instruction): number[] {
    const pool = form.name === 'BLACP' ? this.tile.image.symbol('_cp') : undefined;
    const bytes = pool && this.tile.bytesAt(pool.value + 4 * operands[0]);
    return bytes && bytes.length >= 4 ? [new Reader(bytes, this.tile.image.elf.path).u32()] : [];
  }

  /** `bru` lands on an entry of its table, which is a jump that takes time too, and may lead to a further one. */
  private tableTargets(start: number, listed: readonly number[] | undefined): number[] | undefined {
    const jumpAt = (address: number): number | undefined => {
      const instruction = this.tile.instructionAt(address);
      return instruction && flowOf(instruction.form.name) === 'jump' ? relativeTarget(instruction, address) : undefined;
    };
    const size = this.tile.instructionAt(start)?.form.size;
    const entries: number[] = [];
    const direct = new Set(listed);
    const reached = new Set<number>();
    for (let entry = start; size && this.tile.instructionAt(entry)?.form.size === size; entry += size) {
      const first = jumpAt(entry);
      if (first === undefined || reached.has(entry)) break;
      const last = listed && !listed.includes(first) ? jumpAt(first) : first;
      if (last === undefined || (listed && !listed.includes(last))) break;
      entries.push(entry);
      reached.add(first);
      direct.delete(last);
    }
    return listed || entries.length > 1 ? [...entries, ...direct] : undefined;
  }

  /** The halfwords that may be buffered when control reaches an instruction. */
  statesAt(point: Point): number[] {
    const { procedure } = point;
    if (!this.states.has(procedure)) this.states.set(procedure, this.propagateStates(procedure));
    return [...(this.states.get(procedure)!.get(point) ?? [])];
  }

  private propagateStates({ entry, points }: Procedure): Map<Point, Set<number>> {
    const states = new Map<Point, Set<number>>();
    const startsThread = this.tile.marksAt(entry, 'threadstart').length > 0;
    const work: [Point, number][] = [[points.get(entry)!, startsThread ? EMPTY_BUFFER : landingState(entry)]];
    for (const [point, state] of work) {
      const seen = states.get(point) ?? new Set();
      if (seen.has(state)) continue;
      states.set(point, seen.add(state));
      for (const edge of point.edges) {
        const after = point.callees
          ? this.returnsOf(point.callees).map((how) => stateOnReturn(how, edge.to.address))
          : statesAlong(point, state, edge);
        for (const next of after) work.push([edge.to, next]);
      }
    }
    return states;
  }

  /** Every procedure of the tile. */
  all(): Procedure[] {
    this.survey();
    return [...this.procedures.values()];
  }

  /** An instruction has a point in each procedure that reaches it. One that none reaches starts its own. */
  pointsAt(address: number): Point[] {
    return this.survey().points.get(address) ?? [this.procedure(address).points.get(address) ?? []].flat();
  }

  callersOf({ entry }: Procedure): readonly Point[] {
    return this.survey().callers.get(entry) ?? [];
  }

  private survey(): NonNullable<ControlFlow['whole']> {
    if (this.whole) return this.whole;
    const { labels, marks } = this.tile;
    for (const { type, value } of labels) if (type === 'function') this.procedure(value);
    for (const { kind, address } of marks) if (kind === 'threadstart') this.procedure(address);
    const whole = { points: new Map<number, Point[]>(), callers: new Map<number, Point[]>() };
    for (const { points } of this.procedures.values()) {
      for (const point of points.values()) {
        append(whole.points, point.address, point);
        for (const callee of point.callees ?? []) append(whole.callers, callee, point);
      }
    }
    return (this.whole = whole);
  }
}
