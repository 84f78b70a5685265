// The intermediate representation: functions in SSA form over 32-bit words.
//
// There is one type, the word. Lowering splits wider values, so the optimiser, the code generator and the
// interpreter never meet them. An instruction is its own value; one with several results is read through
// `result`. Every node has the same fields, and `data` holds what is particular to its operation.

import type { Span } from '../source/span';
import type { DebugInfo } from './debug';
import type { BinaryOperation, MachineOperation, UnaryOperation, WideOperation } from './operations';

interface Node<Op extends string, Data = undefined> {
  /** Unique in its function, and below `valueCount`, so that passes can keep tables in arrays. */
  readonly id: number;
  readonly op: Op;
  args: Value[];
  data: Data;
  /** Undefined for leaves. */
  block: Block | undefined;
  span: Span | undefined;
}

/** Leaves stand in no block and are available everywhere. Equal leaves of one function are the same object. */
export type Leaf =
  /** Held as a signed 32-bit number. */
  | Node<'constant', number>
  | Node<'parameter', number>
  /** The address of a global or a function. */
  | Node<'symbol', string>
  /** A number below 65,536 that the linker supplies, such as `a.globound`. */
  | Node<'linkValue', string>
  | Node<'slot', Slot>
  /** The address of the first variadic argument; the rest follow it in memory. */
  | Node<'variadics'>
  | Node<'undefined'>;

/** `args[i]` is the value on the edge from `block.predecessors[i]`. */
export type Phi = Node<'phi'>;

export type Instruction =
  | Node<UnaryOperation>
  | Node<BinaryOperation>
  | Node<WideOperation>
  /** Result number `data` of `args[0]`. It stands in that instruction's block, after it. */
  | Node<'result', number>
  /** `args[0] + args[1]`, an address within the same object as `args[0]`. Alias analysis follows it. */
  | Node<'offset'>
  /** From address `args[0]`, extended to a word. A misaligned address traps. */
  | Node<'load', Access>
  /** The low bits of `args[1]` to address `args[0]`. */
  | Node<'store', Access>
  /** `args[2]` bytes to `args[0]` from `args[1]`, which are equal or do not overlap. `data` is their alignment. */
  | Node<'copy', number>
  /** Zeroes `args[1]` bytes at `args[0]`. `data` is their alignment. */
  | Node<'clear', number>
  /** Traps if `args[0]` is zero. It may move earlier, but not across anything observable. */
  | Node<'check', Failure>
  | Node<'call', Call>
  | Node<'par', Par>
  /** One XS1 instruction with an effect. These are never merged, dropped or reordered among themselves. */
  | Node<'machine', Machine>
  /** Makes events of resource `args[0]` go to successor `index` of the `dispatch` that has this `select`. */
  | Node<'vector', { readonly select: Select; readonly index: number }>
  | Node<'asm', InlineAssembly>
  /** A position for the timing analyser. It generates no code. Only within the optimiser may it have an operand. */
  | Node<'mark', TimingMark>;

export type Terminator =
  | Node<'jump'>
  /** To successor 0 if `args[0]` is not zero, otherwise to successor 1. */
  | Node<'branch'>
  /** To successor `targets[i]` if `args[0]` is `values[i]`, otherwise to successor 0. */
  | Node<'switch', { readonly values: readonly number[]; readonly targets: readonly number[] }>
  | Node<'return'>
  | Node<'unreachable'>
  /** Waits for an event (`waiteu`), then goes to its successor, a dispatch block. With none, it waits for ever. */
  | Node<'wait'>
  /** Goes to successor 0, a dispatch block, if an enabled resource is ready, otherwise to successor 1. */
  | Node<'poll'>
  /**
   * Goes where the vector of the resource that fired says. The hardware does this, so a dispatch block holds no
   * phi or instruction, only `wait` and `poll` lead to it, and no code can be put on the edges into it.
   */
  | Node<'dispatch', Select>;

export type Value = Leaf | Phi | Instruction;
export type AnyNode = Value | Terminator;
export type NodeOf<Op extends AnyNode['op']> = AnyNode extends infer N
  ? N extends Node<infer Ops, unknown>
    ? Op extends Ops
      ? N
      : never
    : never
  : never;

