// Function declarations and definitions (A.7.3, A.9.1), and their linkage (A.10.2).

import { workingOn } from '../../source/diagnostic';
import type * as syntax from '../../syntax/ast';
import type { Body, Context } from '../context';
import { endsInJump, reachesEnd } from '../flow';
import { declarationErrors as errors } from '../messages/declarations';
import { statementErrors } from '../messages/statements';
import { warnings } from '../messages/warnings';
import { declareName, givesWay, inScope } from '../names';
import { checkPlacingDeclarations, findPlacingPar } from '../statements/placement';
import { analyseSelect } from '../statements/select';
import { analyseItems } from '../statements/statements';
import { checkTaskShape } from '../statements/tasks';
import { checkTransactionFunction } from '../statements/transactions';
import type { FunctionSymbol, Statement } from '../tree';
import { isChannel, isComplete, isResource, referent, sameType } from '../type-relations';
import { innermost, intType, type FunctionType, type InterfaceType, type Type } from '../types';
import { readAttributes } from './attributes';
import { analyseDeclarator } from './declarators';
import { extensionName } from './interfaces';
import { declareParameters, type Parameter } from './parameters';
import { analyseSpecifiers, forbidWords, type Specifiers } from './specifiers';

/** What every copy of a function is made from, and shares. */
interface Source {
  readonly node: syntax.FunctionDefinition;
  readonly parameters: readonly Parameter[];
  readonly statics: Body['statics'];
}

const functionAttributes = ['combinable', 'distributable', 'always_inline', 'noinline', 'noreturn'];

/** Gives a symbol even after an error, though not one that is in scope. */
export function declareFunction(
  context: Context,
  specifiers: Specifiers,
  declarator: syntax.Declarator,
  written: syntax.Name,
  declared: FunctionType,
  extended: InterfaceType | undefined,
): FunctionSymbol {
  const { span } = written;
  const name = extended ? { text: extensionName(extended.definition, written.text), span } : written;
  const type = withForm(context, specifiers, written, declared);
  const { storage, words } = specifiers;
  const inline = words.has('inline');
  if (extended && !(type.parameters[0] && sameType(type.parameters[0], extended)))
    context.report(errors.extensionItem(span, extended));
  const fresh: FunctionSymbol = {
    kind: 'function',
    name: declarator.asmLabel?.bytes ?? name.text,
    span,
    type,
    linkage: storage === 'static' ? 'internal' : inline && storage !== 'extern' ? 'inline' : 'external',
    inlining: 'default',
    selectHandler: false,
    service: false,
    task: 'plain',
    stackWords: undefined,
    definition: undefined,
  };
  const symbol = merge(context, name, fresh);
  const attributes = readAttributes(context, [...specifiers.attributes, ...declarator.attributes], functionAttributes);
  if (attributes.includes('noinline')) symbol.inlining = 'never';
  else if (attributes.includes('always_inline') || (inline && span.file.system)) symbol.inlining = 'always';
  else if (inline && symbol.inlining === 'default') symbol.inlining = 'hint';
  if (attributes.includes('distributable')) symbol.task = 'distributable';
  else if (attributes.includes('combinable') && symbol.task === 'plain') symbol.task = 'combinable';
  if (attributes.includes('noreturn')) context.neverReturns.set(symbol, true);
  if (specifiers.unsafe && symbol === fresh && !span.file.system) context.unsafeFunctions.add(symbol);
  symbol.stackWords = context.take('stackFunction') ?? symbol.stackWords;
  if (context.take('selectHandler')) {
    symbol.selectHandler = true;
    if (type.results.length > 0 || !isSelectable(type.parameters[0]))
      context.report(errors.invalidType(span, 'handler'));
  }
  if (storage === 'service') {
    symbol.service = true;
    if (!type.parameters.every((parameter) => isChannel(parameter)))
      context.report(errors.invalidType(span, 'serviceParameter'));
  }
  if (symbol.task !== 'plain' && type.results.length > 0 && attributes.includes(symbol.task)) {
    context.report(statementErrors.task(span, name.text, symbol.task, 'result'));
  }
  return symbol;
}

function isSelectable(type: Type | undefined): boolean {
  return (
    type !== undefined &&
    (type.kind === 'error' || isChannel(type) || isResource(type, 'port') || isResource(type, 'timer'))
  );
}

function withForm(context: Context, specifiers: Specifiers, { span }: syntax.Name, type: FunctionType): FunctionType {
  const { words, implicit } = specifiers;
  forbidWords(context, specifiers, ['slave'], 'outside an interface');
  const form = words.has('select') ? 'select' : words.has('transaction') ? 'transaction' : 'plain';
  if (form === 'plain') {
    if (implicit && words.has('service')) return { ...type, results: [] };
    if (implicit) context.report(warnings.implicitInt(span));
    return type;
  }
  if (form === 'select') forbidWords(context, specifiers, ['transaction'], "with 'select'");
  if (!implicit && type.results.length > 0) context.report(errors.invalidType(span, 'formResult'));
  const channels = type.parameters.filter((parameter) => isChannel(innermost(referent(parameter))));
  if (form === 'transaction') {
    const [channel] = channels;
    if (channels.length !== 1 || channel.kind !== 'resource')
      context.report(statementErrors.transaction(span, 'parameters'));
    else if (channel.streaming) context.report(statementErrors.transaction(span, 'streaming'));
  }
  return { ...type, form, results: [] };
}

function repeats(earlier: FunctionSymbol, fresh: FunctionSymbol): boolean {
  return fresh.linkage !== 'internal' && sameType(earlier.type, fresh.type);
}

