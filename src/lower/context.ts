// The state of lowering one function: where each variable lives, which scopes are open, and what is allocated.

import type { Block, Call, IrFunction, LinkExpression, Resources, Value } from '../ir/ir';
import { slotAddress } from '../ir/nodes';
import type { SsaVariable } from '../ir/variables';
import type { Expression, Variable } from '../sema/tree';
import { Builder, type Operand } from './builder';
import type { ModuleBuilder } from './module';
import type { Place } from './places';
import type { TaskForm } from './task';
import type { TilePlan } from './tiles';

/** Where `break`, `continue` or an expanded `return` goes, and how many scopes stay open there. */
export interface Exit {
  readonly target: Block;
  readonly depth: number;
}

interface Scope {
  readonly cleanups: (() => void)[];
  readonly lifetimes: { to: number }[];
  readonly held: Resources;
}

/** What depends on the statements that enclose the current one. */
export interface Surroundings {
  readonly break?: Exit;
  readonly continue?: Exit;
  readonly return?: (values: readonly Expression[]) => void;
  /** The ABI's `last_out`, within a transaction. */
  readonly lastOut?: SsaVariable | undefined;
  /** Set while an expression is evaluated for the second time, having passed its checks once. */
  readonly unchecked?: boolean;
}

export class Context extends Builder {
  readonly places = new Map<Variable, Place>();
  /** The second ends of each `chan` that no `par` has yet shared out; `places` has the first. */
  readonly farEnds = new Map<Variable, Place>();
  /** Connections whose channels an enclosing `par` has opened. */
  openConnections = new Set<Variable>();
  tile: TilePlan | undefined;
  task: TaskForm | undefined;
  around: Surroundings = {};
  held: Resources = { timers: 0, chanends: 0 };
  private readonly scopes: Scope[] = [];
  private clock = 0;

  constructor(
    readonly module: ModuleBuilder,
    fn: IrFunction,
    /** Scalar variables that must live in memory. */
    readonly addressed: Set<Variable>,
  ) {
    super(fn);
    module.functions.push(fn);
  }

  /** The scopes open there are those of the parameters and of the function's body. */
  get isInOutermostBlock(): boolean {
    return this.scopes.length <= 2;
  }

  within<T>(changes: Surroundings, body: () => T): T {
    const outer = this.around;
    this.around = { ...outer, ...changes };
    const result = body();
    this.around = outer;
    return result;
  }

  scoped<T>(body: () => T): T {
    const scope: Scope = { cleanups: [], lifetimes: [], held: this.held };
    this.scopes.push(scope);
    const result = body();
    this.unwind(this.scopes.length - 1);
    this.scopes.pop();
    for (const lifetime of scope.lifetimes) lifetime.to = this.clock;
    this.clock++;
    this.held = scope.held;
    return result;
  }

  /** Emits `cleanup` on every way out of the current scope. */
  defer(cleanup: () => void): void {
    this.scopes.at(-1)!.cleanups.push(cleanup);
  }

  /** Emits the cleanups of all but the outermost `depth` scopes. */
  unwind(depth: number): void {
    for (let i = this.scopes.length - 1; i >= depth && this.reachable; i--)
      this.scopes[i].cleanups.toReversed().forEach((cleanup) => cleanup());
  }

  exitTo(target: Block): Exit {
    return { target, depth: this.scopes.length };
  }

  leave({ target, depth }: Exit): void {
    this.unwind(depth);
    this.jump(target);
  }

  /** Frame memory that lasts to the end of the current scope. */
  slot(name: string, size: number, linkWords?: LinkExpression): Value {
    const lifetime = { from: ++this.clock, to: this.clock };
    this.scopes.at(-1)!.lifetimes.push(lifetime);
    return slotAddress(this.fn, { name, size: Math.max(4, Math.ceil(size / 4) * 4), linkWords, lifetime });
  }

  /** Counts resources as allocated to the end of the current scope. */
  hold(kind: keyof Resources, count: number): void {
    this.held = { ...this.held, [kind]: this.held[kind] + count };
    this.fn.peak = { ...this.fn.peak, [kind]: Math.max(this.fn.peak[kind], this.held[kind]) };
  }

  call(callee: string, args: readonly Operand[], results = 0, details: Partial<Call> = {}): Value[] {
    const moment = (this.clock += 2) - 1;
    return this.results(this.emit('call', args, { callee, results, held: this.held, moment, ...details }));
  }
}