export interface Access {
  readonly width: 1 | 2 | 4;
  readonly signed: boolean;
  /** `invariant`: nothing changes this memory once `main` has begun, as with the identifier in a port variable. */
  readonly mode: 'plain' | 'volatile' | 'invariant';
  /** The word names a resource, which XC cannot assign: only the function that declares it ever writes it. */
  readonly resource?: boolean | undefined;
}

/** What a failed check reports. */
export const failures = {
  bounds: 'array index out of bounds',
  length: 'array argument is shorter than the bounds of its parameter',
  negativeLength: 'the length of an array subtracts a negative number, which leaves it no room',
  null: 'use of a null reference or resource',
  reinterpret: 'reinterpreted object is too small: the new type lies outside its bounds',
  alias: 'two references to the same object or resource (alias)',
  sharedCase: 'two cases of a select use the same resource',
  manyCases: 'too many replicated cases in a select',
  pointerBounds: 'pointer is null or out of bounds',
  moved: 'movable pointer does not hold its first value as it goes out of scope',
  remote: 'a movable pointer cannot pass to another tile',
  remoteRoom: "no memory is left for a copy of the client's array, which is on another tile",
  trap: 'trap requested by the program',
} as const;
export type Failure = keyof typeof failures;

export interface Resources {
  readonly timers: number;
  readonly chanends: number;
}

export interface Reached {
  readonly callee: string;
  readonly times: number;
  /** It runs on a stack in one of the caller's slots, so only its threads, timers and chanends are added. */
  readonly ownStack?: boolean;
  /** For the linker's report: the task that it runs, and how that does without a thread. */
  readonly task?: { readonly name: string; readonly span: Span; readonly sharing: 'combined' | 'distributed' };
}

export interface Call {
  readonly callee: string;
  /** With one result the call is that value; with more, `result` reads them. */
  readonly results: number;
  /** What this function has allocated and not yet freed at the call. */
  readonly held: Resources;
  /** Functions that the callee reaches by address, and how many frames of each can be on the stack at once. */
  readonly reaches?: readonly Reached[] | undefined;
  /** From `#pragma stackcalls`: replaces the callee's own figure. */
  readonly stackWords?: number | undefined;
  /** A number that lies in the `lifetime` of just the slots in use at the call, as does the half after it. */
  readonly moment?: number | undefined;
  /** From `#pragma xta call`. */
  readonly label?: string | undefined;
}

/** Runs the branches together and waits for them all. The last runs on this thread. `args` are theirs, in order. */
export interface Par {
  /** Each takes at most four words and returns nothing. */
  readonly branches: readonly {
    readonly callee: string;
    readonly argumentCount: number;
    /** What the source calls the work of a branch whose callee is the compiler's own. */
    readonly name?: string | undefined;
    readonly span: Span | undefined;
  }[];
  readonly held: Resources;
}

export interface Machine {
  readonly operation: MachineOperation;
  /** On the `setc` and `setd` of a port's condition: the port is unbuffered, so an input leaves them in force. */
  readonly lasting?: boolean | undefined;
  /** From `#pragma xta endpoint`. */
  readonly endpoint?: string | undefined;
}

/** Ties `vector` instructions to their `dispatch` by identity. A copy of a dispatch needs a new one. */
export interface Select {
  readonly span: Span | undefined;
}

/** `args` are the inputs. Operands are numbered from the outputs, which are the results, on through the inputs. */
export interface InlineAssembly {
  readonly template: string;
  readonly outputs: readonly { readonly earlyClobber: boolean }[];
  /** A register, a constant written as a number, or the register of the output with that index. */
  readonly inputs: readonly ('register' | 'immediate' | number)[];
  /** Register numbers. Every statement is taken to have effects and to read and write memory. */
  readonly clobbers: readonly number[];
}

/** A `loop` mark is passed `count` times each time that its innermost loop runs to its end. */
export type TimingMark =
  { readonly kind: 'label'; readonly name: string } | { readonly kind: 'loop'; readonly count: number };

/** A number, a symbol such as `f.nstackwords`, the largest value in a set (or 0), or arithmetic on those. */
export type LinkExpression =
  | number
  | string
  | { readonly largestOf: string }
  | {
      readonly operator: '+' | '-' | '*' | '/' | '<<' | '>>';
      readonly left: LinkExpression;
      readonly right: LinkExpression;
    };

