// Questions about types: their classes, the arithmetic conversions, and when two are the same (A.5, A.7.11).

import type { BinaryOperator } from './tree';
import { innermost, intType, sizeOf, unsignedType } from './types';
import type { FloatingType, FunctionType, IntegerType, PointerType, ResourceType, Type } from './types';

export type ArithmeticType = IntegerType | FloatingType;

export function isArithmetic(type: Type): type is ArithmeticType {
  return type.kind === 'integer' || type.kind === 'floating';
}

export function isResource(type: Type, resource: ResourceType['resource']): boolean {
  return type.kind === 'resource' && type.resource === resource;
}

export function isChannel(type: Type): boolean {
  return isResource(type, 'chan') || isResource(type, 'chanend');
}

/** A resource or interface that has one owner, and so is never copied. */
export function isOwned(type: Type): boolean {
  return (type.kind === 'resource' && !type.unsafe) || type.kind === 'interface';
}

/** Ports and clocks are the resources that a declaration names by number. */
export function isNumbered(type: Type): boolean {
  return isOwned(type) && (isResource(type, 'port') || isResource(type, 'clock'));
}

export function isUnsafeResource(type: Type): boolean {
  return type.kind === 'resource' && type.unsafe === true;
}

export function isSafePointer(type: Type): boolean {
  return type.kind === 'pointer' && type.safety !== 'unsafe';
}

export function isAliasPointer(type: Type): type is PointerType {
  return type.kind === 'pointer' && type.safety === 'alias';
}

export function isMovablePointer(type: Type): boolean {
  return type.kind === 'pointer' && type.safety === 'movable';
}

export function isReadOnly(type: Type): boolean {
  return innermost(type).const === true;
}

/** A `chan` or an interface connection, or an array of them: a `par` deals out their ends. */
export function hasTwoEnds(type: Type): boolean {
  const element = innermost(type);
  return isResource(element, 'chan') || (element.kind === 'interface' && element.end === 'connection');
}

export function isComplete(type: Type): boolean {
  if (type.kind === 'array') return type.length !== undefined && isComplete(type.element);
  if (type.kind === 'record') return type.definition.layout !== undefined;
  return type.kind !== 'void' && type.kind !== 'function';
}

/** The first element or member, at any depth, that passes `test`; the type itself counts. */
export function findPart(type: Type, test: (part: Type) => boolean | undefined): Type | undefined {
  if (type.kind !== 'record' && type.kind !== 'array') return test(type) ? type : undefined;
  const seen = new Set<object>();
  const pending: Type[] = [type];
  for (const next of pending) {
    const part = innermost(next);
    if (test(part)) return part;
    if (part.kind !== 'record' || seen.has(part.definition)) continue;
    seen.add(part.definition);
    for (const member of part.definition.layout?.members ?? []) pending.push(member.type);
  }
  return undefined;
}

/** Adds the qualifiers of `source`. */
export function qualified(type: Type, source: Pick<Type, 'const' | 'volatile'>): Type {
  if (!source.const && !source.volatile) return type;
  if (type.kind === 'array') return { ...type, element: qualified(type.element, source) };
  if (type.kind === 'reference' || type.kind === 'function') return type;
  return { ...type, const: type.const || source.const, volatile: type.volatile || source.volatile };
}

export function unqualified<T extends Type>(type: T): T {
  return type.const || type.volatile ? { ...type, const: false, volatile: false } : type;
}

export function pointerTo(target: Type, safety: PointerType['safety']): PointerType {
  return { kind: 'pointer', target, safety };
}

/** What an expression that names a variable of this type has. */
export function referent(type: Type): Type {
  return type.kind === 'reference' ? type.target : type;
}

const ranks = { bool: 0, char: 1, short: 2, int: 3, long: 4, 'long long': 5, float: 6, double: 7, 'long double': 8 };

export function promoted(type: ArithmeticType): ArithmeticType {
  if (type.kind === 'floating' || ranks[type.rank] > ranks.int) return unqualified(type);
  return type.rank === 'int' && !type.signed ? unsignedType : intType;
}

