// Reads the specifiers of a declaration (A.7.1, A.7.2), which may come in any order, into a type and a storage class.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { analyseUnevaluated, constantInteger } from '../expressions/expressions';
import { declarationErrors as errors } from '../messages/declarations';
import { expressionErrors } from '../messages/expressions';
import { qualified } from '../type-relations';
import { charType, errorType, intType, unsignedType, voidType, type ResourceType, type Type } from '../types';
import { analyseTypeName } from './declarators';
import { analyseInterface } from './interfaces';
import { analyseEnumeration, analyseRecord } from './tags';

type Keyword = syntax.KeywordSpecifier['keyword'];
type Words = Map<Keyword, Span>;

export interface Specifiers {
  /** A `list` for a function with several results. */
  readonly type: Type;
  readonly storage: syntax.StorageKeyword | undefined;
  /** The keywords that qualify the type or the declaration, and where they stand. */
  readonly words: ReadonlyMap<Keyword, Span>;
  readonly attributes: readonly syntax.Attribute[];
  /** No type was written, so it is `int`. */
  readonly implicit: boolean;
  /** An `unsafe` that is not part of the type, and so marks a function. */
  readonly unsafe: Span | undefined;
}

const storageWords = new Set<string>(['auto', 'register', 'static', 'extern', 'typedef', 'service']);

/** For each word that names a type, the others that may go with it. */
const companions: Partial<Record<string, readonly string[]>> = {
  void: ['port', 'timer', 'typedefName'],
  char: ['signed', 'unsigned'],
  short: ['signed', 'unsigned', 'int'],
  int: ['signed', 'unsigned', 'short', 'long'],
  long: ['signed', 'unsigned', 'int', 'long', 'double'],
  signed: ['char', 'short', 'int', 'long'],
  unsigned: ['char', 'short', 'int', 'long'],
  float: [],
  double: ['long'],
  _Bool: [],
  chan: [],
  chanend: [],
  core: [],
  timer: ['void'],
  port: ['void'],
  typedefName: ['void'],
};

const transferWidths = [1n, 4n, 8n, 16n, 32n];

/** `alone` is for `struct s;`, which declares a new tag even if an outer scope has one. */
export function analyseSpecifiers(context: Context, nodes: readonly syntax.Specifier[], alone = false): Specifiers {
  const words: Words = new Map();
  const attributes: syntax.Attribute[] = [];
  const typeWords: string[] = [];
  let storage: syntax.StorageKeyword | undefined;
  let named: Type | undefined;
  for (const node of nodes) {
    if (node.kind === 'attribute') {
      attributes.push(node);
      continue;
    }
    const word = node.kind === 'keyword' ? node.keyword : node.kind;
    if (node.kind === 'keyword') {
      const namesType = companions[word] !== undefined;
      if (!namesType || word === 'void') words.set(node.keyword, node.span);
      if (isStorage(word)) storage = chooseStorage(context, storage, word, node.span);
      if (!namesType) continue;
    }
    const clash = findClash(typeWords, word);
    if (clash) context.report(errors.specifierClash(node.span, spelling(word, nodes), spelling(clash, nodes)));
    if (clash || named === errorType) named = errorType;
    else if (node.kind !== 'keyword') named = namedType(context, node, alone);
    typeWords.push(word);
  }
  const base = refine(context, named ?? keywordType(typeWords), words);
  const type = qualified(base, { const: words.has('const'), volatile: words.has('volatile') });
  const unsafe = base.kind === 'resource' ? undefined : words.get('unsafe');
  return { type, storage, words, attributes, implicit: typeWords.length === 0, unsafe };
}

/** Reports those of `forbidden` that were written. */
export function forbidWords(
  context: Context,
  specifiers: Specifiers,
  forbidden: readonly Keyword[],
  place: string,
): void {
  specifiers.words.forEach((span, word) => {
    if (forbidden.includes(word)) context.report(errors.specifierPlace(span, word, place));
  });
}

function isStorage(word: string): word is syntax.StorageKeyword {
  return storageWords.has(word);
}

function chooseStorage(
  context: Context,
  earlier: syntax.StorageKeyword | undefined,
  word: syntax.StorageKeyword,
  span: Span,
): syntax.StorageKeyword {
  if (!earlier) return word;
  if ([earlier, word].includes('service') && [earlier, word].includes('extern')) return 'service';
  context.report(errors.specifierClash(span, word, earlier));
  return earlier;
}

function findClash(earlier: readonly string[], word: string): string | undefined {
  if (earlier.length === 0) return undefined;
  const clash = earlier.find((other) => !companions[word]?.includes(other));
  const longs = earlier.filter((other) => other === 'long').length + Number(word === 'long');
  const double = word === 'double' || earlier.includes('double');
  return clash ?? (longs > (double ? 1 : 2) ? 'long' : undefined);
}

