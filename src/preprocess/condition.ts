// Evaluates the expression of an `#if`, in 64 bits, once its macros are replaced.

import { Refusal, type Diagnostic, type Report } from '../source/diagnostic';
import { limits } from './limits';
import { characterValue, integerValue, isFloating } from './literals';
import * as messages from './messages';
import { precedenceOf } from './precedence';
import type { Token } from './token';

interface Value {
  readonly number: bigint;
  readonly unsigned: boolean;
}

const wrapped = (number: bigint, unsigned: boolean): Value => ({
  number: unsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number),
  unsigned,
});

const truth = (holds: boolean): Value => ({ number: holds ? 1n : 0n, unsigned: false });

const shifted = (number: bigint, left: bigint): bigint => number << (left > 64n ? 64n : left < -64n ? -64n : left);

const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  '*': (a, b) => a * b,
  '/': (a, b) => (b ? a / b : 0n),
  '%': (a, b) => (b ? a % b : 0n),
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
  '&&': (a, b) => a !== 0n && b !== 0n,
  '||': (a, b) => a !== 0n || b !== 0n,
};

function apply(operator: string, left: Value, right: Value): Value {
  if (operator === '<<' || operator === '>>')
    return wrapped(shifted(left.number, operator === '<<' ? right.number : -right.number), left.unsigned);
  const unsigned = left.unsigned || right.unsigned;
  const result = OPERATIONS[operator](wrapped(left.number, unsigned).number, wrapped(right.number, unsigned).number);
  return typeof result === 'boolean' ? truth(result) : wrapped(result, unsigned);
}

/** A faulty condition is reported, and is false. Below, `live` is false within an operand whose value is not needed. */
export function conditionHolds(tokens: readonly Token[], directive: Token, report: Report): boolean {
  let at = 0;
  let depth = 0;

  function fail(diagnostic: Diagnostic): never {
    throw new Refusal(diagnostic);
  }

  const unexpected = (wanted: string): never =>
    fail(messages.badCondition(wanted, tokens.at(at), tokens.at(-1) ?? directive));

  function accept(text: string): boolean {
    if (tokens.at(at)?.text !== text) return false;
    at++;
    return true;
  }

  function nested(read: (live: boolean) => Value, live: boolean): Value {
    if (++depth > limits.macroNesting) fail(messages.macrosTooDeep(directive));
    const value = read(live);
    depth--;
    return value;
  }

  function operand(live: boolean): Value {
    const token = tokens.at(at);
    if (accept('(')) {
      const value = nested(conditional, live);
      return accept(')') ? value : unexpected("')'");
    }
    if (accept('+') || accept('-') || accept('~') || accept('!')) {
      const { number, unsigned } = nested(operand, live);
      if (token?.text === '!') return truth(!number);
      return wrapped(token?.text === '-' ? -number : token?.text === '~' ? ~number : number, unsigned);
    }
    if (!token || !['name', 'character', 'number'].includes(token.kind)) return unexpected('a value');
    if (token.kind === 'number' && isFloating(token)) return unexpected('a whole number');
    at++;
    if (token.kind === 'character') return wrapped(BigInt(characterValue(token, report)), true);
    if (token.kind === 'number') {
      const { value, unsigned } = integerValue(token, report);
      return wrapped(value, unsigned || value >> 63n !== 0n);
    }
    if (tokens.at(at)?.text === '(') fail(messages.undefinedFunctionMacro(token));
    if (live) report(messages.undefinedInCondition(token));
    return truth(false);
  }

  function binary(weakest: number, live: boolean): Value {
    let left = operand(live);
    while (at < tokens.length && precedenceOf(tokens[at].text) >= weakest) {
      const operator = tokens[at++];
      const { text } = operator;
      const decided = text === (left.number ? '||' : '&&');
      const right = binary(precedenceOf(text) + 1, live && !decided);
      if (live && !right.number && (text === '/' || text === '%')) fail(messages.divisionByZero(operator));
      left = apply(text, left, right);
    }
    return left;
  }

  function conditional(live: boolean): Value {
    const condition = binary(1, live);
    if (!accept('?')) return condition;
    const holds = condition.number !== 0n;
    const then = nested(conditional, live && holds);
    if (!accept(':')) unexpected("':'");
    const otherwise = nested(conditional, live && !holds);
    return wrapped((holds ? then : otherwise).number, then.unsigned || otherwise.unsigned);
  }

  try {
    const { number } = conditional(true);
    return at < tokens.length ? unexpected('an operator') : number !== 0n;
  } catch (failure) {
    if (!(failure instanceof Refusal)) throw failure;
    report(failure.diagnostic);
    return false;
  }
}
