// Finds the place that an expression names, with the run-time checks that naming it calls for.

import type { Failure, Value } from '../ir/ir';
import type { Expression, Variable } from '../sema/tree';
import { isSafePointer } from '../sema/type-relations';
import { sizeOf } from '../sema/types';
import { lowerCall } from './calls';
import type { Context } from './context';
import { chooseBy, valueOf } from './expressions';
import { connectionOutsidePar } from './messages';
import { holdsResources } from './module';
import {
  byteSize,
  copy,
  elementAt,
  lengthOf,
  load,
  localAddress,
  part,
  store,
  temporary,
  type MemoryPlace,
  type Place,
} from './places';
import { isAggregate } from './scalars';
import { isConnectionType } from './sharing';

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** Traps at `at` unless `condition` holds. */
export function trapUnless(cx: Context, at: Expression, failure: Failure, condition: () => Value): void {
  if (cx.around.unchecked) return;
  cx.span = at.span;
  cx.check(condition(), failure);
}

/** The place of an lvalue, or of an aggregate or constant in a temporary. */
export function placeOf(cx: Context, expression: Expression): Place {
  const place = placeOrNull(cx, expression);
  if (place.kind === 'register' || !place.nullable) return place;
  trapUnless(cx, expression, 'null', () => place.address);
  return { ...place, nullable: false };
}

/** For expressions that the search for addressed variables has seen to be in memory. */
export function memoryOf(cx: Context, expression: Expression): MemoryPlace {
  return inMemory(cx, placeOf(cx, expression));
}

/** A place in a register is only read through the result, so a copy serves. */
export function inMemory(cx: Context, place: Place): MemoryPlace {
  if (place.kind === 'memory') return place;
  const spilled = temporary(cx, place.type);
  store(cx, spilled, load(cx, place));
  return spilled;
}

/** As `placeOf`, for the uses in which a null reference is allowed. */
export function placeOrNull(cx: Context, expression: Expression): Place {
  const { type } = expression;
  switch (expression.kind) {
    case 'variable':
      if (isConnectionType(expression.variable.type) && !cx.openConnections.has(expression.variable))
        throw connectionOutsidePar(expression.span, expression.variable.name);
      return cx.places.get(expression.variable) ?? staticPlace(cx, expression.variable);
    case 'null':
      return { kind: 'memory', type, address: cx.value(0), length: cx.value(0), nullable: true };
    case 'string': {
      const address = cx.symbol(cx.module.string(expression.bytes));
      return { kind: 'memory', type, address, length: cx.value(expression.bytes.length + 1) };
    }
    case 'index':
      return element(cx, expression, memoryOf(cx, expression.base));
    case 'member':
      return part(cx, memoryOf(cx, expression.base), type, expression.member.offset);
    case 'reinterpret':
      return reinterpret(cx, expression);
    case 'dereference':
      return dereference(cx, expression);
    case 'conditional':
      return conditional(cx, expression);
    default:
      return isAggregate(type) ? aggregateValue(cx, expression) : valueInMemory(cx, expression);
  }
}

function staticPlace(cx: Context, variable: Variable): MemoryPlace {
  const { type } = variable;
  const name = cx.module.mention(variable);
  const length = type.kind === 'array' && type.length === undefined ? cx.linkValue(`${name}.globound`) : undefined;
  return {
    kind: 'memory',
    type,
    address: cx.symbol(name),
    length,
    mode: holdsResources(type) ? 'invariant' : undefined,
  };
}

/** An index as a word. A `long long` that does not fit becomes an index that no array has. */
export function indexValue(cx: Context, index: Expression): Value {
  const [low, high] = valueOf(cx, index);
  return high ? cx.binary('or', low, cx.unary('neg', cx.binary('ne', high, 0))) : low;
}

function element(cx: Context, expression: Of<'index'>, array: MemoryPlace): MemoryPlace {
  const index = indexValue(cx, expression.index);
  if (expression.checked) trapUnless(cx, expression, 'bounds', () => cx.binary('ltu', index, lengthOf(cx, array)));
  return elementAt(cx, array, expression.type, index);
}

function reinterpret(cx: Context, expression: Of<'reinterpret'>): MemoryPlace {
  const { type } = expression;
  const whole = memoryOf(cx, expression.operand);
  const place = part(cx, whole, type, 0);
  if (type.kind === 'array' && type.length === undefined)
    return { ...place, length: cx.binary('divu', byteSize(cx, whole), sizeOf(type.element)) };
  if (expression.checked)
    trapUnless(cx, expression, 'reinterpret', () => cx.binary('leu', sizeOf(type), byteSize(cx, whole)));
  return place;
}

function dereference(cx: Context, expression: Of<'dereference'>): MemoryPlace {
  const [address, base, size] = valueOf(cx, expression.operand);
  const { type } = expression;
  if (type.kind === 'array' && type.length === undefined && isSafePointer(expression.operand.type)) {
    // The array is the rest of the pointer's object, which may be nothing.
    const offset = cx.binary('sub', address, base);
    if (expression.checked) trapUnless(cx, expression, 'pointerBounds', () => cx.binary('leu', offset, size));
    const length = cx.binary('divu', cx.binary('sub', size, offset), sizeOf(type.element));
    return { kind: 'memory', type, address, length, nullable: expression.checked };
  }
  if (expression.checked && isSafePointer(expression.operand.type)) {
    const offset = cx.binary('sub', address, base);
    trapUnless(cx, expression, 'pointerBounds', () => cx.binary('ltu', offset, size));
    const bytes = sizeOf(expression.type);
    if (bytes > 1)
      trapUnless(cx, expression, 'pointerBounds', () => cx.binary('leu', bytes, cx.binary('sub', size, offset)));
  }
  return { kind: 'memory', type: expression.type, address };
}

function conditional(cx: Context, expression: Of<'conditional'>): MemoryPlace {
  let nullable = false;
  const [address, length] = chooseBy(cx, expression, (arm) => {
    const place = inMemory(cx, placeOrNull(cx, arm));
    nullable ||= !!place.nullable;
    return [localAddress(cx, place), lengthOf(cx, place)];
  });
  return { kind: 'memory', type: expression.type, address, length, nullable };
}

function aggregateValue(cx: Context, expression: Expression): MemoryPlace {
  if (expression.kind === 'assign') {
    const source = memoryOf(cx, expression.value);
    const target = memoryOf(cx, expression.target);
    copy(cx, target, source);
    return target;
  }
  if (expression.kind === 'convert') return memoryOf(cx, expression.operand);
  return inMemory(cx, lowerCall(cx, expression)[0]);
}

function valueInMemory(cx: Context, expression: Expression): MemoryPlace {
  const place = temporary(cx, expression.type);
  store(cx, place, valueOf(cx, expression));
  return place;
}
