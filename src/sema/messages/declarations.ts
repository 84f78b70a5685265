// What is said about declarations, types and initialisers.

import { error, warning } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import { limits } from '../limits';
import type { Type } from '../types';
import { count, noteAt, quoteType } from './wording';

const habits = {
  goto: ["XC has no 'goto'", "use a loop with 'break' or 'continue', or move the code into a function and 'return'"],
  label: ["XC has no labels, since it has no 'goto'", 'remove the label'],
  bitField: ['XC has no bit-fields', "declare an 'unsigned' member, and use shifts and masks"],
  comma: ["XC has no comma operator outside the head of a 'for'", 'write separate statements'],
  compoundLiteral: ['XC has no compound literals', 'declare a variable with this initialiser'],
  designator: ['XC has no designated initialisers', 'give the values in order'],
  caseRange: ['XC has no case ranges', "write one 'case' for each value, or use 'if'"],
  nestedCase: ["a 'case' or 'default' must stand directly within its 'switch'", 'close the inner block before it'],
  preamble: ["nothing may stand before the first 'case' of a 'switch'", "move this above the 'switch'"],
  functionPointer: ['XC has no pointers to functions', "choose the function with a 'switch', or make the call from C"],
  localFunction: ['XC declares functions only at file scope', 'move this declaration out of the function'],
  localExtern: ["XC has no 'extern' inside a function", 'move this declaration out of the function'],
} as const;

const resourceRules = {
  localNumbered: ['a port or clock can only be a global or a parameter', 'declare it outside the function'],
  chanend: [
    "a 'chanend' can only be a parameter",
    "declare a 'chan' in a function, and pass it to two threads of a 'par'",
  ],
  chan: [
    "a 'chan' can only be a local variable",
    "declare it in the function with the 'par'; a parameter is a 'chanend'",
  ],
  connection: ['an interface connection can only be a local variable', "a parameter needs 'client' or 'server'"],
  end: ["a 'client' or 'server' end can only be a parameter", "declare the connection without 'client' or 'server'"],
  tile: ['a tile can only be an extern global or a parameter', "<platform.h> declares 'tile'"],
  localRecord: ['a structure that holds resources can only be a global', 'declare it outside the function'],
  byValue: ['a structure that holds resources cannot be copied', "pass it by reference, with '&'"],
  result: ['a function cannot return a resource, or a structure that holds one', 'pass the resource as a parameter'],
  member: ['the only resources that a structure can hold are ports, clocks and timers', 'pass it as a parameter'],
  union: ['a union cannot hold a resource', 'use a structure'],
  initialised: ['timers, channels and interfaces are set up by their declaration', 'remove the initialiser'],
} as const;

const typeRules = {
  arrayOfReferences: 'there are no arrays of references',
  toReference: 'nothing can point or refer to a reference',
  referenceToVoid: "there are no references to 'void'",
  referenceToResource: "a resource is always passed by reference, and takes no '&'",
  referencePlace: 'a reference can only be a parameter or a local variable',
  badResult: 'a function cannot return an array, a reference or a function',
  voidInList: "a list of results cannot include 'void'",
  voidParameter: "'void' must be the only parameter, and have no name",
  nullable: "only a reference, an array parameter, a resource parameter, or a global port or clock can have '?'",
  functionOnly: "only a function can have a list of results, 'inline', 'select', 'transaction' or 'service'",
  formResult: "a 'select' or 'transaction' function has no result",
  notFunction: 'a body must follow a parameter list',
  unnamedParameter: 'each parameter of a function definition needs a name',
  emptyDeclaration: 'this declares nothing',
  pointerInUnion: "a union can hold only an 'unsafe' pointer: its other members could forge a safe one",
  emptyRecord: 'a structure or union needs a member',
  serviceParameter: "the parameters of a 'service' must be channel ends",
  serviceBody: "a 'service' is provided by the hardware, and has no body",
  handler: "a select handler returns 'void', and its first parameter is a channel end, port or timer",
  lengthParameter: 'the parameter that gives the length of an array must be an integer',
  staticParameter: "a 'static' parameter must be a 'const' integer",
  definesType: 'a type cannot be defined here',
} as const;

