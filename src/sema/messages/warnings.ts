// The warnings of the tools guide's 9.2. Each code is its flag's name.

import { warning } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import type { Type } from '../types';
import { count, noteAt, quoteType } from './wording';

export const warnings = {
  unknownAttribute: (at: Span, name: string) => warning('attributes', at, `the attribute '${name}' has no effect here`),
  bidirectionalBuffered: (at: Span, name: string) =>
    warning('bidirectional-buffered-port', at, `the buffered port '${name}' is declared neither 'in' nor 'out'`, {
      help: 'a buffered port cannot change direction',
    }),
  charSubscript: (at: Span) => warning('char-subscripts', at, "this array index has type 'char'"),
  negativeToUnsigned: (at: Span, value: bigint, type: Type) =>
    warning('conversion', at, `${value} is converted to ${quoteType(type)}, which changes its value`),
  divisionByZero: (at: Span) => warning('div-by-zero', at, 'division by zero; this traps if it is run'),
  unsignedAgainstZero: (at: Span, result: boolean) =>
    warning('type-limits', at, `this comparison of an unsigned value with 0 is always ${result}`),
  chainedComparison: (at: Span) =>
    warning('chained-comparison', at, 'this compares the 0 or 1 from the first comparison', {
      help: "write 'x < y && y < z'",
    }),
  qualifiedResult: (at: Span) => warning('ignored-qualifiers', at, 'a qualifier on a result has no effect'),
  missingMember: (at: Span, name: string) =>
    warning('missing-field-initializers', at, `this initialiser gives no value for '${name}'`),
  floatEquality: (at: Span) => warning('float-equal', at, 'comparing floating-point values for equality is unreliable'),
  implicitInt: (at: Span) => warning('implicit-int', at, "no type is given, so it is 'int'"),
  largerThan: (at: Span, name: string, size: number, limit: number) =>
    warning('larger-than', at, `'${name}' takes ${size} bytes, more than ${limit}`),
  main: (at: Span) => warning('main', at, "'main' should be declared 'int main(void)', and not be 'static'"),
  missingBraces: (at: Span, type: Type) =>
    warning('missing-braces', at, `the values for ${quoteType(type)} have no braces of their own`),
  padded: (at: Span, bytes: number, before: string | undefined) =>
    warning(
      'padded',
      at,
      `${count(bytes, 'byte')} of padding ${before ? `before '${before}'` : 'at the end of this type'}`,
    ),
  assignmentAsCondition: (at: Span) =>
    warning('parentheses', at, 'this assignment is used as a condition', {
      help: "write '==' to compare, or put the assignment in parentheses",
    }),
  precedence: (at: Span, inner: string, outer: string) =>
    warning('parentheses', at, `'${inner}' binds more tightly than '${outer}'`, {
      help: 'add parentheses to show what is meant',
    }),
  reinterpretAlignment: (at: Span, from: Type, to: Type) =>
    warning('reinterpret-alignment', at, `${quoteType(to)} needs stricter alignment than ${quoteType(from)}`),
  defaultResult: (at: Span, name: string) =>
    warning('return-type', at, `'${name}' has no result type, so it returns 'int'`),
  emptyReturn: (at: Span, name: string) =>
    warning('return-type', at, `this 'return' gives no value, but '${name}' returns one`),
  missingReturn: (at: Span, name: string) =>
    warning('return-type', at, `'${name}' can reach its end without returning a value`),
  shadow: (at: Span, name: string, outer: Span | undefined) =>
    warning('shadow', at, `'${name}' hides another declaration`, { notes: noteAt(outer, 'the hidden declaration') }),
  signCompare: (at: Span) => warning('sign-compare', at, 'a signed value is converted to unsigned for this comparison'),
  noDefault: (at: Span) => warning('switch-default', at, "this switch has no 'default'"),
  /** The driver makes this an error unless it is told otherwise. */
  fallThrough: (at: Span, next: Span) =>
    warning('switch-fallthrough', at, 'this case can fall through into the next', {
      notes: noteAt(next, 'the next case'),
      help: "end it with 'break', or with '#pragma fallthrough' if that is meant",
    }),
  unusedFunction: (at: Span, name: string) =>
    warning('unused-function', at, `the static function '${name}' is never used`),
  undefinedFunction: (at: Span, name: string) =>
    warning('unused-function', at, `the static function '${name}' is never defined`),
  unusedParameter: (at: Span, name: string) => warning('unused-parameter', at, `the parameter '${name}' is never used`),
  unusedVariable: (at: Span, name: string) => warning('unused-variable', at, `'${name}' is never used`),
};
