// The type strings of ABI 17.2, by which the linker compares declarations across files.
//
// For types that C has too they are what clang emits. The ABI predates the rest, for which we add: the qualifiers `s`
// (streaming) and `k` (a `static const` parameter); `qr`, `qa` and `qm` (safe pointers); `a(#1:si)` (an array sized by
// parameter 1); `cr` (tile); and `in`, `ic` and `is` (an interface's connection, client end and server end).

import { unqualified } from './type-relations';
import { innermost, type ArrayType, type FunctionType, type Type } from './types';

const integers = { char: 'c', short: 's', int: 'i', long: 'l', 'long long': 'll' };
const floats = { float: 'ft', double: 'd', 'long double': 'ld' };
const resources = { chan: 'ch', chanend: 'chd', port: 'p', timer: 't', clock: 'ck', tile: 'cr' };
const pointers = { unsafe: 'p', restrict: 'qr', alias: 'qa', movable: 'qm' };
const forms = { plain: 'f', transaction: 'ft', select: 'fs' };
const ends = { connection: 'in', client: 'ic', server: 'is' };

/** Types can nest so that their strings double at each level. Past this many members, the rest count as incomplete. */
const MEMBER_LIMIT = 20_000;

interface Open {
  /** The definitions being encoded; one that is met again is written as incomplete. */
  readonly definitions: Set<object>;
  members: number;
}

export function typeString(type: Type): string {
  const open: Open = { definitions: new Set(), members: 0 };
  return type.kind === 'array' ? array(type, '*', open) : encode(type, open);
}

function members(definition: object, parts: readonly { name: string; type: Type }[] | undefined, open: Open): string[] {
  if (!parts || open.definitions.has(definition) || open.members > MEMBER_LIMIT) return [];
  open.members += parts.length;
  open.definitions.add(definition);
  const encoded = parts.map(({ name, type }) => `m(${name}){${encode(type, open)}}`);
  open.definitions.delete(definition);
  return encoded;
}

function encode(type: Type, open: Open): string {
  return type.kind === 'array' ? array(type, '', open) : qualifiers(type) + bare(type, open);
}

function qualifiers(type: Type): string {
  const resource = type.kind === 'resource' ? type : undefined;
  const letters =
    (resource?.buffered ? 'b' : '') +
    (type.const ? 'c' : '') +
    (resource?.direction === 'in' ? 'i' : '') +
    ('nullable' in type && type.nullable ? 'n' : '') +
    (resource?.direction === 'out' ? 'o' : '') +
    (resource?.streaming ? 's' : '') +
    (type.volatile ? 'v' : '') +
    (resource?.direction === 'void' ? 'w' : '');
  return letters && `${letters}:`;
}

function lengthOf({ length, lengthParameter }: ArrayType, unknown: string): number | string {
  return length ?? (lengthParameter === undefined ? unknown : `#${lengthParameter}`);
}

// The element's qualifiers follow the outermost length.
function array(type: ArrayType, unknown: string, open: Open): string {
  return `a(${lengthOf(type, unknown)}:${qualifiers(innermost(type))}${bare(type.element, open)})`;
}

function bare(type: Type, open: Open): string {
  switch (type.kind) {
    case 'integer': {
      if (type.rank === 'bool') return 'b';
      if (!type.enumeration) return (type.signed ? 's' : 'u') + integers[type.rank];
      const values = type.enumeration.members.map(({ name, value }) => `m(${name}){${value}}`);
      return `e(${type.enumeration.tag ?? ''}){${values.sort().join()}}`;
    }
    case 'floating':
      return floats[type.rank];
    case 'array':
      return `a(${lengthOf(type, '')}:${bare(type.element, open)})`;
    case 'record': {
      const { definition } = type;
      const encoded = members(definition, definition.layout?.members, open);
      if (definition.keyword === 'union') encoded.sort(namedFirst);
      return `${definition.keyword[0]}(${definition.tag ?? ''}){${encoded.join()}}`;
    }
    case 'reference':
      return `&(${encode(type.target, open)})`;
    case 'pointer':
      return `${pointers[type.safety]}(${encode(type.target, open)})`;
    case 'resource':
      return resources[type.resource] + (type.transferWidth ? `:${type.transferWidth}` : '');
    case 'function':
      return signature(type, open);
    case 'interface': {
      const { definition } = type;
      const encoded = members(definition, definition.methods, open);
      return `${ends[type.end]}(${definition.tag ?? ''}){${encoded.join()}}`;
    }
    case 'void':
    case 'null':
    case 'error':
    case 'list':
      return '0';
  }
}

function signature(type: FunctionType, open: Open): string {
  const results = type.results.map((result) => encode(result, open));
  const parameters = type.parameters.map(
    (parameter, index) => (type.staticParameters?.includes(index) ? 'k:' : '') + encode(unqualified(parameter), open),
  );
  if (type.variadic) parameters.push('va');
  return `${forms[type.form]}{${results.join() || '0'}}(${parameters.join() || '0'})`;
}

function namedFirst(a: string, b: string): number {
  return Number(a.startsWith('m()')) - Number(b.startsWith('m()')) || (a < b ? -1 : Number(a > b));
}