function spelling(word: string, nodes: readonly syntax.Specifier[]): string {
  if (word === 'results') return '{...}';
  return word === 'typedefName' ? (nodes.find((node) => node.kind === word)?.name ?? word) : word;
}

function namedType(
  context: Context,
  node: Exclude<syntax.Specifier, syntax.KeywordSpecifier | syntax.Attribute>,
  alone: boolean,
): Type {
  switch (node.kind) {
    case 'typedefName': {
      const entity = context.names.find(node.name)?.entity;
      if (entity?.kind === 'typedef') return entity.type;
      return context.fail(expressionErrors.undeclared(node.span, node.name, false, []), node.span).type;
    }
    case 'port': {
      if (!node.width) return { kind: 'resource', resource: 'port' };
      const width = constantInteger(context, node.width, 'the width of a port');
      if (width === undefined) return errorType;
      if (transferWidths.includes(width)) return { kind: 'resource', resource: 'port', transferWidth: Number(width) };
      return context.fail(errors.transferWidth(node.span, width), node.span).type;
    }
    case 'struct':
    case 'union':
      return analyseRecord(context, node, alone);
    case 'enum':
      return analyseEnumeration(context, node);
    case 'interface':
      return analyseInterface(context, node);
    case 'results':
      return { kind: 'list', items: node.types.map((type) => analyseTypeName(context, type, 'result')) };
    case 'typeof':
      if (node.operand.kind === 'typeName') return analyseTypeName(context, node.operand);
      return analyseUnevaluated(context, node.operand).type;
  }
}

function keywordType(words: readonly string[]): Type {
  const signed = !words.includes('unsigned');
  if (words.includes('char')) {
    return words.length === 1 ? charType : { kind: 'integer', rank: 'char', signed };
  }
  if (words.includes('short')) return { kind: 'integer', rank: 'short', signed };
  if (words.includes('double')) return { kind: 'floating', rank: words.includes('long') ? 'long double' : 'double' };
  if (words.includes('long')) {
    const twice = words.indexOf('long') !== words.lastIndexOf('long');
    return { kind: 'integer', rank: twice ? 'long long' : 'long', signed };
  }
  if (words.includes('int') || !signed) return signed ? intType : unsignedType;
  if (words.includes('float')) return { kind: 'floating', rank: 'float' };
  if (words.includes('_Bool')) return { kind: 'integer', rank: 'bool', signed: false };
  if (words.includes('core')) return { kind: 'resource', resource: 'tile' };
  for (const resource of ['chan', 'chanend', 'timer'] as const) {
    if (words.includes(resource)) return { kind: 'resource', resource };
  }
  return words.includes('void') ? voidType : intType;
}

/** Applies the words that qualify only resources and interfaces. */
function refine(context: Context, base: Type, words: Words): Type {
  let type = base;
  if (words.size === 0) return type;
  for (const [word, span] of words) {
    if (type.kind === 'error') break;
    const kind = type.kind === 'resource' ? type.resource : type.kind;
    const needs = (what: string): Type => context.fail(errors.specifierNeeds(span, word, what), span).type;
    switch (word) {
      case 'void':
        if (kind === 'void') break;
        if (type.kind !== 'resource' || (kind !== 'port' && kind !== 'timer')) type = needs('ports and timers');
        else type = directed(context, type, word, span);
        break;
      case 'in':
      case 'out':
        type = type.kind === 'resource' && kind === 'port' ? directed(context, type, word, span) : needs('ports');
        break;
      case 'buffered':
        type = type.kind === 'resource' && kind === 'port' ? { ...type, buffered: true } : needs('ports');
        break;
      case 'streaming':
        type = type.kind === 'resource' && kind.startsWith('chan') ? { ...type, streaming: true } : needs('channels');
        break;
      case 'client':
      case 'server':
        if (type.kind !== 'interface') type = needs('interfaces');
        else if (type.end === 'connection' || type.end === word) type = { ...type, end: word };
        else context.report(errors.specifierClash(span, word, type.end));
        break;
      case 'unsafe':
        if (type.kind === 'resource') type = { ...type, unsafe: true };
        else if (kind === 'interface') type = context.fail(errors.unsupported(span, 'an unsafe interface'), span).type;
        break;
    }
  }
  return type;
}

function directed(context: Context, type: ResourceType, direction: 'in' | 'out' | 'void', span: Span): Type {
  if (!type.direction || type.direction === direction) return { ...type, direction };
  return context.fail(errors.specifierClash(span, direction, type.direction), span).type;
}
