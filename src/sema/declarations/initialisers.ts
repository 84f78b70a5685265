// Initialisers (A.7.8). Nested lists, with or without their inner braces, become a flat list of values by offset.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { convertArithmetic, integer } from '../constants';
import type { Context } from '../context';
import { assignable } from '../expressions/conversions';
import { analyseExpression, requireConstant, requireInteger } from '../expressions/expressions';
import { declarationErrors as errors } from '../messages/declarations';
import { warnings } from '../messages/warnings';
import { analysePlacement } from '../statements/placement';
import type { Expression, Initializer, Variable } from '../tree';
import { isNumbered, isOwned } from '../type-relations';
import { sizeOf, unsignedType, type Type } from '../types';

interface Filling {
  readonly context: Context;
  readonly variable: Variable;
  readonly values: Initializer[number][];
}

/** The items of one pair of braces. An expression may be looked at before it is known which part it is for. */
interface Items {
  readonly nodes: readonly syntax.Initialiser[];
  position: number;
  analysed: Expression | undefined;
}

/** Also completes the variable's type if it is an array without a length, and places it if the initialiser has `on`. */
export function analyseInitialiser(context: Context, variable: Variable, node: syntax.Initialiser): Initializer {
  const filling: Filling = { context, variable, values: [] };
  const { type } = variable;
  const length = fillPart(filling, type, 0, { nodes: [node], position: 0, analysed: undefined }, true);
  if (type.kind === 'array' && type.length === undefined && !type.lengthExpression) {
    if (length === 0) context.report(errors.arrayLength(node.span, 0n));
    variable.type = { ...type, length: length || 1 };
  }
  return filling.values;
}

export function place(context: Context, variable: Variable, on: syntax.Expression): void {
  const tile = analysePlacement(context, on, false)?.tile;
  if (tile === undefined) return;
  if (variable.tile !== undefined && variable.tile !== tile) {
    context.report(errors.twoPlacements(on.span, `'${variable.name}'`, variable.tile, tile));
  } else variable.tile = tile;
}

/** Takes one part's worth of items. Gives how many elements an array got. */
function fillPart(filling: Filling, type: Type, offset: number, items: Items, whole = false): number {
  const { context, variable } = filling;
  const node = unwrap(filling, items.nodes[items.position], !items.analysed);
  if (node.kind === 'list') {
    items.position++;
    return fillBraces(filling, type, offset, node);
  }
  const value = (items.analysed ??= analyseExpression(context, node));
  const aggregate = type.kind === 'array' || type.kind === 'record';
  const fits =
    type.kind === 'array'
      ? isText(type) && value.kind === 'string'
      : value.type.kind === 'record' && sameRecord(value.type, type);
  if (aggregate && !fits && !whole && sizeOf(type) > 0) {
    context.report(warnings.missingBraces(node.span, type));
    return fillAggregate(filling, type, offset, items, node.span);
  }
  items.position++;
  items.analysed = undefined;
  if (type.kind === 'array') {
    if (fits && value.kind === 'string') {
      if (value.bytes.length > (type.length ?? Infinity))
        context.report(errors.longString(node.span, value.bytes.length, type));
      filling.values.push({ offset, value });
      return value.bytes.length + 1;
    }
    if (value.kind !== 'error') context.report(errors.needsBraces(node.span, type));
    return 1;
  }
  const converted = isOwned(type) ? identifier(context, variable, type, value) : scalar(context, variable, type, value);
  if (converted) filling.values.push({ offset, value: converted });
  return 1;
}

function unwrap(
  filling: Filling,
  node: syntax.Initialiser,
  first: boolean,
): syntax.Expression | syntax.InitialiserList {
  if (node.kind !== 'placed' && node.kind !== 'designated') return node;
  if (first && node.kind === 'placed') place(filling.context, filling.variable, node.on);
  else if (first) filling.context.report(errors.habit(node.span, 'designator'));
  return unwrap(filling, node.value, first);
}

