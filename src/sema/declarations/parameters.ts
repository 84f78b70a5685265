// Parameter lists (A.7.7.4), with modern XC's `static const` parameters and arrays sized by another parameter.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { withoutParentheses } from '../expressions/expressions';
import { declarationErrors as errors } from '../messages/declarations';
import { declareName, localVariable } from '../names';
import type { Variable } from '../tree';
import { isComplete, isOwned, referent } from '../type-relations';
import { dimensionsOf, errorType, innermost, type FunctionType, type Type } from '../types';
import { readAttributes } from './attributes';
import { analyseDeclarator, forbidFunctionWords } from './declarators';
import { checkResourcePlace } from './resources';
import { analyseSpecifiers, forbidWords } from './specifiers';

export interface Parameter {
  readonly name: syntax.Name | undefined;
  readonly type: Type;
  readonly staticConst: boolean;
  readonly span: Span;
}

/** The type has no results yet. */
export function analyseParameters(
  context: Context,
  list: syntax.ParameterList,
): { type: FunctionType; parameters: Parameter[] } {
  const names = list.parameters.map(({ declarator }) => declarator.name?.text);
  let parameters = list.parameters.map((node) => analyseParameter(context, node, names));
  if (parameters.length === 1 && parameters[0].type.kind === 'void' && !parameters[0].name) parameters = [];
  parameters = parameters.map((parameter, index) => {
    const { name, type, span } = parameter;
    const first = name ? names.indexOf(name.text) : index;
    if (name && first < index) context.report(errors.redeclared(name.span, name.text, parameters[first].span));
    for (const { lengthParameter: position } of dimensionsOf(referent(type)))
      if (position !== undefined && !['integer', 'error'].includes(parameters[position]?.type.kind))
        context.report(errors.invalidType(span, 'lengthParameter'));
    if (type.kind === 'void') context.report(errors.invalidType(span, 'voidParameter'));
    return type.kind === 'void' ? { ...parameter, type: errorType } : parameter;
  });
  const positions = parameters.flatMap(({ staticConst }, index) => (staticConst ? index : []));
  const type: FunctionType = {
    kind: 'function',
    form: 'plain',
    parameters: parameters.map((parameter) => parameter.type),
    results: [],
    variadic: list.variadic,
    staticParameters: positions.length > 0 ? positions : undefined,
  };
  return { type, parameters };
}

/** Brings the parameters of a definition, or of an interface's case, into scope. */
export function declareParameters(
  context: Context,
  parameters: readonly Parameter[],
  storage: 'parameter' | 'automatic',
): Variable[] {
  return parameters.map(({ name, type, staticConst, span }) => {
    if (!name && storage === 'parameter') context.report(errors.invalidType(span, 'unnamedParameter'));
    if (!isComplete(type)) context.report(errors.incomplete(span, 'this parameter', type));
    const variable = localVariable(
      name ?? { text: '_', span },
      isComplete(type) ? type : errorType,
      storage,
      staticConst,
    );
    if (name && !context.names.findHere(name.text)) declareName(context, name, variable);
    return variable;
  });
}

function analyseParameter(context: Context, node: syntax.Parameter, names: readonly (string | undefined)[]): Parameter {
  const specifiers = analyseSpecifiers(context, node.specifiers);
  forbidWords(context, specifiers, ['auto', 'extern', 'typedef'], 'on a parameter');
  forbidFunctionWords(context, specifiers);
  readAttributes(context, specifiers.attributes);
  const { name } = node.declarator;
  const span = name?.span ?? node.span;
  let type = sizedByParameter(context, specifiers.type, node.declarator, names);
  if (type.kind === 'function') type = context.fail(errors.habit(span, 'functionPointer'), span).type;
  if (!checkResourcePlace(context, type, 'parameter', span, name?.text)) type = errorType;
  const staticConst = specifiers.storage === 'static';
  if (staticConst && !(type.kind === 'integer' && type.const) && type.kind !== 'error') {
    context.report(errors.invalidType(span, 'staticParameter'));
  }
  return { name, type, staticConst, span };
}

// In `a[n]` the caller's `n` is the bound. In `a[n + 1]` the caller's array gives it, as in `a[]`. An inner
// dimension, as in `a[n][m]`, must be just a parameter.
function sizedByParameter(
  context: Context,
  base: Type,
  declarator: syntax.Declarator,
  names: readonly (string | undefined)[],
): Type {
  const { derivations } = declarator;
  const varies = (
    part: syntax.Declarator['derivations'][number],
  ): part is syntax.ArrayDerivation & { size: syntax.Expression } =>
    part.kind === 'array' && !!part.size && mentions(part.size, names);
  const first = derivations.find(varies);
  if (!first) return analyseDeclarator(context, base, declarator, 'parameter').type;
  const refuse = (): Type => {
    const help = 'an inner dimension can be a parameter by itself, in an array of data outside extern "C"';
    return context.fail(errors.unsupported(first.span, 'a parameter in this length', help), first.span).type;
  };

  // Outermost first. Each that varies is analysed with a stand-in for its length, and then given its parameter.
  const dimensions = derivations
    .slice(derivations.indexOf(first))
    .filter(({ kind }) => kind !== 'reference')
    .reverse();
  if (dimensions.some(({ kind }) => kind !== 'array')) return refuse();
  const positions = dimensions.map((part) => {
    const size = varies(part) ? withoutParentheses(part.size) : undefined;
    return size?.kind === 'identifier' ? names.indexOf(size.name) : undefined;
  });
  if (dimensions.some((part, depth) => depth > 0 && varies(part) && positions[depth] === undefined)) return refuse();
  const one: syntax.IntegerLiteral = {
    kind: 'integer',
    value: 1n,
    decimal: true,
    unsigned: false,
    longs: 0,
    span: first.span,
  };
  const standIns = derivations.map((part) =>
    varies(part) ? { ...part, size: part === dimensions[0] ? undefined : one } : part,
  );
  const { type } = analyseDeclarator(context, base, { ...declarator, derivations: standIns }, 'parameter');
  if (dimensions.length > 1 && (context.region.externC || isOwned(innermost(referent(type))))) return refuse();

  const sized = (array: Type, depth: number): Type => {
    if (array.kind !== 'array' || depth === positions.length) return array;
    const [element, lengthParameter] = [sized(array.element, depth + 1), positions[depth]];
    return lengthParameter === undefined
      ? { ...array, element }
      : { ...array, element, length: undefined, lengthParameter };
  };
  return type.kind === 'reference' ? { ...type, target: sized(type.target, 0) } : type;
}

function mentions(node: syntax.Expression, names: readonly (string | undefined)[]): boolean {
  switch (node.kind) {
    case 'identifier':
      return names.includes(node.name);
    case 'parenthesised':
    case 'unary':
    case 'cast':
      return mentions(node.operand, names);
    case 'binary':
      return mentions(node.left, names) || mentions(node.right, names);
    case 'conditional':
      return [node.condition, node.then, node.otherwise].some((part) => mentions(part, names));
    default:
      return false;
  }
}
