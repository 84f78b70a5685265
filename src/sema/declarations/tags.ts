// Structures, unions and enumerations (A.7.4, A.7.5), and their layout (ABI 3).

import { suggestion } from '../../source/nearest';
import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { constantInteger } from '../expressions/expressions';
import { limits } from '../limits';
import { declarationErrors as errors } from '../messages/declarations';
import { warnings } from '../messages/warnings';
import { declareName } from '../names';
import { findPart, isComplete, isSafePointer } from '../type-relations';
import { alignmentOf, errorType, intType, sizeOf, unsignedType } from '../types';
import type { Member, RecordDefinition, Type } from '../types';
import { readAttributes } from './attributes';
import { analyseDeclarator, forbidFunctionWords } from './declarators';
import { checkResourcePlace } from './resources';
import { analyseSpecifiers, forbidWords } from './specifiers';

type Field = Omit<Member, 'offset'>;

/** The type that a tag already names. A definition looks only in the innermost scope. */
export function findTag(
  context: Context,
  keyword: string,
  tag: syntax.Name | undefined,
  here: boolean,
): Type | undefined {
  const binding = tag && (here ? context.tags.findHere(tag.text) : context.tags.find(tag.text));
  if (!binding) return undefined;
  const type = binding.entity;
  if (keyword === (type.kind === 'record' ? type.definition.keyword : type.kind === 'integer' ? 'enum' : type.kind))
    return type;
  context.report(errors.wrongTag(tag.span, keyword, tag.text, type, binding.span));
  return errorType;
}

export function reportRedefinedTag(context: Context, keyword: string, tag: syntax.Name): void {
  context.report(errors.redefined(tag.span, `${keyword} ${tag.text}`, context.tags.find(tag.text)?.span));
}

export function analyseRecord(context: Context, node: syntax.RecordSpecifier, alone: boolean): Type {
  const { kind: keyword, tag, members } = node;
  let type = findTag(context, keyword, tag, alone || members !== undefined);
  if (!type) {
    type = { kind: 'record', definition: { keyword, tag: tag?.text, layout: undefined } };
    if (tag) context.tags.bind(tag.text, type, tag.span);
  }
  if (!members || type.kind !== 'record') return type;
  const fields = members.flatMap((member) => analyseMember(context, member, keyword));
  if (members.length === 0) context.report(errors.invalidType(node.span, 'emptyRecord'));
  checkDistinct(context, fields, new Map());
  if (type.definition.layout && tag) reportRedefinedTag(context, keyword, tag);
  else type.definition.layout = layOut(context, node, fields);
  return type;
}

function analyseMember(context: Context, node: syntax.Declaration, keyword: 'struct' | 'union'): Field[] {
  const specifiers = analyseSpecifiers(context, node.specifiers);
  if (specifiers.storage) forbidWords(context, specifiers, [specifiers.storage], 'on a member');
  forbidFunctionWords(context, specifiers);
  readAttributes(context, specifiers.attributes);
  if (node.on) context.report(errors.specifierPlace(node.on.span, 'on', 'on a member'));
  if (node.declarators.length === 0) {
    const { type } = specifiers;
    const anonymous = node.specifiers.some((part) => (part.kind === 'struct' || part.kind === 'union') && !part.tag);
    if (anonymous && checkResourcePlace(context, type, keyword, node.span, undefined))
      return [{ name: '', type, span: node.span }];
    return [];
  }
  return node.declarators.flatMap(({ declarator, initialiser }) => {
    if (initialiser) context.report(errors.noInitialiser(initialiser.span, 'a member'));
    readAttributes(context, declarator.attributes);
    let { type } = analyseDeclarator(context, specifiers.type, declarator, 'member');
    if (!declarator.name) return [];
    const { text: name, span } = declarator.name;
    // C's flexible array member takes no room.
    const flexible = context.region.externC && type.kind === 'array';
    if (!isComplete(type) && !flexible)
      type = context.fail(errors.incomplete(span, `the member '${name}'`, type), span).type;
    if (keyword === 'union' && findPart(type, isSafePointer))
      context.report(errors.invalidType(span, 'pointerInUnion'));
    return { name, type: checkResourcePlace(context, type, keyword, span, name) ? type : errorType, span };
  });
}

function checkDistinct(context: Context, fields: readonly Field[], seen: Map<string, Field>): void {
  for (const field of fields) {
    const earlier = seen.get(field.name);
    if (earlier) context.report(errors.redeclared(field.span, field.name, earlier.span));
    else if (field.name) seen.set(field.name, field);
    else if (field.type.kind === 'record') checkDistinct(context, field.type.definition.layout?.members ?? [], seen);
  }
}

function layOut(context: Context, node: syntax.RecordSpecifier, fields: readonly Field[]): RecordDefinition['layout'] {
  let end = 0;
  let alignment = 1;
  const members = fields.map(({ name, type, span }): Member => {
    const offset = node.kind === 'union' ? 0 : roundUp(end, alignmentOf(type));
    if (offset > end) context.report(warnings.padded(span, offset - end, name));
    end = Math.max(end, offset + sizeOf(type));
    alignment = Math.max(alignment, alignmentOf(type));
    return { name, type, offset, span };
  });
  const size = roundUp(end, alignment);
  if (size > end) context.report(warnings.padded(node.tag?.span ?? node.span, size - end, undefined));
  if (size <= limits.typeSize) return { members, size, alignment };
  context.report(errors.typeTooLarge(node.span));
  return { members, size: alignment, alignment };
}

function roundUp(size: number, alignment: number): number {
  return Math.ceil(size / alignment) * alignment;
}

export function analyseEnumeration(context: Context, { tag, enumerators }: syntax.EnumSpecifier): Type {
  const earlier = findTag(context, 'enum', tag, enumerators !== undefined);
  if (!enumerators) {
    if (earlier || !tag) return earlier ?? errorType;
    const help = suggestion(tag.text, context.tags.names());
    return context.fail(errors.undefinedTag(tag.span, 'enum', tag.text, help), tag.span).type;
  }
  if (tag && earlier && earlier !== errorType) reportRedefinedTag(context, 'enum', tag);
  let next = 0n;
  const members = enumerators.map(({ name, value: node }) => {
    let value = (node && constantInteger(context, node, 'the value of an enumerator')) ?? next;
    if (value < -(2n ** 31n) || value >= 2n ** 32n) {
      context.report(errors.enumeratorRange(name.span, name.text));
      value = 0n;
    }
    declareName(context, name, { kind: 'constant', type: value < 2n ** 31n ? intType : unsignedType, value });
    next = value + 1n;
    return { name: name.text, value: Number(value) };
  });
  const base = members.some(({ value }) => value >= 2 ** 31) ? unsignedType : intType;
  const type: Type = { ...base, enumeration: { tag: tag?.text, members } };
  if (tag) context.tags.bind(tag.text, type, tag.span);
  return type;
}
