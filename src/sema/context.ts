// The state of one analysis: what is in scope, what surrounds the construct at hand, and what has been found.

import type { Diagnostic } from '../source/diagnostic';
import type { Span } from '../source/span';
import { Scopes } from './scopes';
import type { Call, Expression, FunctionSymbol, Unit, Variable } from './tree';
import { charType, errorType, type Type } from './types';

export interface Options {
  /** The name of the main file. */
  readonly path?: string;
  /** The size in `-Wlarger-than-N`. */
  readonly largerThan?: number | undefined;
  /** Set for XS1-G without `-fsubword-select`: a `select` cannot wait for less than a word on a streaming channel. */
  readonly wordSelectOnly?: boolean | undefined;
}

export type Entity =
  | Variable
  | FunctionSymbol
  | { readonly kind: 'typedef'; readonly type: Type }
  /** An enumerator, or a replicator's index in one copy. */
  | { readonly kind: 'constant'; readonly type: Type; readonly value: bigint };

/** Pragmas that wait for what they govern. */
export interface Pending {
  unsafeArrays?: boolean | undefined;
  unroll?: number | 'fully' | undefined;
  ordered?: boolean | undefined;
  selectHandler?: boolean | undefined;
  stackFunction?: number | undefined;
  stackCalls?: number | undefined;
  endpoint?: string | undefined;
  callLabel?: string | undefined;
}

/** What holds throughout a stretch of the source. */
export interface Region {
  readonly externC: boolean;
  readonly unsafe: boolean;
  /** False under `#pragma unsafe arrays`. */
  readonly checked: boolean;
  /** A constant condition, or `sizeof`, keeps this code from running. */
  readonly dead: boolean;
  /** This code may be analysed more than once, for a replicator. */
  readonly replicated: boolean;
  readonly transaction: boolean;
  /** What `break`, `continue` and `return` meet first on their way out. */
  readonly breakMeets: Boundary;
  readonly continueMeets: Boundary;
  readonly returnMeets: Boundary;
  /** From `#pragma stackcalls`. */
  readonly stackCalls: number | undefined;
}

type Boundary = 'target' | 'nothing' | 'par' | 'master' | 'slave';

/** The function being defined. */
export interface Body {
  readonly symbol: FunctionSymbol;
  /** The syntax of the `par` in which `on` is allowed. */
  readonly placingPar: object | undefined;
  /** Indices of `select` cases; `needed` is set if one has constant bounds and must itself be a constant. */
  readonly indices: Map<Variable, { readonly constant: boolean; needed: boolean }>;
  /** By declarator, so that the copies made by a replicator share them. */
  readonly statics: Map<object, Variable>;
  /** Names declared by an input whose scope has ended, to explain a later use. */
  readonly inputNames: Set<string>;
  /** Whether an `on` has placed a thread. */
  placed: boolean;
  copies: number;
  groups: number;
}

/** The definition of a function with `static const` parameters; see `specialise.ts`. */
interface Generic {
  /** Where one of them must be a true constant, if anywhere. */
  need: Span | undefined;
  readonly define: (copy: FunctionSymbol, values: readonly (bigint | undefined)[]) => void;
}

export class Context {
  readonly names = new Scopes<Entity>();
  readonly tags = new Scopes<Type>();
  readonly functions: FunctionSymbol[] = [];
  readonly variables: Variable[] = [];
  readonly timingCommands: Unit['timingCommands'][number][] = [];

  /** The values of `const` scalars. */
  readonly constants = new Map<Variable, Expression>();
  readonly unsafeFunctions = new Set<FunctionSymbol>();
  readonly neverReturns = new Map<FunctionSymbol, boolean>();
  /** Where each function's body, or each global's initialiser, stands. */
  readonly definitions = new Map<FunctionSymbol | Variable, Span>();
  /** Bodies from system headers, analysed only if they turn out to be `wanted`. */
  readonly postponed = new Map<FunctionSymbol, () => void>();
  readonly wanted = new Set<FunctionSymbol>();
  readonly generics = new Map<FunctionSymbol, Generic>();
  /** The calls to functions with `static const` parameters. */
  readonly staticCalls: { readonly call: Call; readonly caller: FunctionSymbol }[] = [];
  /** Undeclared names, and the like, that need reporting only once in a function. */
  readonly explained = new Set<string>();

  pending: Pending = {};
  body: Body | undefined;
  region: Region = {
    externC: false,
    unsafe: false,
    checked: true,
    dead: false,
    replicated: false,
    transaction: false,
    breakMeets: 'nothing',
    continueMeets: 'nothing',
    returnMeets: 'target',
    stackCalls: undefined,
  };
  /** How many errors have been found, repeats too. */
  errors = 0;

  private readonly findings: (Diagnostic | (() => Diagnostic | undefined))[] = [];
  private readonly seenInCopies = new Set<string>();

  constructor(readonly options: Options) {
    const predeclare = (name: string, type: Type): unknown =>
      this.names.bind(name, { kind: 'typedef', type }, undefined);
    predeclare('clock', { kind: 'resource', resource: 'clock' });
    predeclare('tileref', { kind: 'resource', resource: 'tile' });
    predeclare('__builtin_va_list', { kind: 'pointer', target: charType, safety: 'unsafe' });
  }

  report(diagnostic: Diagnostic): void {
    if (diagnostic.severity === 'error') this.errors++;
    if (!this.region.replicated || this.isNew(diagnostic)) this.findings.push(diagnostic);
  }

  /** Reports, and gives the expression that stands for what was wrong. */
  fail(diagnostic: Diagnostic, span: Span): Expression {
    this.report(diagnostic);
    return invalid(span);
  }

  /** Keeps the place, among the diagnostics, of one that depends on the rest of the file. */
  later(decide: () => Diagnostic | undefined): void {
    this.findings.push(() => {
      const diagnostic = decide();
      return diagnostic && this.isNew(diagnostic) ? diagnostic : undefined;
    });
  }

  diagnostics(): Diagnostic[] {
    return this.findings.flatMap((finding) => (typeof finding === 'function' ? (finding() ?? []) : finding));
  }

  within<Result>(change: Partial<Region>, analyse: () => Result): Result {
    const outer = this.region;
    this.region = { ...outer, ...change };
    const result = analyse();
    this.region = outer;
    return result;
  }

  /** Gives a waiting pragma's value, once. */
  take<Key extends keyof Pending>(key: Key): Pending[Key] {
    const value = this.pending[key];
    if (value !== undefined) this.pending[key] = undefined;
    return value;
  }

  private isNew({ code, at }: Diagnostic): boolean {
    const key = at && 'file' in at ? `${code} ${at.start} ${at.end} ${at.file.path}` : code;
    return this.seenInCopies.size < this.seenInCopies.add(key).size;
  }
}

export function invalid(span: Span): Expression {
  return { kind: 'error', type: errorType, span };
}