/** The usual arithmetic conversions. */
export function commonType(left: ArithmeticType, right: ArithmeticType): ArithmeticType {
  const a = promoted(left);
  const b = promoted(right);
  if (a === b) return a;
  const higher = ranks[a.rank] >= ranks[b.rank] ? a : b;
  if (a.kind === 'floating' || b.kind === 'floating' || a.signed === b.signed || sizeOf(a) !== sizeOf(b)) return higher;
  return { kind: 'integer', rank: ranks[a.rank] >= ranks[b.rank] ? a.rank : b.rank, signed: false };
}

/** The type in which an operator works on these, if it can. */
export function computationType(operator: BinaryOperator, left: Type, right: Type): ArithmeticType | undefined {
  if (!isArithmetic(left) || !isArithmetic(right)) return undefined;
  const integers = left.kind === 'integer' && right.kind === 'integer';
  if (!integers && operator !== '+' && operator !== '-' && operator !== '*' && operator !== '/') return undefined;
  return operator === '<<' || operator === '>>' ? promoted(left) : commonType(left, right);
}

export function sameArithmetic(a: ArithmeticType, b: ArithmeticType): boolean {
  return a.rank === b.rank && (a.kind === 'floating' || b.kind === 'floating' || a.signed === b.signed);
}

/** Equivalence for redeclarations. An array of unknown length agrees with any length, except as a parameter. */
export function sameType(a: Type, b: Type): boolean {
  if (a === b || a.kind === 'error' || b.kind === 'error') return true;
  if (!a.const !== !b.const || !a.volatile !== !b.volatile) return false;
  switch (a.kind) {
    case 'integer':
    case 'floating':
      return isArithmetic(b) && sameArithmetic(a, b);
    case 'array':
      return (
        b.kind === 'array' &&
        a.lengthParameter === b.lengthParameter &&
        (a.length ?? b.length) === (b.length ?? a.length) &&
        sameType(a.element, b.element)
      );
    case 'record':
      return b.kind === 'record' && a.definition === b.definition;
    case 'reference':
      if (b.kind !== 'reference' || a.nullable !== b.nullable || !sameType(a.target, b.target)) return false;
      if (a.target.kind !== 'array' || b.target.kind !== 'array') return true;
      return a.target.length === b.target.length;
    case 'pointer':
      return b.kind === 'pointer' && a.safety === b.safety && sameType(a.target, b.target);
    case 'resource':
      return b.kind === 'resource' && sameResource(a, b);
    case 'interface':
      return b.kind === 'interface' && a.definition === b.definition && a.end === b.end && !a.nullable === !b.nullable;
    case 'function':
      return b.kind === 'function' && sameFunction(a, b);
    default:
      return a.kind === b.kind;
  }
}

function sameResource(a: ResourceType, b: ResourceType): boolean {
  const flags = ['nullable', 'streaming', 'buffered', 'unsafe'] as const;
  if (a.resource !== b.resource || a.direction !== b.direction || a.transferWidth !== b.transferWidth) return false;
  return flags.every((flag) => !a[flag] === !b[flag]);
}

function sameFunction(a: FunctionType, b: FunctionType): boolean {
  const sameList = (x: readonly Type[], y: readonly Type[]): boolean =>
    x.length === y.length && x.every((type, index) => sameType(unqualified(type), unqualified(y[index])));
  return (
    a.form === b.form &&
    a.variadic === b.variadic &&
    String(a.staticParameters) === String(b.staticParameters) &&
    sameList(a.parameters, b.parameters) &&
    sameList(a.results, b.results)
  );
}

/** Whether a reference or pointer to one may stand for the other: qualifiers aside, and with `long` taken as `int`. */
export function sameStorage(a: Type, b: Type): boolean {
  if (a.kind === 'integer' && b.kind === 'integer') {
    return sizeOf(a) === sizeOf(b) && a.signed === b.signed && (a.rank === 'bool') === (b.rank === 'bool');
  }
  if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && sameStorage(a.element, b.element);
  return sameType(unqualified(a), unqualified(b));
}
