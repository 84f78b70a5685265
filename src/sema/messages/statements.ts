// What is said about statements: jumps, input and output, select, par, transactions, tasks and inline assembly.

import { error } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import { limits } from '../limits';
import type { Expression, Variable } from '../tree';
import type { Method, Type } from '../types';
import { count, declaredHere, noteAt, quoteType, subject } from './wording';

const transferRules = {
  timed: "only a port can be given a time with '@'",
  stamped: "only a port gives a timestamp with '@'",
  shift: "only a port can shift with '>>'",
  shiftTarget: "':> >>' needs a variable to shift into",
  condition: "a channel input cannot have a 'when' condition",
  timedAndStamped: 'an output cannot have both a time and a timestamp',
  twoTimes: "this input has a time both after '@' and in its condition",
  timerOutput: 'a timer can only be read',
  voidFromChannel: "an input from a channel must say how much it takes: write ':> int', not ':> void'",
  portPredicate: "the condition on a port is 'pinseq', 'pinsneq', 'pinseq_at' or 'pinsneq_at'",
  timerPredicate: "the condition on a timer is 'timerafter'",
  bufferedAt: "'pinseq_at' and 'pinsneq_at' are for unbuffered ports: write 'p @ time when ...'",
} as const;

const caseRules = {
  notSelectable: "a call in a select case must be to a transaction function or a '#pragma select handler'",
  needsSemicolon: "a select function brings its own cases: end this one with ';', not ':'",
  needsColon: "only a select function makes a case that ends in ';'",
  guardedFunction: 'a call to a select function cannot have a guard',
  master: "a select can wait for a 'slave' transaction, but not for a 'master'",
  replicatorInFunction: 'the cases of a select function cannot have replicators',
  transactionInFunction: 'the cases of a select function cannot be transactions',
  empty: 'a select needs a case',
  binder: 'only the last index of an array of channel ends or interfaces can declare a variable',
} as const;

const replicatorRules = {
  variable: 'the index of a replicator must be an integer',
  step: "a replicator must add or subtract a constant other than 0, as in 'i++' or 'i += 2'",
  condition: "the replicator of a par must compare its index with a constant, using '<', '<=', '>' or '>='",
  unsatisfiable: 'no value of the index meets this condition',
  endless: 'this replicator never ends: its index wraps round before the condition fails',
} as const;

const placementRules = {
  outsidePar: "'on' can only stand before a thread of a 'par'",
  outsideMain: "'on' can place threads only in a 'par' that is all that 'main' does",
  status: "a 'main' that places threads with 'on' can only return 0",
  effect: "a 'main' that places threads with 'on' has no tile on which to do this: move it into a thread",
  notTile: "'on' needs an element of 'tile' or 'stdcore', such as 'tile[0]'",
  core: "a tile's logical cores are 'core[0]' to 'core[7]'",
  coreForData: "'.core[n]' places tasks, not ports or clocks",
} as const;

const transactionRules = {
  nested: 'a transaction cannot contain another',
  noChannel: 'a transaction must use one channel end, but this uses none',
  streaming: 'a transaction cannot use a streaming channel',
  varyingIndex:
    "an index or condition that chooses a transaction's channel end must be a constant, or use only locals that the transaction does not change",
  parameters: "a transaction function must have exactly one 'chanend' parameter",
} as const;

const taskRules = {
  result: "must return 'void'",
  shape: "must end with 'while (1) { select { ... } }', or with a '[[combine]] par'",
  cases: 'can only select on calls through its server interfaces',
} as const;

export type TransferRule = keyof typeof transferRules;

