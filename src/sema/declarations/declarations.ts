// Declarations of variables and typedefs, at file scope (A.9.2) and in blocks (A.7).

import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { bindReference } from '../expressions/references';
import { analyseExpression, requireConstant } from '../expressions/expressions';
import { limits } from '../limits';
import { declarationErrors as errors } from '../messages/declarations';
import { warnings } from '../messages/warnings';
import { declareName, localVariable } from '../names';
import type { Initializer, Statement, Variable } from '../tree';
import {
  findPart,
  hasTwoEnds,
  isArithmetic,
  isComplete,
  isNumbered,
  isOwned,
  isResource,
  sameType,
} from '../type-relations';
import { errorType, innermost, sizeOf, type InterfaceType, type Type } from '../types';
import { readAttributes } from './attributes';
import { analyseDeclarator, forbidFunctionWords } from './declarators';
import { declareFunction } from './functions';
import { analyseInitialiser, place } from './initialisers';
import { checkIdentifiers, checkResourcePlace } from './resources';
import { analyseSpecifiers, forbidWords, type Specifiers } from './specifiers';

/** One declarator, with what it shares with the others. */
interface Item {
  readonly name: syntax.Name;
  readonly type: Type;
  readonly specifiers: Specifiers;
  readonly declarator: syntax.Declarator;
  readonly initialiser: syntax.Initialiser | undefined;
  readonly on: syntax.Expression | undefined;
}

/** Gives the statements that declare automatic variables. `extended` is the interface whose extension this is in. */
export function analyseDeclaration(context: Context, node: syntax.Declaration, extended?: InterfaceType): Statement[] {
  const specifiers = analyseSpecifiers(context, node.specifiers, node.declarators.length === 0);
  const { storage } = specifiers;
  const local = context.body !== undefined;
  if (!local) forbidWords(context, specifiers, ['auto', 'register'], 'at file scope');
  if (node.declarators.length === 0) checkEmpty(context, node, specifiers);
  const statements: Statement[] = [];
  const where = storage === 'typedef' ? 'typedef' : local && storage !== 'static' ? 'local' : 'global';
  for (const { declarator, initialiser } of node.declarators) {
    const { type } = analyseDeclarator(context, specifiers.type, declarator, where);
    const { name } = declarator;
    if (!name) continue;
    if (type.kind === 'function' && storage !== 'typedef') {
      if (initialiser) context.report(errors.noInitialiser(initialiser.span, 'a function'));
      if (node.on && storage !== 'service') context.report(errors.notPlaceable(node.on.span, name.text));
      if (local) context.report(errors.habit(name.span, 'localFunction'));
      declareFunction(context, specifiers, declarator, name, type, extended);
      continue;
    }
    if (extended) context.report(errors.extensionItem(name.span, extended));
    if (specifiers.implicit) context.report(warnings.implicitInt(name.span));
    forbidFunctionWords(context, specifiers);
    readAttributes(context, specifiers.attributes);
    readAttributes(context, declarator.attributes);
    const item: Item = { name, type, specifiers, declarator, initialiser, on: node.on };
    if (storage === 'typedef') declareTypedef(context, item);
    else if (!local) declareGlobal(context, item);
    else if (storage === 'static') declareStatic(context, item);
    else statements.push(declareAutomatic(context, item));
  }
  return statements;
}

function checkEmpty(context: Context, node: syntax.Declaration, specifiers: Specifiers): void {
  readAttributes(context, specifiers.attributes);
  const declares = node.specifiers.some((part) => part.kind === 'enum' || ('tag' in part && part.tag));
  if (!declares && specifiers.type.kind !== 'error') context.report(errors.invalidType(node.span, 'emptyDeclaration'));
}

function declareTypedef(context: Context, { name, type, initialiser, on }: Item): void {
  if (initialiser) context.report(errors.noInitialiser(initialiser.span, 'a typedef'));
  if (on) context.report(errors.notPlaceable(on.span, name.text));
  const earlier = context.names.findHere(name.text);
  if (earlier?.entity.kind !== 'typedef' || !earlier.span) declareName(context, name, { kind: 'typedef', type });
  else if (!sameType(earlier.entity.type, type)) {
    context.report(
      errors.conflictingTypes(name.span, name.text, type, { type: earlier.entity.type, span: earlier.span }),
    );
  }
}

function declareGlobal(context: Context, item: Item): void {
  const { name, specifiers, initialiser } = item;
  const type = checkResourcePlace(context, item.type, 'global', name.span, name.text) ? item.type : errorType;
  const entity = context.names.find(name.text)?.entity;
  let variable = entity?.kind === 'variable' ? entity : undefined;
  if (variable) {
    if (!sameType(variable.type, type))
      return context.report(errors.conflictingTypes(name.span, name.text, type, variable));
    if (specifiers.storage !== 'extern' && (specifiers.storage === 'static') !== (variable.linkage === 'internal')) {
      context.report(errors.conflictingLinkage(name.span, name.text, variable.span));
    }
    if (!isComplete(variable.type)) variable.type = type;
  } else {
    const linkage = specifiers.storage === 'static' ? 'internal' : 'external';
    variable = staticVariable(context, name, type, linkage, item.declarator.asmLabel?.bytes ?? name.text);
    declareName(context, name, variable);
  }
  if (specifiers.storage !== 'extern' || initialiser) variable.defined = !isResource(innermost(type), 'tile');
  const earlier = context.definitions.get(variable);
  if (initialiser && earlier) return context.report(errors.redefined(name.span, name.text, earlier));
  const errorsBefore = context.errors;
  variable.initializer = initialise(context, variable, item) ?? variable.initializer;
  if (!initialiser) return;
  context.definitions.set(variable, name.span);
  checkSize(context, variable);
  if (context.errors === errorsBefore) checkIdentifiers(context, variable);
}

