// Parameter lists (A.7.7.4), with modern XC's `static const` parameters and arrays sized by another parameter.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { withoutParentheses } from '../expressions/expressions';
import { declarationErrors as errors } from '../messages/declarations';
import { declareName, localVariable } from '../names';
import type { Variable } from '../tree';
import { isComplete } from '../type-relations';
import { errorType, type FunctionType, type Type } from '../types';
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
    const position =
      type.kind === 'reference' && type.target.kind === 'array' ? type.target.lengthParameter : undefined;
    if (position !== undefined && !['integer', 'error'].includes(parameters[position].type.kind)) {
      context.report(errors.invalidType(span, 'lengthParameter'));
    }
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

// In `a[n]` the caller's `n` is the bound. In `a[n + 1]` the caller's array gives it, as in `a[]`.
function sizedByParameter(
  context: Context,
  base: Type,
  declarator: syntax.Declarator,
  names: readonly (string | undefined)[],
): Type {
  const { derivations } = declarator;
  const at = derivations.findIndex((part) => part.kind === 'array' && part.size && mentions(part.size, names));
  const dimension = derivations[at];
  if (at < 0 || dimension.kind !== 'array' || !dimension.size)
    return analyseDeclarator(context, base, declarator, 'parameter').type;
  if (derivations.slice(at + 1).some(({ kind }) => kind !== 'reference')) {
    const help = 'only the first dimension of an array can depend on another parameter';
    return context.fail(errors.unsupported(dimension.span, 'a parameter as this length', help), dimension.span).type;
  }
  const unsized = { ...declarator, derivations: derivations.with(at, { ...dimension, size: undefined }) };
  const { type } = analyseDeclarator(context, base, unsized, 'parameter');
  const size = withoutParentheses(dimension.size);
  if (size.kind !== 'identifier' || type.kind !== 'reference' || type.target.kind !== 'array') return type;
  return { ...type, target: { ...type.target, lengthParameter: names.indexOf(size.name) } };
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
