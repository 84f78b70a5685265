// Writes a type as XC does, for messages.

import type { IntegerType, ResourceType, Type } from './types';

export function describeType(type: Type): string {
  return declare(type, '');
}

/** `inner` is the part of the declarator that binds more tightly. */
function declare(type: Type, inner: string): string {
  const qualifiers = [type.const && 'const', type.volatile && 'volatile'];
  const grouped = /^[*&]/.test(inner) ? `(${inner})` : inner;
  switch (type.kind) {
    case 'array':
      return declare(type.element, `${grouped}[${type.length ?? ''}]`);
    case 'reference':
      if (type.target.kind === 'array' && !type.nullable) return declare(type.target, inner);
      return declare(type.target, `&${type.nullable ? '?' : ''}${inner}`);
    case 'pointer':
      return declare(type.target, words(['*', ...qualifiers, type.safety !== 'alias' && type.safety, inner]));
    case 'function': {
      const parameters = type.parameters.map(
        (parameter, index) => (type.staticParameters?.includes(index) ? 'static ' : '') + describeType(parameter),
      );
      if (type.variadic) parameters.push('...');
      const declarator = `${grouped}(${parameters.join(', ') || 'void'})`;
      if (type.form !== 'plain') return `${type.form} ${declarator}`;
      if (type.results.length > 1) return declare({ kind: 'list', items: type.results }, declarator);
      return declare(type.results[0] ?? { kind: 'void' }, declarator);
    }
    default:
      return words([...qualifiers, specifiers(type)]) + (inner === '' || inner[0] === '[' ? inner : ` ${inner}`);
  }
}

function specifiers(type: Type): string {
  switch (type.kind) {
    case 'integer':
      return integer(type);
    case 'floating':
      return type.rank;
    case 'record':
      return `${type.definition.keyword} ${type.definition.tag ?? '{...}'}`;
    case 'resource':
      return resource(type);
    case 'interface':
      return words([type.end !== 'connection' && type.end, 'interface', type.definition.tag, type.nullable && '?']);
    case 'list':
      return `{${type.items.map(describeType).join(', ')}}`;
    default:
      return type.kind;
  }
}

function integer({ rank, signed, plain, enumeration }: IntegerType): string {
  if (enumeration) return `enum ${enumeration.tag ?? '{...}'}`;
  if (rank === 'bool') return '_Bool';
  if (plain) return 'char';
  if (signed) return rank === 'char' ? 'signed char' : rank;
  return rank === 'int' ? 'unsigned' : `unsigned ${rank}`;
}

function resource(type: ResourceType): string {
  return words([
    type.unsafe && 'unsafe',
    type.direction,
    type.buffered && 'buffered',
    type.streaming && 'streaming',
    (type.resource === 'tile' ? 'tileref' : type.resource) + (type.transferWidth ? `:${type.transferWidth}` : ''),
    type.nullable && '?',
  ]);
}

function words(parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