/** Word-aligned memory in the function's frame. */
export interface Slot {
  readonly name: string;
  readonly size: number;
  /** Words besides `size`, whose number only the linker knows. */
  readonly linkWords?: LinkExpression | undefined;
  /** Slots whose ranges do not overlap are never in use together and may share memory. Absent: always in use. */
  readonly lifetime?: { readonly from: number; readonly to: number } | undefined;
}

export interface Block {
  /** Unique in its function, and below `blockCount`. */
  readonly id: number;
  phis: Phi[];
  instructions: Instruction[];
  terminator: Terminator;
  /** No block appears twice in either list. */
  successors: Block[];
  predecessors: Block[];
  /** On a loop's header, from `#pragma loop unroll`. */
  unroll: number | 'fully' | undefined;
}

/** `inline`: a definition that may be inlined but is never emitted, because another file has the external one. */
export type Linkage = 'internal' | 'external' | 'inline';

export interface Parameter {
  readonly name: string;
  /** An address whose object, if the function changes it, is reached in no other way during the call. */
  readonly exclusive: boolean;
  /** For an address that is never null, the size of the object there. */
  readonly validBytes?: number | undefined;
}

export interface IrFunction {
  readonly name: string;
  linkage: Linkage;
  readonly span: Span | undefined;
  parameters: Parameter[];
  results: number;
  readonly variadic: boolean;
  /** `always` holds at every level. `library` is `always`, and the inlined code takes the position of the call. */
  readonly inlining: 'default' | 'hint' | 'always' | 'library' | 'never';
  /** The most timers and chanends that the function itself holds at once. */
  peak: Resources;
  /** From `#pragma stackfunction`: replaces the computed `nstackwords`. */
  readonly stackWords: number | undefined;
  /**
   * For a select function, the global that describes it to the runtime (see `runtime/select.S`). If events are
   * enabled on entry, the function at once branches to `__xc_select_enter` with that global's address in r11.
   */
  readonly selectDescriptor: string | undefined;
  /** What it then needs instead of its own frame: so many words, and below them the largest of these callees. */
  readonly enablingStack?: { readonly words: LinkExpression; readonly callees: readonly string[] } | undefined;
  /** The entry comes first and has no predecessors. */
  blocks: Block[];
  readonly leaves: Map<string | number | Slot, Leaf>;
  valueCount: number;
  blockCount: number;
}

/** Word-aligned static data. */
export interface Global {
  readonly name: string;
  readonly linkage: 'internal' | 'external';
  readonly span: Span | undefined;
  /** `constant` data goes in the constant pool; a `string` may also be merged with its equals. */
  readonly kind: 'variable' | 'constant' | 'string';
  readonly size: number;
  /** Absent if all are zero. */
  readonly bytes: Uint8Array | undefined;
  /** Words that hold a symbol's address plus the number stored in `bytes`. */
  readonly addresses: readonly { readonly offset: number; readonly symbol: string }[];
  /** The first dimension of an array. */
  readonly bound: number | undefined;
}

/** What the source says of a name with linkage, whether or not this module defines it. */
export interface Declaration {
  readonly kind: 'function' | 'variable' | 'constant';
  /** The ABI's encoding of its type. */
  readonly typeString: string;
  readonly span?: Span;
}

/** Sets up the resources in a global before `main`. Without a tile it runs wherever the global is linked in. */
export interface Constructor {
  readonly callee: string;
  readonly global: string;
  readonly tile: number | undefined;
  /** The ports and clocks that it switches on, under their source names. */
  readonly resources: readonly { readonly id: number; readonly name: string }[];
}

export interface Module {
  readonly path: string;
  functions: IrFunction[];
  globals: Global[];
  readonly declarations: ReadonlyMap<string, Declaration>;
  readonly constructors: readonly Constructor[];
  /** This module's additions to sets that all modules share by name. */
  readonly linkSets?: readonly { readonly set: string; readonly value: LinkExpression }[];
  /** Called only for `-g`. */
  readonly describe?: () => DebugInfo;
  readonly timingCommands: readonly { readonly command: string; readonly span: Span }[];
}
