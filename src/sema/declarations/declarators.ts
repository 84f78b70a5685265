// Applies a declarator to the type of its specifiers (A.7.6, A.7.7): pointers, references, arrays and functions.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { convertArithmetic } from '../constants';
import { analyseInteger, requireConstant } from '../expressions/expressions';
import { limits } from '../limits';
import { declarationErrors as errors, type TypeRule } from '../messages/declarations';
import { warnings } from '../messages/warnings';
import type { Expression } from '../tree';
import { findPart, hasTwoEnds, isComplete, isNumbered, isOwned } from '../type-relations';
import { errorType, innermost, sizeOf, unsignedType, type PointerType, type Type } from '../types';
import { analyseParameters, type Parameter } from './parameters';
import { analyseSpecifiers, forbidWords, type Specifiers } from './specifiers';

/** Where a declarator stands. That decides the kind of a plain pointer, and what else it may declare. */
export type Place = 'global' | 'local' | 'parameter' | 'member' | 'typedef' | 'cast' | 'result';

export interface Declared {
  readonly type: Type;
  /** Those of the outermost function. */
  readonly parameters: readonly Parameter[] | undefined;
}

const pointerKinds: readonly string[] = ['restrict', 'alias', 'movable', 'unsafe'] satisfies PointerType['safety'][];

export function analyseDeclarator(context: Context, base: Type, declarator: syntax.Declarator, place: Place): Declared {
  const { derivations, span } = declarator;
  let type = base;
  let parameters: readonly Parameter[] | undefined;
  if (declarator.bitWidth) context.report(errors.habit(declarator.span, 'bitField'));
  if (base.kind === 'list' && derivations[0]?.kind !== 'parameters') type = refuse(context, span, 'functionOnly');
  for (let index = 0; index < derivations.length; index++) {
    const derivation = derivations[index];
    parameters = undefined;
    if (derivation.kind === 'parameters') {
      const results = resultsOf(context, type, span);
      const list = analyseParameters(context, derivation);
      type = { ...list.type, results };
      parameters = list.parameters;
    } else if (derivation.kind === 'array') {
      const varies = place === 'local' && derivations.slice(index + 1).every(({ kind }) => kind === 'reference');
      type = arrayOf(context, type, derivation, varies);
    } else if (derivation.kind === 'pointer') type = pointerTo(context, type, derivation);
    else type = referenceTo(context, type, derivation.span);
  }
  if (place !== 'typedef' && place !== 'result') {
    type = withPointerKind(context, type, place === 'local' || place === 'cast' ? 'alias' : 'restrict');
  }
  const inner = innermost(type);
  if (inner.kind === 'pointer' && inner.safety === 'alias' && (place === 'global' || place === 'member')) {
    context.report(errors.misplacedAlias(span, place === 'global' ? 'a global or static variable' : 'a member'));
  }
  if (place === 'parameter') type = adjustParameter(context, type);
  if (type.kind === 'reference' && (place === 'global' || place === 'member' || place === 'cast')) {
    type = refuse(context, span, 'referencePlace');
  }
  return { type: declarator.nullable ? nullable(context, type, declarator.nullable, place) : type, parameters };
}

export function analyseTypeName(context: Context, node: syntax.TypeName, place: Place = 'cast'): Type {
  const specifiers = analyseSpecifiers(context, node.specifiers);
  if (specifiers.storage) forbidWords(context, specifiers, [specifiers.storage], 'in a type name');
  forbidFunctionWords(context, specifiers);
  return analyseDeclarator(context, specifiers.type, node.declarator, place).type;
}

export function forbidFunctionWords(context: Context, { words, unsafe, type }: Specifiers): void {
  words.forEach((span, word) => {
    if (word === 'inline' || word === 'select' || word === 'transaction' || word === 'service') {
      context.report(errors.specifierNeeds(span, word, 'functions'));
    } else if (word === 'slave') context.report(errors.specifierNeeds(span, word, 'the notifications of an interface'));
  });
  if (unsafe && type.kind !== 'error') {
    context.report(
      errors.specifierNeeds(unsafe, 'unsafe', "functions and resources; an unsafe pointer is 'type * unsafe'"),
    );
  }
}

function refuse(context: Context, span: Span, rule: TypeRule): Type {
  context.report(errors.invalidType(span, rule));
  return errorType;
}

/** Gives a kind to a pointer that has none yet. Behind a reference it may be reseated, so it is an alias. */
function withPointerKind(context: Context, type: Type, kind: PointerType['safety']): Type {
  switch (type.kind) {
    case 'pointer':
      return type.unstated ? { ...type, safety: context.region.externC ? 'unsafe' : kind, unstated: false } : type;
    case 'array': {
      const element = withPointerKind(context, type.element, kind);
      return element === type.element ? type : { ...type, element };
    }
    case 'reference': {
      const target = withPointerKind(context, type.target, 'alias');
      return target === type.target ? type : { ...type, target };
    }
    default:
      return type;
  }
}