function merge(context: Context, name: syntax.Name, fresh: FunctionSymbol): FunctionSymbol {
  const earlier = context.names.find(name.text)?.entity;
  if (earlier?.kind !== 'function' || (givesWay(context, earlier, name.span) && !repeats(earlier, fresh))) {
    declareName(context, name, fresh);
    context.functions.push(fresh);
    return fresh;
  }
  if (!sameType(earlier.type, fresh.type)) {
    context.report(errors.conflictingTypes(name.span, name.text, fresh.type, earlier));
    return fresh;
  }
  if (fresh.linkage === 'internal' && earlier.linkage !== 'internal') {
    context.report(errors.conflictingLinkage(name.span, name.text, earlier.span));
  }
  if (earlier.linkage === 'inline' && fresh.linkage === 'external') earlier.linkage = 'external';
  return earlier;
}

export function analyseFunction(context: Context, node: syntax.FunctionDefinition, extended?: InterfaceType): void {
  const specifiers = analyseSpecifiers(context, node.specifiers);
  forbidWords(context, specifiers, ['auto', 'register', 'typedef'], 'on a function definition');
  const { type, parameters } = analyseDeclarator(context, specifiers.type, node.declarator, 'global');
  const { name } = node.declarator;
  const checked = !context.take('unsafeArrays');
  if (type.kind !== 'function' || !parameters || !name) {
    if (type.kind !== 'error') context.report(errors.invalidType(node.declarator.span, 'notFunction'));
    return;
  }
  const symbol = declareFunction(context, specifiers, node.declarator, name, type, extended);
  const earlier = context.definitions.get(symbol);
  if (earlier && givesWay(context, symbol, name.span)) {
    context.postponed.delete(symbol);
    symbol.inlining = 'default';
  } else if (earlier) context.report(errors.redefined(name.span, name.text, earlier));
  context.definitions.set(symbol, name.span);
  checkHeading(context, symbol, specifiers, name);
  const { externC, unsafe } = context.region;
  const region = { externC, checked, unsafe: unsafe || externC || specifiers.unsafe !== undefined };
  const source: Source = { node, parameters, statics: new Map() };
  const define = (copy: FunctionSymbol, values: readonly (bigint | undefined)[]): void =>
    workingOn(name.span, () =>
      context.within({ ...region, replicated: copy !== symbol }, () => analyseBody(context, copy, source, values)),
    );
  if (symbol.type.staticParameters) context.generics.set(symbol, { need: undefined, define });
  if (name.span.file.system && specifiers.words.has('inline')) context.postponed.set(symbol, () => define(symbol, []));
  else define(symbol, []);
}

function checkHeading(
  context: Context,
  symbol: FunctionSymbol,
  specifiers: Specifiers,
  { text, span }: syntax.Name,
): void {
  const { type } = symbol;
  if (symbol.service) context.report(errors.invalidType(span, 'serviceBody'));
  if (specifiers.implicit && type.form === 'plain') context.report(warnings.defaultResult(span, text));
  for (const result of type.results)
    if (!isComplete(result)) context.report(errors.incomplete(span, `the result of '${text}'`, result));
  if (symbol.name !== 'main') return;
  const usual = type.parameters.length === 0 && type.results.length === 1 && sameType(type.results[0], intType);
  if (!usual || symbol.linkage !== 'external') context.report(warnings.main(span));
}

/** `values` are those of the `static const` parameters, in a copy made for them. */
function analyseBody(
  context: Context,
  symbol: FunctionSymbol,
  { node, parameters: declared, statics }: Source,
  values: readonly (bigint | undefined)[],
): void {
  const { body: block, span } = node;
  context.body = {
    symbol,
    placingPar: symbol.name === 'main' && block.kind === 'block' ? findPlacingPar(block) : undefined,
    indices: new Map(),
    statics,
    inputNames: new Set(),
    placed: false,
    copies: 0,
    groups: 0,
  };
  context.explained.clear();
  const errorsBefore = context.errors;
  const definition = inScope(context, () => {
    const parameters = declareParameters(context, declared, 'parameter');
    symbol.type.staticParameters?.forEach((position, index) => {
      const [variable, value] = [parameters[position], values[index]];
      if (value !== undefined) context.constants.set(variable, { kind: 'integer', value, type: variable.type, span });
    });
    const body: Statement = context.within({ transaction: symbol.type.form === 'transaction' }, () =>
      block.kind === 'select'
        ? analyseSelect(context, block, true)
        : { kind: 'block', body: analyseItems(context, block.items), span: block.span },
    );
    return { parameters, body, span };
  });
  symbol.definition = definition;
  if (context.body.placed) checkPlacingDeclarations(context, definition.body);
  if (symbol.type.form === 'transaction') checkTransactionFunction(context, definition);
  if (context.errors === errorsBefore && !context.generics.get(symbol)?.need) {
    checkTaskShape(context, symbol, definition, context.definitions.get(symbol) ?? span);
    if (
      symbol.type.results.length > 0 &&
      symbol.name !== 'main' &&
      block.kind === 'block' &&
      !endsInJump([definition.body])
    ) {
      context.later(() =>
        reachesEnd(context, [definition.body]) ? warnings.missingReturn(block.closingBrace, symbol.name) : undefined,
      );
    }
  }
  context.body = undefined;
  // Only these pragmas reach past the end of a function.
  const { selectHandler, stackFunction, stackCalls } = context.pending;
  context.pending = { selectHandler, stackFunction, stackCalls };
}
