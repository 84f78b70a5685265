// What is said about expressions, calls and pointers.

import { error } from '../../source/diagnostic';
import { suggestion } from '../../source/nearest';
import type { Span } from '../../source/span';
import type { Expression } from '../tree';
import type { Type } from '../types';
import { count, declaredHere, noteAt, quoteType, subject } from './wording';

const headers: readonly (readonly [RegExp, string])[] = [
  [/^(tile|stdcore|PORT_\w+)$/, 'platform.h'],
  [/^(XS1_\w+|timerafter|pinsn?eq(_at)?|(configure|set)_(in_|out_)?(port|clock)\w*|(start|stop)_clock)$/, 'xs1.h'],
  [/^(sync|clearbuf|peek|endin|part(in|out)|(in|out)(uint|uchar|ct)|chkct|crc32)$/, 'xs1.h'],
  [/^print(char|u?int|hex|str)(ln)?$/, 'print.h'],
  [/^((f|s|sn)?printf|puts|putchar)$/, 'stdio.h'],
  [/^(exit|_Exit|abort|malloc|free|s?rand|abs|atoi)$/, 'stdlib.h'],
  [/^(mem(cpy|set|cmp|move)|str(len|n?cpy|n?cmp|cat))$/, 'string.h'],
  [/^(bitrev|byterev|clz)$/, 'xclib.h'],
  [/^delay_(ticks|\w*seconds)$/, 'timer.h'],
  [/^(true|false)$/, 'stdbool.h'],
  [/^NULL$/, 'stddef.h'],
  [/^assert$/, 'assert.h'],
];

/** What a reference, array or resource is bound to: a parameter, or a local reference. */
export interface Receiver {
  readonly description: string;
  readonly declared: Span | undefined;
}

const bindingRules = {
  type: undefined,
  const: "a 'const' object can be passed only to a 'const' parameter",
  direction: "a port with a direction can be passed only as that direction, or as a 'void port'",
  void: "a 'void' port or timer can be passed only to a 'void' parameter",
  buffered: "both must be 'buffered', or neither",
  width: 'their transfer widths must be equal',
  streaming: "both must be 'streaming', or neither",
  length: 'the array must have at least as many elements as the parameter',
  row: "an array's rows must be exactly as long as the parameter's",
  end: "a 'client' end and a 'server' end cannot stand for each other",
  pointer: "XC passes by reference without '&' at the call",
} as const;

export type BindingRule = keyof typeof bindingRules;

const unchangeable = {
  const: "it is 'const'",
  constMember: "it has a 'const' member",
  array: 'it is an array',
  resource: 'resources cannot be assigned',
  index: 'it is the index of a replicator',
  value: 'it is not a variable',
} as const;

export type Unchangeable = keyof typeof unchangeable;

const remedies: Partial<Record<Unchangeable, string>> = {
  array: "assign its elements one at a time, or use 'memcpy'",
  resource: "use '<:' to output to a port or channel",
};