/** At the end of the file, a global without an initialiser becomes a definition. */
export function completeTentative(context: Context, variable: Variable): void {
  if (!variable.defined || variable.linkage === 'none' || context.definitions.has(variable)) return;
  if (checkSize(context, variable)) checkIdentifiers(context, variable);
}

function declareStatic(context: Context, item: Item): void {
  const { name, declarator } = item;
  const { body } = context;
  if (!body) return;
  const shared = body.statics.get(declarator);
  if (shared) return declareName(context, name, shared);
  if (context.errors === 0 && findPart(item.type, ({ kind }) => kind === 'error')) {
    context.report(
      errors.unsupported(
        name.span,
        "a static variable whose size depends on a replicator or a 'static const' parameter",
      ),
    );
  }
  const type = checkResourcePlace(context, item.type, 'static', name.span, name.text) ? item.type : errorType;
  const variable = staticVariable(context, name, type, 'none', `${body.symbol.name}.${name.text}.${body.statics.size}`);
  body.statics.set(declarator, variable);
  declareName(context, name, variable);
  variable.defined = true;
  variable.initializer = initialise(context, variable, item);
  checkSize(context, variable);
  if (body.symbol.linkage !== 'inline' || innermost(type).const) return;
  context.later(() =>
    body.symbol.linkage === 'inline' ? errors.inlineStatic(name.span, name.text, body.symbol.name) : undefined,
  );
}

function staticVariable(
  context: Context,
  name: syntax.Name,
  type: Type,
  linkage: Variable['linkage'],
  symbol: string,
): Variable {
  const variable: Variable = {
    ...localVariable(name, type, 'automatic'),
    storage: 'static',
    linkage,
    symbol,
    defined: false,
  };
  context.variables.push(variable);
  return variable;
}

function declareAutomatic(context: Context, item: Item): Statement {
  const { name, specifiers } = item;
  const external = specifiers.storage === 'extern';
  if (external) context.report(errors.habit(name.span, 'localExtern'));
  const allowed = !external && checkResourcePlace(context, item.type, 'automatic', name.span, name.text);
  const variable = localVariable(name, allowed ? item.type : errorType, 'automatic');
  const part = innermost(variable.type);
  if (part.kind === 'interface' && !part.definition.methods)
    context.report(errors.incomplete(name.span, `'${name.text}'`, part));
  if (variable.type.kind === 'reference') return declareReference(context, variable, item);
  declareName(context, name, variable);
  const initializer = initialise(context, variable, item);
  checkSize(context, variable);
  return { kind: 'declare', variable, initializer, span: name.span };
}

function declareReference(context: Context, variable: Variable, { name, initialiser }: Item): Statement {
  const { type, span } = variable;
  // It takes the length of what it is bound to.
  if (type.kind === 'reference' && type.target.kind === 'array' && type.target.lengthExpression) {
    variable.type = { ...type, target: { kind: 'array', element: type.target.element, length: undefined } };
  }
  let initializer: Initializer | undefined;
  if (
    !initialiser ||
    initialiser.kind === 'list' ||
    initialiser.kind === 'placed' ||
    initialiser.kind === 'designated'
  ) {
    context.report(errors.unboundReference(span, name.text));
  } else {
    const receiver = { description: `'${name.text}'`, declared: undefined };
    const value = bindReference(context, analyseExpression(context, initialiser), variable.type, receiver, false);
    // Only within one thread does the name stand for one end.
    if (hasTwoEnds(value.type) && context.region.returnMeets !== 'par')
      context.report(
        errors.unsupported(
          span,
          "a reference to channels or connections that no 'par' has dealt out",
          'use the array by its own name',
        ),
      );
    initializer = [{ offset: 0, value }];
  }
  declareName(context, name, variable);
  return { kind: 'declare', variable, initializer, span };
}

function initialise(context: Context, variable: Variable, { initialiser, on }: Item): Initializer | undefined {
  const { name, span, type } = variable;
  if (on) place(context, variable, on);
  let initializer: Initializer | undefined;
  if (initialiser) {
    const part = innermost(type);
    const sized = type.kind === 'array' && type.lengthExpression;
    if (isOwned(part) && !isNumbered(part)) context.report(errors.resource(initialiser.span, name, 'initialised'));
    else if (sized && !clears(initialiser))
      requireConstant(context, sized, 'the length of an array with an initialiser');
    else if (sized) initializer = [];
    else if (isComplete(part)) initializer = analyseInitialiser(context, variable, initialiser);
  }
  if (variable.tile !== undefined && type.kind !== 'error' && !findPart(type, isNumbered))
    context.report(errors.notPlaceable(span, name));
  const value = initializer?.[0]?.value;
  if (type.const && !type.volatile && isArithmetic(type) && (value?.kind === 'integer' || value?.kind === 'floating')) {
    context.constants.set(variable, value);
  }
  return initializer;
}

function clears(node: syntax.Initialiser): boolean {
  return (
    node.kind === 'list' && node.items.every((item) => (item.kind === 'integer' ? item.value === 0n : clears(item)))
  );
}

function checkSize(context: Context, variable: Variable): boolean {
  const { name, span, type } = variable;
  const size = sizeOf(type);
  const { largerThan = Infinity } = context.options;
  if (size > largerThan) context.report(warnings.largerThan(span, name, size, largerThan));
  if (size > limits.objectSize) context.report(errors.objectTooLarge(span, name, size));
  else if (isComplete(type) || (type.kind === 'array' && type.lengthExpression)) return true;
  else context.report(errors.incomplete(span, `'${name}'`, type));
  variable.type = errorType;
  return false;
}
