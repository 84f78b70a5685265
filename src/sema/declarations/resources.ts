// Where resources may be declared (A.7.2, A.7.4, A.7.7), and the identifiers of ports and clocks (tools guide 40).

import type { Span } from '../../source/span';
import type { Context } from '../context';
import { declarationErrors as errors, type ResourceRule } from '../messages/declarations';
import { warnings } from '../messages/warnings';
import type { Expression, Variable } from '../tree';
import { findPart, isNumbered, isOwned, referent } from '../type-relations';
import { innermost, sizeOf, type ResourceType, type Type } from '../types';

type Home = 'global' | 'static' | 'automatic' | 'parameter' | 'struct' | 'union';

const PORT_TYPE = 0;
const CLOCK_TYPE = 6;
const REFERENCE_CLOCK = 1;
const pinCounts = [1, 4, 8, 16, 32];

/** Whether an object of this type may live in `home`; reports if not. */
export function checkResourcePlace(
  context: Context,
  type: Type,
  home: Home,
  span: Span,
  name: string | undefined,
): boolean {
  const rule = brokenRule(type, home);
  if (rule) context.report(errors.resource(span, name, rule));
  const part = innermost(referent(type));
  if (part.kind === 'resource' && part.buffered && !part.direction && name) {
    context.report(warnings.bidirectionalBuffered(span, name));
  }
  return !rule;
}

function brokenRule(type: Type, home: Home): ResourceRule | undefined {
  if (type.kind === 'reference' && home !== 'parameter') return undefined;
  const part = innermost(referent(type));
  if (part.kind === 'record') {
    if (home === 'global' || home === 'struct' || type.kind === 'reference' || !findPart(part, isOwned))
      return undefined;
    return home === 'parameter' ? 'byValue' : home === 'union' ? 'union' : 'localRecord';
  }
  if (!isOwned(part)) return undefined;
  if (home === 'union') return 'union';
  const kind = part.kind === 'resource' ? part.resource : part.kind === 'interface' ? part.end : undefined;
  if (kind === 'timer') return undefined;
  if (kind === 'port' || kind === 'clock')
    return home === 'automatic' || home === 'static' ? 'localNumbered' : undefined;
  if (home === 'struct') return 'member';
  if (kind === 'chan' || kind === 'connection') return home === 'automatic' ? undefined : kind;
  if (home === 'parameter') return undefined;
  if (kind === 'tile') return home === 'global' ? undefined : 'tile';
  return kind === 'chanend' ? 'chanend' : 'end';
}

/** Checks that a defined global gives each of its ports and clocks an identifier that suits it. */
export function checkIdentifiers(context: Context, variable: Variable): void {
  if (!findPart(variable.type, isNumbered)) return;
  const values = new Map(variable.initializer?.map(({ offset, value }) => [offset, value]));
  const visit = (type: Type, offset: number, name: string): boolean => {
    if (type.kind === 'resource' && isNumbered(type))
      return checkIdentifier(context, variable, type, name, values.get(offset));
    if (!findPart(type, isNumbered)) return true;
    if (type.kind === 'array') {
      for (let index = 0; index < (type.length ?? 0); index++) {
        if (!visit(type.element, offset + index * sizeOf(type.element), `${name}[${index}]`)) return false;
      }
    }
    const members = type.kind === 'record' ? (type.definition.layout?.members ?? []) : [];
    return members.every((member) => visit(member.type, offset + member.offset, `${name}.${member.name}`));
  };
  visit(variable.type, 0, variable.name);
}

/** Gives false if the rest of the variable is not worth checking. */
function checkIdentifier(
  context: Context,
  variable: Variable,
  type: ResourceType,
  name: string,
  value: Expression | undefined,
): boolean {
  if (value?.kind !== 'integer') {
    if (!type.nullable) context.report(errors.uninitialisedPort(variable.span, name, type));
    return type.nullable === true;
  }
  const { span } = value;
  const identifier = Number(value.value);
  const pins = identifier >>> 16;
  if (type.resource === 'clock' && identifier === REFERENCE_CLOCK) return true;
  const valid =
    type.resource === 'port'
      ? (identifier & 0xff) === PORT_TYPE && pinCounts.includes(pins)
      : (identifier & 0xff) === CLOCK_TYPE;
  if (!valid) {
    context.report(errors.badIdentifier(span, name, type.resource, identifier));
    return true;
  }
  const width = type.transferWidth ?? pins;
  if (width < pins) context.report(errors.narrowTransfer(span, name, width, pins));
  else if (width > pins && !type.buffered) context.report(errors.unbufferedSerialisation(span, name, width, pins));
  return true;
}
