// The state of the analysis of one function: a log of its effects, in the order of the source.
//
// The effects of any part of the function are a stretch of the log. The rules take such stretches as the walk passes
// them, and either judge them at once or, if callees matter, make a demand of them.

import type { FunctionSymbol, Statement, Thread, Variable } from '../../sema/tree';
import type { Report } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import type { Handover, PassedOn } from '../rules/aliasing';
import type { Network } from '../rules/protocols';
import { newRoutine, type Access, type Demand, type Effect, type Mode, type Parameter, type Routine } from '../summary';
import { Places, type Place, type Storage } from './places';

/** A copy of a function for its `static const` arguments goes by the name of the original. */
export const sourceNameOf = ({ name, copyOf }: FunctionSymbol): string => copyOf ?? name;

export class UnitContext {
  readonly routines = new Map<FunctionSymbol, Routine>();
  readonly statics = new Map<Variable, Storage>();
  readonly demands: Demand[] = [];
  readonly networks: Network[] = [];
  /** Globals that are given to `alias` parameters, and where each function passes such parameters on. */
  readonly aliasedGlobals: Handover[] = [];
  readonly passedOn = new Map<Routine, readonly PassedOn[]>();
  /** Variables whose address is taken. */
  readonly addressed = new Set<Variable>();

  constructor(readonly report: Report) {}

  routineOf(symbol: FunctionSymbol): Routine {
    let routine = this.routines.get(symbol);
    if (!routine)
      this.routines.set(symbol, (routine = newRoutine(sourceNameOf(symbol), symbol.linkage === 'external')));
    return routine;
  }
}

export interface LocalAccess extends Access {
  readonly datum: Storage;
}

export type LocalEffect = Exclude<Effect, Access> | LocalAccess;

export interface Stretch {
  readonly at: Span;
  readonly effects: readonly LocalEffect[];
}

export interface ThreadStretch extends Stretch {
  readonly thread: Thread;
  readonly label: string | undefined;
  readonly tile: number | undefined;
}

export interface ParStretches {
  readonly at: Span;
  readonly threads: readonly ThreadStretch[];
  /** Whether this `par`, rather than one around or within it, deals out the ends of a channel or connection. */
  readonly deals: (variable: Variable) => boolean;
}

export class Context {
  readonly log: LocalEffect[] = [];
  readonly places: Places;
  /** How many effects in the log may change something. While it stands still, order cannot matter. */
  changes = 0;
  /** Whether some rule will look at the uses of automatic variables from here on. */
  logsAll = false;
  /** How deep in blocks the walk is, and each variable was declared. Parameters are at 0. */
  depth = 0;
  readonly depths = new Map<Variable, number>();
  /** The depth of the innermost `par` that the walk is in. */
  parDepth = -1;
  readonly pars: ParStretches[] = [];
  readonly passedOn: PassedOn[] = [];
  /** Whether a `par` places threads with `on`. */
  placesThreads = false;

  constructor(
    readonly unit: UnitContext,
    body: Statement,
    readonly parameters: readonly Variable[] = [],
  ) {
    this.places = new Places(unit.statics, body);
  }

  access(places: readonly Place[], mode: Mode, at: Span, lentTo?: Parameter): void {
    for (const place of places) this.log.push(accessOf(place, mode, at, lentTo));
    if (mode === 'write' || mode === 'lend') this.changes++;
  }

  /** The effects that `walk` logs. */
  stretch(at: Span, walk: () => void): Stretch {
    const start = this.log.length;
    walk();
    return { at, effects: this.log.slice(start) };
  }
}

export function accessOf(
  { datum, start, end, lane, precision }: Place,
  mode: Mode,
  at: Span,
  lentTo?: Parameter,
): LocalAccess {
  return { kind: 'access', datum, start, end, lane, mode, at, lentTo, vague: precision === 'vague' };
}