export const expressionErrors = {
  undeclared(at: Span, name: string, called: boolean, candidates: Iterable<string>) {
    const header = headers.find(([pattern]) => pattern.test(name))?.[1];
    const fallback = called ? 'XC has no implicit declarations: put a prototype before the call' : undefined;
    const help = header ? `add '#include <${header}>'` : (suggestion(name, candidates) ?? fallback);
    return error('undeclared-name', at, `'${name}' is not declared`, { help });
  },
  inputScopeEnded: (at: Span, name: string) =>
    error('undeclared-name', at, `'${name}' is not declared here`, {
      help: `a variable declared by an input lasts only for that input, or its select case; declare '${name}' before it`,
    }),
  typeAsValue: (at: Span, name: string) => error('undeclared-name', at, `'${name}' is a type, not a value`),
  functionAsValue: (at: Span, name: string) =>
    error('not-in-xc', at, `the function '${name}' can only be called: XC has no pointers to functions`, {
      help: `write '${name}(...)'`,
    }),
  noMember: (at: Span, type: Type, name: string, candidates: Iterable<string>) =>
    error('undeclared-name', at, `${quoteType(type)} has no member '${name}'`, { help: suggestion(name, candidates) }),

  notConstant: (value: Expression, what: string) =>
    error('not-constant', value.span, `${what} must be a constant expression`, { notes: declaredHere(value) }),

  mismatch: (value: Expression, to: Type, purpose: string) =>
    error('wrong-type', value.span, `cannot convert ${quoteType(value.type)} to ${quoteType(to)} ${purpose}`, {
      help: value.type.kind === 'resource' ? "use ':>' to input from a port, timer or channel" : undefined,
    }),
  needs: (value: Expression, user: string, wanted: string) =>
    error(
      'wrong-type',
      value.span,
      `${user} needs ${wanted}, but ${subject(value)} has type ${quoteType(value.type)}`,
      {
        help: value.type.kind === 'list' ? "take the results apart with '{a, b} = f(...);'" : undefined,
      },
    ),
  operands: (at: Span, operator: string, left: Type, right: Type) =>
    error('wrong-type', at, `'${operator}' cannot combine ${quoteType(left)} and ${quoteType(right)}`, {
      help:
        left.kind === 'null' || right.kind === 'null'
          ? "test a nullable reference or resource with 'isnull'"
          : undefined,
    }),
  nullValue: (at: Span) =>
    error('wrong-type', at, "'null' has no value: it can only stand for a nullable reference, a resource or a pointer"),
  wrongSelector: (at: Span, base: Expression, arrow: boolean) =>
    error('wrong-type', at, `${subject(base)} is ${arrow ? 'not ' : ''}a pointer`, {
      help: `write '${arrow ? '.' : '->'}' instead`,
    }),
  unknownSize: (at: Span, type: Type) =>
    error('incomplete-type', at, `the size of ${quoteType(type)} is not known here`, {
      help: type.kind === 'array' ? 'pass the length as another parameter' : undefined,
    }),
  sizeOfResource: (at: Span, type: Type) => error('wrong-type', at, `'sizeof' cannot be applied to ${quoteType(type)}`),

  unchangeable: (target: Expression, why: Unchangeable, name = subject(target)) =>
    error('not-assignable', target.span, `cannot change ${name}: ${unchangeable[why]}`, {
      notes: declaredHere(target),
      help: remedies[why],
    }),
  outOfBounds: (at: Span, array: Expression, index: bigint, length: number | undefined) =>
    error(
      'index-out-of-bounds',
      at,
      `index ${index} is out of the bounds of ${subject(array)}${length === undefined ? '' : `, which has ${count(length, 'element')}`}`,
      { notes: declaredHere(array) },
    ),

  cast: (at: Span, from: Type, to: Type) =>
    error('invalid-cast', at, `cannot cast ${quoteType(from)} to ${quoteType(to)}`, {
      help: [from.kind, to.kind].some((kind) => kind === 'array' || kind === 'record')
        ? "to see the same bytes as another type, reinterpret them: '(variable, type)'"
        : undefined,
    }),
  reinterpretKind: (at: Span, type: Type) =>
    error(
      'invalid-cast',
      at,
      `cannot reinterpret from or to ${quoteType(type)}: resources and safe pointers are not plain bytes`,
    ),
  reinterpretSize: (at: Span, operand: Expression, size: number, to: Type, wanted: number) =>
    error(
      'invalid-cast',
      at,
      `cannot reinterpret ${subject(operand)} (${count(size, 'byte')}) as the larger ${quoteType(to)} (${wanted} bytes)`,
    ),

  notFunction: (at: Span, name: string, declared: Span | undefined) =>
    error('invalid-call', at, `'${name}' is not a function`, { notes: noteAt(declared, 'declared here') }),
  argumentCount: (at: Span, name: string, wanted: number, variadic: boolean, given: number, declared?: Span) =>
    error(
      'invalid-call',
      at,
      `'${name}' takes ${variadic ? 'at least ' : ''}${count(wanted, 'argument')}, but is given ${given}`,
      {
        notes: noteAt(declared, `'${name}' is declared here`),
      },
    ),
  predicateCall: (at: Span, name: string) =>
    error('invalid-call', at, `'${name}' is a condition for an input, and can only follow 'when'`),
  notVariadic: (at: Span) => error('invalid-call', at, "'va_start' needs a function whose parameters end in '...'"),
  binding: (value: Expression, to: Type, receiver: Receiver, rule: BindingRule) =>
    error(
      'argument-mismatch',
      value.span,
      `${subject(value)} has type ${quoteType(value.type)}, but ${receiver.description} is ${quoteType(to)}`,
      { notes: noteAt(receiver.declared, 'declared here'), help: bindingRules[rule] },
    ),
  bindingValue: (at: Span, receiver: Receiver) =>
    error('argument-mismatch', at, `${receiver.description} is a reference, so it needs a variable`, {
      notes: noteAt(receiver.declared, 'declared here'),
      help: "put the value in a variable first, or make the reference 'const'",
    }),
  bindingNull: (at: Span, receiver: Receiver) =>
    error('argument-mismatch', at, `${receiver.description} cannot be null`, {
      notes: noteAt(receiver.declared, 'declared here'),
      help: "a '?' before its name would make it nullable",
    }),
  unbufferedUse: (port: Expression, name: string) =>
    error('needs-buffered', port.span, `'${name}' needs a buffered port, but ${subject(port)} is not buffered`, {
      notes: declaredHere(port),
      help: "declare it 'buffered', with a transfer width",
    }),

  outsideUnsafe: (at: Span, what: string) =>
    error('unsafe-operation', at, `${what} is allowed only in an unsafe region`, {
      help: "put it in 'unsafe { ... }', or declare this function 'unsafe'",
    }),
  unsafeToSafe: (value: Expression, to: Type) =>
    error(
      'pointer-kind',
      value.span,
      `${subject(value)} is an unsafe pointer, and does not become ${quoteType(to)} by itself`,
      {
        help: 'cast it, in an unsafe region',
      },
    ),
  losesConst: (value: Expression, to: Type) =>
    error('wrong-type', value.span, `converting ${quoteType(value.type)} to ${quoteType(to)} would lose 'const'`),
  needsMove: (value: Expression) =>
    error('pointer-kind', value.span, `cannot copy ${subject(value)}: a movable pointer has one owner`, {
      help:
        value.type.kind === 'pointer'
          ? "hand it over with 'move(...)'"
          : "hand over each movable member with 'move(...)'",
    }),
  notOwned: (value: Expression) =>
    error('pointer-kind', value.span, "a movable pointer can only be given 'move(...)', 'null' or a movable result", {
      help: 'it gets its object in its declaration',
    }),
  copiedRestricted: (value: Expression) =>
    error(
      'pointer-kind',
      value.span,
      `cannot copy ${subject(value)}: the copy would be a restricted pointer, which must be the only way to its object`,
      {
        help: "copy it to a local 'alias' pointer instead",
      },
    ),
  reseated: (target: Expression) =>
    error(
      'pointer-kind',
      target.span,
      `cannot point ${subject(target)} at another object: it is a restricted pointer`,
      {
        notes: declaredHere(target),
        help: "parameters, globals and members are restricted unless another kind follows the '*'",
      },
    ),
};