function pointerTo(context: Context, pointee: Type, { qualifiers, span }: syntax.PointerDerivation): Type {
  if (pointee.kind === 'error') return pointee;
  if (pointee.kind === 'reference') return refuse(context, span, 'toReference');
  const { externC } = context.region;
  const has = (word: string): boolean => qualifiers.some(({ keyword }) => keyword === word);
  // In C, `restrict` is only a promise.
  const [kind, second] = qualifiers.filter(
    ({ keyword }) => pointerKinds.includes(keyword) && !(externC && keyword === 'restrict'),
  );
  if (second) context.report(errors.specifierClash(second.span, second.keyword, kind.keyword));
  const safety = (kind?.keyword as PointerType['safety'] | undefined) ?? (externC ? 'unsafe' : undefined);
  const target = withPointerKind(context, pointee, safety === 'unsafe' ? 'alias' : 'restrict');
  const inner = innermost(target);
  if (safety !== 'unsafe' && inner.kind === 'pointer' && inner.safety === 'alias')
    context.report(errors.misplacedAlias(span, 'reached through a safe pointer'));
  if (safety !== 'unsafe' && target.kind === 'function')
    return context.fail(errors.habit(span, 'functionPointer'), span).type;
  return {
    kind: 'pointer',
    target,
    safety: safety ?? 'alias',
    unstated: !safety,
    const: has('const'),
    volatile: has('volatile'),
  };
}

function referenceTo(context: Context, target: Type, span: Span): Type {
  if (target.kind === 'error') return target;
  if (target.kind === 'reference') return refuse(context, span, 'toReference');
  if (target.kind === 'void') return refuse(context, span, 'referenceToVoid');
  if (target.kind === 'function') return context.fail(errors.habit(span, 'functionPointer'), span).type;
  return isOwned(target)
    ? refuse(context, span, 'referenceToResource')
    : { kind: 'reference', target, nullable: false };
}

/** `varies` allows a length that is worked out from `static const` parameters. */
function arrayOf(context: Context, element: Type, { size, span }: syntax.ArrayDerivation, varies: boolean): Type {
  const count = size && analyseInteger(context, size, 'the length of an array');
  if (element.kind === 'error' || count?.kind === 'error') return errorType;
  if (element.kind === 'reference') return refuse(context, span, 'arrayOfReferences');
  if (!isComplete(element))
    return context.fail(errors.incomplete(span, 'an element of this array', element), span).type;
  if (!count) return { kind: 'array', element, length: undefined };
  if (varies && !hasTwoEnds(element) && count.kind !== 'integer' && isLinkTime(count)) {
    return { kind: 'array', element, length: undefined, lengthExpression: convertArithmetic(count, unsignedType) };
  }
  const length = requireConstant(context, count, 'the length of an array');
  if (length === undefined) return errorType;
  if (length <= 0n) return context.fail(errors.arrayLength(count.span, length), span).type;
  if (Number(length) * sizeOf(element) > limits.typeSize) return context.fail(errors.typeTooLarge(span), span).type;
  return { kind: 'array', element, length: Number(length) };
}

/** Whether the linker can work a length out from the values of `static const` parameters. */
function isLinkTime(length: Expression): boolean {
  if (length.kind === 'convert') return sizeOf(length.type) === 4 && isLinkTime(length.operand);
  if (length.kind !== 'binary')
    return length.kind === 'integer' || (length.kind === 'variable' && length.variable.staticConst === true);
  return (
    ['+', '-', '*', '/', '<<', '>>'].includes(length.operator) && isLinkTime(length.left) && isLinkTime(length.right)
  );
}

function resultsOf(context: Context, type: Type, span: Span): Type[] {
  if (type.kind === 'void') return [];
  return (type.kind === 'list' ? type.items : [type]).map((result) => {
    if (result.kind === 'void') return refuse(context, span, 'voidInList');
    if (result.kind === 'array' || result.kind === 'function' || result.kind === 'reference')
      return refuse(context, span, 'badResult');
    if (findPart(result, isOwned)) return context.fail(errors.resource(span, undefined, 'result'), span).type;
    if (result.const || result.volatile) context.report(warnings.qualifiedResult(span));
    if (result.kind !== 'pointer' || !result.unstated) return result;
    if (!context.region.externC) context.report(errors.unstatedResult(span));
    return withPointerKind(context, result, 'alias');
  });
}

function adjustParameter(context: Context, type: Type): Type {
  if (type.kind === 'function' && context.region.externC) return { kind: 'pointer', target: type, safety: 'unsafe' };
  if (type.kind !== 'array') return type;
  if (context.region.externC) return { kind: 'pointer', target: type.element, safety: 'unsafe' };
  return { kind: 'reference', target: type, nullable: false };
}

function nullable(context: Context, type: Type, span: Span, place: Place): Type {
  if (type.kind === 'error') return type;
  if (type.kind === 'reference') return { ...type, nullable: true };
  if (type.kind === 'array' && isNumbered(innermost(type)))
    return { ...type, element: nullable(context, type.element, span, place) };
  if (type.kind === 'resource' || type.kind === 'interface') {
    if (place === 'parameter' || place === 'typedef' || isNumbered(type)) return { ...type, nullable: true };
  }
  context.report(errors.invalidType(span, 'nullable'));
  return type;
}