export const statementErrors = {
  strayJump: (at: Span, jump: 'break' | 'continue') =>
    error('misplaced-jump', at, `'${jump}' is not inside a loop${jump === 'break' ? ', switch or select' : ''}`),
  jumpOut: (at: Span, jump: string, boundary: string) =>
    error(
      'misplaced-jump',
      at,
      `'${jump}' cannot leave a ${boundary === 'par' ? "'par'" : `'${boundary}' transaction`}`,
      {
        help: 'set a variable, and test it afterwards',
      },
    ),
  skippedDeclaration: (at: Span, { name, span }: Variable) =>
    error('misplaced-jump', at, `'${name}' cannot be used here: a jump to this case skips its declaration`, {
      notes: noteAt(span, 'declared here'),
      help: "declare it before the 'switch'",
    }),
  returnCount: (at: Span, name: string, wanted: number, given: number) =>
    error(
      'result-count',
      at,
      `'${name}' returns ${wanted ? count(wanted, 'value') : 'void'}, but this 'return' gives ${given}`,
      {
        help: wanted > 1 ? "write 'return {a, b};'" : undefined,
      },
    ),
  targetCount: (at: Span, call: Expression, results: number, targets: number) =>
    error(
      'result-count',
      at,
      `${subject(call)} is ${count(results, 'value')}, but there ${targets === 1 ? 'is' : 'are'} ${count(targets, 'target')}`,
      {
        help: results > targets ? "write 'void' for a result that is not wanted" : undefined,
      },
    ),
  notCall: (at: Span) => error('result-count', at, 'a multiple assignment takes its values from a function call'),
  resourceStatement: (value: Expression) =>
    error('wrong-type', value.span, `${subject(value)} is a resource, and cannot be a statement by itself`, {
      help: "use ':>' to input or '<:' to output",
    }),

  duplicateCase: (at: Span, value: bigint | undefined, earlier: Span) =>
    error(
      'duplicate-case',
      at,
      value === undefined ? "there is already a 'default'" : `there is already a case for ${value}`,
      {
        notes: noteAt(earlier, 'the first is here'),
      },
    ),
  selectFallThrough: (at: Span) =>
    error('fall-through', at, "this select case must end with 'break' or 'return': control cannot fall through"),

  transfer: (at: Span, rule: TransferRule) => error('invalid-io', at, transferRules[rule]),
  notTransferable: (at: Span, type: Type, resource: Expression) =>
    error('invalid-io', at, `${subject(resource)} cannot carry ${quoteType(type)}`, {
      help: type.kind === 'array' ? 'transfer the elements one at a time, or put the array in a structure' : undefined,
    }),
  direction: (resource: Expression, action: 'input from' | 'output to') =>
    error(
      'port-direction',
      resource.span,
      `cannot ${action} ${subject(resource)}, which is declared ${quoteType(resource.type)}`,
      {
        notes: declaredHere(resource),
        help: "a port declared without 'in', 'out' or 'void' works in both directions",
      },
    ),
  timedCondition: (at: Span, port: Expression) =>
    error(
      'needs-buffered',
      at,
      `an input with both '@' and 'when' needs a buffered port, but ${subject(port)} is not buffered`,
      {
        notes: declaredHere(port),
      },
    ),

  selectCase: (at: Span, rule: keyof typeof caseRules) => error('invalid-case', at, caseRules[rule]),
  subwordSelect: (at: Span) =>
    error('subword-select', at, 'an XS1-G select cannot reliably wait for less than a word of streamed data', {
      help: "input a whole word, or accept the risk with '-fsubword-select'",
    }),
  replicator: (at: Span, rule: keyof typeof replicatorRules) => error('invalid-replicator', at, replicatorRules[rule]),
  tooManyCopies: (at: Span) =>
    error('limit', at, `the replicators of this function make more than ${limits.copies} copies`, {
      help: 'a tile has 8 threads and 32 channel ends',
    }),
  declarationInPar: (at: Span) =>
    error('invalid-declaration', at, "each item of a 'par' is a thread, so it cannot be a declaration", {
      help: "move it before the 'par', or put it in braces with the statements that use it",
    }),
  placement: (at: Span, rule: keyof typeof placementRules) =>
    error('invalid-placement', at, placementRules[rule], {
      help: rule === 'outsideMain' ? "'main' may hold only declarations, the 'par' and 'return 0;'" : undefined,
    }),

  transaction: (at: Span, rule: keyof typeof transactionRules) =>
    error('invalid-transaction', at, transactionRules[rule]),
  outsideTransaction: (at: Span, name: string) =>
    error('invalid-transaction', at, `the transaction function '${name}' can only be called in a transaction`, {
      help: "put 'master' or 'slave' before the call",
    }),
  secondChannel: (other: Expression, transactor: Expression) =>
    error(
      'invalid-transaction',
      other.span,
      `a transaction on ${subject(transactor)} cannot also use ${subject(other)}`,
      {
        notes: noteAt(transactor.span, `${subject(transactor)} is used here`),
      },
    ),
  plainCallee: (channel: Expression, name: string) =>
    error(
      'invalid-transaction',
      channel.span,
      `in a transaction, ${subject(channel)} cannot be passed to '${name}', which is not a transaction function`,
      {
        help: `declare it 'transaction ${name}(...)'`,
      },
    ),

  wrongEnd: (at: Span, end: Expression, method: Method, selected: boolean) =>
    error(
      'invalid-interface',
      at,
      `${subject(end)} is a ${quoteType(end.type)} end, so it cannot ${selected ? 'wait for' : 'call'} '${method.name}'`,
      {
        help: 'the client calls functions and waits for notifications; the server waits for calls and raises notifications',
      },
    ),
  methodMismatch: (at: Span, method: Method) =>
    error('invalid-interface', at, `this case does not agree with the declaration of '${method.name}'`, {
      notes: noteAt(method.span, `declared as ${quoteType(method.type)}`),
      help:
        method.type.results.length > 0 ? "declare the same parameters, and name the result: '-> type name'" : undefined,
    }),

  task: (at: Span, name: string, task: string, rule: keyof typeof taskRules) =>
    error('invalid-task', at, `the ${task} function '${name}' ${taskRules[rule]}`),
  notTask: (at: Span, name: string | undefined, task: 'combinable' | 'distributable') =>
    error(
      'invalid-task',
      at,
      `${name ? `'${name}'` : 'this statement'} cannot ${task === 'combinable' ? 'share a thread' : 'be distributed'}: it is not ${name ? '' : 'a call to a function that is '}'[[${task}]]'`,
    ),
  attributePlace: (at: Span, name: string, place: string) =>
    error('invalid-task', at, `'[[${name}]]' belongs before ${place}`),

  constraint: (at: Span, text: string, output: boolean) =>
    error('invalid-asm', at, `"${text}" is not a constraint for an ${output ? 'output' : 'input'}`, {
      help: output ? 'use "=r", "=&r" or "+r"' : 'use "r", "n", "i" or the number of an output',
    }),
  clobber: (at: Span, text: string) =>
    error('invalid-asm', at, `"${text}" cannot be clobbered`, { help: 'name "r0" to "r11", "lr" or "memory"' }),
  operandReference: (at: Span, text: string) =>
    error('invalid-asm', at, `'${text}' names no operand of this 'asm'`, { help: "write '%%' for a percent sign" }),
  operandSize: (value: Expression) =>
    error(
      'invalid-asm',
      value.span,
      `${subject(value)} has type ${quoteType(value.type)}, which does not fit in a register`,
    ),
};
