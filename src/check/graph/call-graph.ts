// What code does through any depth of calls.
//
// A function's footprint is worked out when first asked for, once, after those of its callees; functions that call each
// other share one. Call chains can be thousands long, so nothing here recurses.

import type { Access, Effect, Invocation, Parameter, Routine, Summary } from '../summary';
import { intersection, union, type CellSet } from './cell-set';
import { Cells } from './cells';

export interface Footprint {
  /** Cells of static variables: all that are used, those that a `par` must give to one thread, and those written. */
  touched: CellSet;
  claimed: CellSet;
  changed: CellSet;
  communicates: boolean;
  declaresChannel: boolean;
  exits: boolean;
  /** Whether a function of another file is reached. */
  open: boolean;
}

/** An effect, and the calls that lead to it, outermost first. */
export interface Witness<Found extends Effect = Effect> {
  readonly effect: Found;
  readonly chain: readonly Invocation[];
}

export function emptyFootprint(): Footprint {
  return {
    touched: 0,
    claimed: 0,
    changed: 0,
    communicates: false,
    declaresChannel: false,
    exits: false,
    open: false,
  };
}

/** The three sets are often equal, and are then worked out and stored once. */
function addCells(total: Footprint, touched: CellSet, claimed: CellSet, changed: CellSet): void {
  const before = { touched: total.touched, claimed: total.claimed, changed: total.changed };
  total.touched = union(before.touched, touched);
  total.claimed =
    claimed === touched && before.claimed === before.touched ? total.touched : union(before.claimed, claimed);
  total.changed =
    changed === claimed && before.changed === before.claimed ? total.claimed : union(before.changed, changed);
}

export function include(total: Footprint, other: Footprint): void {
  addCells(total, other.touched, other.claimed, other.changed);
  total.communicates ||= other.communicates;
  total.declaresChannel ||= other.declaresChannel;
  total.exits ||= other.exits;
  total.open ||= other.open;
}

export class CallGraph {
  private readonly footprints = new Map<Routine, Footprint>();
  private knownCells: Cells | undefined;
  private changedParameters: Map<Routine, Set<number>> | undefined;

  constructor(private readonly summary: Summary) {}

  get cells(): Cells {
    return (this.knownCells ??= new Cells(this.summary));
  }

  /** Whether an access is known to change its object. */
  changes({ mode, lentTo }: Access): boolean {
    if (!lentTo) return mode === 'write';
    this.changedParameters ??= findChangedParameters(this.summary.routines);
    return this.changedParameters.get(lentTo.routine)?.has(lentTo.position) ?? false;
  }

  footprintOf(effects: readonly Effect[]): Footprint {
    const total = emptyFootprint();
    for (const effect of effects) {
      if (effect.kind === 'call') include(total, this.footprintOfRoutine(effect.routine));
      else this.addOwn(total, effect);
    }
    return total;
  }

  isOpen(effects: readonly Effect[]): boolean {
    return effects.some((effect) => effect.kind === 'call' && this.footprintOfRoutine(effect.routine).open);
  }

  /** The effect, at the end of the shortest chain of calls, that makes `holds` true of the footprint of `effects`. */
  explain(effects: readonly Effect[], holds: (footprint: Footprint) => boolean): Witness {
    type Step = { readonly effects: readonly Effect[]; readonly call?: Invocation; readonly from?: Step };
    const seen = new Set<Routine>();
    const queue: Step[] = [{ effects }];
    for (const step of queue)
      for (const effect of step.effects) {
        if ((effect.kind === 'call' && seen.has(effect.routine)) || !holds(this.footprintOf([effect]))) continue;
        if (effect.kind === 'call') {
          seen.add(effect.routine);
          queue.push({ effects: effect.routine.effects, call: effect, from: step });
          continue;
        }
        const chain: Invocation[] = [];
        for (let link: Step | undefined = step; link?.call; link = link.from) chain.push(link.call);
        return { effect, chain: chain.reverse() };
      }
    throw new Error('no effect accounts for a footprint');
  }

  /** `explain`, for the access that puts one of `cells` in a set. */
  explainAccess(effects: readonly Effect[], set: 'touched' | 'claimed' | 'changed', cells: CellSet): Witness<Access> {
    const { effect, chain } = this.explain(effects, (footprint) => !!intersection(footprint[set], cells));
    if (effect.kind !== 'access') throw new Error('only an access has cells');
    return { effect, chain };
  }

  private addOwn(total: Footprint, effect: Exclude<Effect, Invocation>): void {
    if (effect.kind === 'communication') total.communicates = true;
    else if (effect.kind === 'channel') total.declaresChannel = true;
    else if (effect.kind === 'exit') total.exits = true;
    else if (effect.kind === 'access' && effect.datum.storage !== 'automatic') {
      const cells = this.cells.of(effect);
      if (cells) addCells(total, cells, effect.mode === 'read' ? 0 : cells, this.changes(effect) ? cells : 0);
    }
  }

  /** Tarjan's algorithm: a group of mutually recursive functions is complete when its first member is. */
  private footprintOfRoutine(root: Routine): Footprint {
    const known = this.footprints.get(root);
    if (known) return known;
    const unfinished: Routine[] = [];
    const depths = new Map<Routine, number>();
    const path: { readonly routine: Routine; readonly depth: number; lowest: number; next: number }[] = [];
    const enter = (routine: Routine): void => {
      const depth = unfinished.push(routine) - 1;
      depths.set(routine, depth);
      path.push({ routine, depth, lowest: depth, next: 0 });
    };
    for (enter(root); path.length;) {
      const frame = path[path.length - 1];
      const effect = frame.routine.effects.at(frame.next++);
      if (!effect) {
        path.pop();
        if (frame.lowest === frame.depth) this.finish(unfinished.splice(frame.depth));
        else path[path.length - 1].lowest = Math.min(path[path.length - 1].lowest, frame.lowest);
      } else if (effect.kind === 'call' && !this.footprints.has(effect.routine)) {
        const depth = depths.get(effect.routine);
        if (depth === undefined) enter(effect.routine);
        else frame.lowest = Math.min(frame.lowest, depth);
      }
    }
    return this.footprints.get(root)!;
  }

  private finish(group: readonly Routine[]): void {
    const total = emptyFootprint();
    for (const { effects, defined } of group) {
      total.open ||= !defined;
      for (const effect of effects) {
        if (effect.kind !== 'call') this.addOwn(total, effect);
        else if (this.footprints.has(effect.routine)) include(total, this.footprints.get(effect.routine)!);
      }
    }
    for (const routine of group) this.footprints.set(routine, total);
  }
}

/** A parameter is changed if its function writes it, or passes it to one that is changed. */
function findChangedParameters(routines: readonly Routine[]): Map<Routine, Set<number>> {
  const sources = new Map<Routine, Parameter[][]>();
  const work: Parameter[] = [];
  for (const routine of routines) {
    for (const position of routine.changes) work.push({ routine, position });
    for (const { position, to } of routine.forwards) {
      if (!sources.has(to.routine)) sources.set(to.routine, []);
      (sources.get(to.routine)![to.position] ??= []).push({ routine, position });
    }
  }
  const changed = new Map<Routine, Set<number>>();
  for (const { routine, position } of work) {
    if (changed.get(routine)?.has(position)) continue;
    changed.set(routine, (changed.get(routine) ?? new Set<number>()).add(position));
    for (const source of sources.get(routine)?.[position] ?? []) work.push(source);
  }
  return changed;
}