export type ResourceRule = keyof typeof resourceRules;
export type TypeRule = keyof typeof typeRules;

export const declarationErrors = {
  habit: (at: Span, habit: keyof typeof habits) => error('not-in-xc', at, habits[habit][0], { help: habits[habit][1] }),
  unsupported: (at: Span, what: string, help?: string) =>
    error('unsupported', at, `${what} is not supported`, { help }),

  redeclared: (at: Span, name: string, earlier: Span | undefined) =>
    error('redeclared', at, `'${name}' is already declared in this scope`, { notes: noteAt(earlier, 'declared here') }),
  redefined: (at: Span, name: string, earlier: Span | undefined) =>
    error('redeclared', at, `'${name}' is already defined`, { notes: noteAt(earlier, 'defined here') }),
  conflictingTypes: (at: Span, name: string, type: Type, earlier: { type: Type; span: Span }) =>
    error('redeclared', at, `conflicting types for '${name}': here it is ${quoteType(type)}`, {
      notes: noteAt(earlier.span, `here it is ${quoteType(earlier.type)}`),
    }),
  conflictingLinkage: (at: Span, name: string, earlier: Span) =>
    error('redeclared', at, `'${name}' is 'static' in only one of its declarations`, {
      notes: noteAt(earlier, 'first declared here'),
    }),
  wrongTag: (at: Span, keyword: string, name: string, earlier: Type, where: Span | undefined) =>
    error('redeclared', at, `'${name}' is not the tag of a ${keyword}, but of ${quoteType(earlier)}`, {
      notes: noteAt(where, 'declared here'),
    }),

  specifierClash: (at: Span, word: string, other: string) =>
    error('invalid-specifier', at, `'${word}' cannot be combined with '${other}'`),
  specifierNeeds: (at: Span, word: string, what: string) =>
    error('invalid-specifier', at, `'${word}' applies only to ${what}`),
  specifierPlace: (at: Span, word: string, place: string) =>
    error('invalid-specifier', at, `'${word}' is not allowed ${place}`),
  inlineStatic: (at: Span, name: string, owner: string) =>
    error(
      'invalid-specifier',
      at,
      `the inline function '${owner}' cannot have the changeable static variable '${name}'`,
      {
        help: `each file would get its own; declare '${owner}' 'static inline' if that is meant`,
      },
    ),

  invalidType: (at: Span, rule: TypeRule) => error('invalid-declaration', at, typeRules[rule]),
  arrayLength: (at: Span, length: bigint) =>
    error('invalid-declaration', at, `the length of an array must be above 0, but is ${length}`),
  enumeratorRange: (at: Span, name: string) =>
    error('invalid-declaration', at, `the value of '${name}' needs over 32 bits`),
  incomplete: (at: Span, what: string, type: Type) =>
    error('incomplete-type', at, `${what} has the type ${quoteType(type)}, whose size is not known`, {
      help: type.kind === 'record' ? `define ${quoteType(type)} first` : undefined,
    }),
  undefinedTag: (at: Span, keyword: string, name: string, help: string | undefined) =>
    error('incomplete-type', at, `'${keyword} ${name}' is not defined`, { help }),
  typeTooLarge: (at: Span) => error('limit', at, 'this type is too large: it takes 2 GiB or more'),
  objectTooLarge: (at: Span, name: string, size: number) =>
    error('limit', at, `'${name}' is too large: it takes ${size} bytes, and the limit is ${limits.objectSize}`, {
      help: 'a tile has 64 KiB of memory',
    }),

  tooManySpecialisations: (at: Span) =>
    error(
      'limit',
      at,
      `this file needs more than ${limits.specialisations} copies of functions with 'static const' parameters`,
    ),
  uncalledGeneric: (at: Span, name: string) =>
    error(
      'unsupported',
      at,
      `'${name}' needs the value of a 'static const' parameter here, so only this file can call it`,
      {
        help: `define '${name}' as 'static' in a header, or in the file that calls it`,
      },
    ),

  resource: (at: Span, name: string | undefined, rule: ResourceRule) =>
    error('resource-declaration', at, `${name ? `cannot declare '${name}': ` : ''}${resourceRules[rule][0]}`, {
      help: resourceRules[rule][1],
    }),
  uninitialisedPort: (at: Span, name: string, type: Type) =>
    error('port-identifier', at, `'${name}' needs an initialiser that says which ${quoteType(type)} it is`, {
      help: "initialise each port with a name such as XS1_PORT_1A and each clock with one such as XS1_CLKBLK_1, or declare it 'extern'",
    }),
  badIdentifier: (at: Span, name: string, resource: string, value: number) =>
    error('port-identifier', at, `'${name}' is initialised with 0x${value.toString(16)}, which is not a ${resource}`, {
      help: `use one of the ${resource === 'port' ? 'XS1_PORT_' : 'XS1_CLKBLK_'} names in <xs1.h>`,
    }),
  transferWidth: (at: Span, width: bigint) =>
    error('port-width', at, `a port cannot transfer ${width} bits at a time`, { help: 'use 1, 4, 8, 16 or 32' }),
  narrowTransfer: (at: Span, name: string, transfer: number, pins: number) =>
    error(
      'port-width',
      at,
      `'${name}' has ${pins} pins, so it cannot transfer only ${count(transfer, 'bit')} at a time`,
    ),
  unbufferedSerialisation: (at: Span, name: string, transfer: number, pins: number) =>
    error(
      'needs-buffered',
      at,
      `'${name}' has ${count(pins, 'pin')} and transfers ${transfer} bits, but is not buffered`,
      {
        help: "only a 'buffered' port can serialise",
      },
    ),

  /** The driver makes this an error, but for projects built with xmake. */
  excessInitialiser: (at: Span, type: Type) =>
    warning('excess-initializers', at, `too many values for ${quoteType(type)}`),
  longString: (at: Span, length: number, type: Type) =>
    error('invalid-initialiser', at, `a string of ${length} characters does not fit in ${quoteType(type)}`),
  needsBraces: (at: Span, type: Type) =>
    error('invalid-initialiser', at, `${quoteType(type)} is initialised by a list of values in braces`),
  noInitialiser: (at: Span, what: string) => error('invalid-initialiser', at, `${what} cannot have an initialiser`),
  unboundReference: (at: Span, name: string) =>
    error('invalid-initialiser', at, `the reference '${name}' must be initialised with the object that it refers to`),
  staticNotConstant: (at: Span, name: string) =>
    error(
      'not-constant',
      at,
      `the initialiser of '${name}' must be a constant, since it is set before the program starts`,
      {
        help: 'assign the value in a function',
      },
    ),

  notPlaceable: (at: Span, name: string) =>
    error('invalid-placement', at, `'on' cannot place '${name}': only ports and clocks belong to a tile`, {
      help: 'each tile that uses any other variable has its own copy',
    }),
  twoPlacements: (at: Span, what: string, first: number, second: number) =>
    error('invalid-placement', at, `${what} is placed on both tile[${first}] and tile[${second}]`),

  unstatedResult: (at: Span) =>
    error('pointer-kind', at, 'a function that returns a pointer must say of which kind', {
      help: "write 'alias', 'movable' or 'unsafe' after the '*'; wrap C declarations in 'extern \"C\" { ... }'",
    }),
  misplacedAlias: (at: Span, place: string) =>
    error('pointer-kind', at, `an alias pointer cannot be ${place}`, {
      help: "an alias must stay in sight of its function: make this pointer 'movable' or 'unsafe'",
    }),

  interfaceMember: (at: Span) => error('invalid-interface', at, 'an interface holds only function prototypes'),
  notificationShape: (at: Span, name: string) =>
    error('invalid-interface', at, `a notification is declared '[[notification]] slave void ${name}(void);'`),
  methodParameter: (at: Span, name: string, what: string) =>
    error('invalid-interface', at, `the interface function '${name}' cannot have ${what}`),
  extensionTarget: (at: Span) => error('invalid-interface', at, "'extends' must be followed by a 'client' interface"),
  extensionItem: (at: Span, type: Type) =>
    error('invalid-interface', at, `an extension holds only functions whose first parameter is ${quoteType(type)}`),
};