function fillBraces(filling: Filling, type: Type, offset: number, list: syntax.InitialiserList): number {
  const items: Items = { nodes: list.items, position: 0, analysed: undefined };
  const designated = list.items.find(({ kind }) => kind === 'designated');
  if (designated) filling.context.report(errors.habit(designated.span, 'designator'));
  if (designated || type.kind === 'error') return 1;
  if (list.items.length === 0) return 0;
  const single = type.kind === 'array' ? isText(type) && list.items[0].kind === 'string' : type.kind !== 'record';
  const length = single
    ? fillPart(filling, type, offset, items)
    : fillAggregate(filling, type, offset, items, list.span);
  const excess = list.items[items.position];
  if (excess) filling.context.report(errors.excessInitialiser(excess.span, type));
  return length;
}

function fillAggregate(filling: Filling, type: Type, offset: number, items: Items, span: Span): number {
  const more = (): boolean => items.position < items.nodes.length;
  let index = 0;
  if (type.kind === 'array') {
    const step = sizeOf(type.element);
    while (index < (type.length ?? Infinity) && more()) fillPart(filling, type.element, offset + step * index++, items);
  } else if (type.kind === 'record') {
    const { keyword, layout } = type.definition;
    // A timer is set up by its declaration, and takes no value.
    const members = (layout?.members ?? [])
      .slice(0, keyword === 'union' ? 1 : undefined)
      .filter((member) => !isTimers(member.type));
    for (; index < members.length && more(); index++)
      fillPart(filling, members[index].type, offset + members[index].offset, items);
    // `{0}` is the usual way to clear everything.
    if (index < members.length && items.nodes.length > 1)
      filling.context.report(warnings.missingMember(span, members[index].name));
  }
  return index;
}

function isTimers(type: Type): boolean {
  return type.kind === 'array' ? isTimers(type.element) : isOwned(type) && !isNumbered(type);
}

function isText(type: Type): boolean {
  return type.kind === 'array' && type.element.kind === 'integer' && type.element.rank === 'char';
}

function sameRecord(a: Type, b: Type): boolean {
  return a.kind === 'record' && b.kind === 'record' && a.definition === b.definition;
}

function identifier(context: Context, variable: Variable, type: Type, value: Expression): Expression | undefined {
  if (!isNumbered(type)) return context.fail(errors.resource(value.span, variable.name, 'initialised'), value.span);
  if (value.kind === 'null' && type.kind === 'resource' && type.nullable) return undefined;
  const what = 'the identifier of a port or clock';
  const number = requireConstant(context, requireInteger(context, value, what), what);
  return number === undefined ? undefined : integer(number, unsignedType, value.span);
}

function scalar(context: Context, variable: Variable, type: Type, value: Expression): Expression | undefined {
  const converted = assignable(context, value, type, 'initialise', `to initialise '${variable.name}'`);
  if (variable.storage !== 'static' || converted.kind === 'error') return converted;
  const constant = staticValue(converted);
  if (!constant) context.report(errors.staticNotConstant(value.span, variable.name));
  return constant?.kind === 'null' ? undefined : constant;
}

/** The form in which the linker can work the value out, if it has one. */
function staticValue(value: Expression): Expression | undefined {
  switch (value.kind) {
    case 'integer':
    case 'floating':
    case 'null':
      return value;
    case 'address':
      return isStaticPlace(value.operand) ? value : undefined;
    case 'convert': {
      if (value.type.kind !== 'pointer' && value.type.kind !== 'resource') return undefined;
      const operand = staticValue(value.operand);
      if (operand?.kind === 'integer')
        return sizeOf(value.type) === 4 ? convertArithmetic(operand, unsignedType) : undefined;
      return operand && operand.kind !== 'null' ? { ...value, operand } : operand;
    }
    case 'binary': {
      const left =
        value.type.kind === 'pointer' && value.right.kind === 'integer' ? staticValue(value.left) : undefined;
      return left && left.kind !== 'null' && left.kind !== 'integer' ? { ...value, left } : undefined;
    }
    default:
      return undefined;
  }
}

function isStaticPlace(place: Expression): boolean {
  if (place.kind === 'variable') return place.variable.storage === 'static';
  if (place.kind === 'index') return place.index.kind === 'integer' && isStaticPlace(place.base);
  if (place.kind === 'member') return isStaticPlace(place.base);
  if (place.kind === 'dereference') return staticValue(place.operand) !== undefined;
  return place.kind === 'reinterpret' ? isStaticPlace(place.operand) : place.kind === 'string';
}
