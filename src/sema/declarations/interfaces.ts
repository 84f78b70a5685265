// Interface types: the functions that a client may call, and the notifications that a server may raise.

import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { declarationErrors as errors } from '../messages/declarations';
import { findPart, isAliasPointer, isOwned, referent } from '../type-relations';
import type { FunctionType, InterfaceDefinition, Method, Type } from '../types';
import { readAttributes } from './attributes';
import { analyseDeclarator } from './declarators';
import { analyseSpecifiers, forbidWords } from './specifiers';
import { findTag, reportRedefinedTag } from './tags';

const methodAttributes = ['notification', 'clears_notification', 'guarded'];

export function analyseInterface(context: Context, { tag, members }: syntax.InterfaceSpecifier): Type {
  let type = findTag(context, 'interface', tag, members !== undefined);
  if (!type) {
    type = { kind: 'interface', definition: { tag: tag?.text, methods: undefined }, end: 'connection' };
    if (tag) context.tags.bind(tag.text, type, tag.span);
  }
  if (!members || type.kind !== 'interface') return type;
  const methods: Method[] = [];
  for (const member of members) addMethods(context, member, methods);
  if (type.definition.methods && tag) reportRedefinedTag(context, 'interface', tag);
  else type.definition.methods = methods;
  return type;
}

/** An extension is an ordinary function, under a name that no other can have. */
export function extensionName({ tag }: InterfaceDefinition, name: string): string {
  return `${tag ?? 'interface'}.${name}`;
}

function addMethods(context: Context, node: syntax.Declaration, methods: Method[]): void {
  const specifiers = analyseSpecifiers(context, node.specifiers);
  forbidWords(
    context,
    specifiers,
    [specifiers.storage ?? 'static', 'inline', 'select', 'transaction'],
    'in an interface',
  );
  for (const { declarator, initialiser } of node.declarators) {
    const { type } = analyseDeclarator(context, specifiers.type, declarator, 'global');
    if (type.kind !== 'function' || !declarator.name || initialiser) {
      if (type.kind !== 'error') context.report(errors.interfaceMember(declarator.span));
      continue;
    }
    const { text: name, span } = declarator.name;
    const attributes = readAttributes(context, [...specifiers.attributes, ...declarator.attributes], methodAttributes);
    const slave = specifiers.words.has('slave');
    const notification = attributes.includes('notification');
    const bare = type.parameters.length + type.results.length === 0;
    if (slave !== notification || (notification && !bare)) context.report(errors.notificationShape(span, name));
    const forbidden = forbiddenPart(type);
    if (forbidden) context.report(errors.methodParameter(span, name, forbidden));
    const earlier = methods.find((method) => method.name === name);
    if (earlier) context.report(errors.redeclared(span, name, earlier.span));
    methods.push({
      name,
      index: methods.length,
      type,
      notification: notification || slave,
      clearsNotification: attributes.includes('clears_notification'),
      span,
    });
  }
}

function forbiddenPart(type: FunctionType): string | undefined {
  if (type.variadic) return "'...'";
  if (type.staticParameters) return "a 'static const' parameter";
  if (type.parameters.some((parameter) => findPart(referent(parameter), isOwned))) {
    return 'a resource as a parameter; pass a movable pointer to it';
  }

  if ([...type.parameters, ...type.results].some((part) => findPart(referent(part), isAliasPointer))) {
    return 'an alias pointer, which cannot pass between tasks';
  }
  return undefined;
}
