// Tells resources apart, and knows which instructions touch their conditions and events.

import type { AnyNode, Value } from '../../ir/ir';
import { baseOf } from '../memory/address-uses';
import { isSteadyLoad } from '../memory/constants';
import type { Program } from '../program';
import { immediate } from '../scalar/bits';

/** Words for `setc`. */
export const controls = { unconditional: 0x1, after: 0x9, equal: 0x11, notEqual: 0x19, clearBuffer: 0x17 };

export const operationOf = (node: AnyNode): string => (node.op === 'machine' ? node.data.operation : node.op);

export function setsCondition(node: AnyNode): boolean {
  const word = node.op === 'machine' && node.data.operation === 'setc' ? immediate(node) : undefined;
  return (
    word === controls.unconditional || word === controls.after || word === controls.equal || word === controls.notEqual
  );
}

/** Whether the node may change which events are enabled, or where they go. */
export function disturbsEvents(program: Program, node: AnyNode): boolean {
  if (node.op === 'call') return program.summaryOf(node.data.callee).disturbsEvents;
  if (node.op !== 'machine') return node.op === 'vector' || node.op === 'asm' || node.op === 'par';
  const { operation } = node.data;
  if (operation === 'setc') return !setsCondition(node) && immediate(node) !== controls.clearBuffer;
  return ['clre', 'eeu', 'edu', 'eet', 'setv', 'setev', 'setsr'].includes(operation);
}

/** The variable that a resource was read from, and its offset there if that is constant. */
function origin(resource: Value): { object: Value; offset: number | undefined } | undefined {
  if (resource.op === 'parameter' || (resource.op === 'machine' && resource.data.operation === 'getr'))
    return { object: resource, offset: 0 };
  if (!isSteadyLoad(resource)) return undefined;
  const [address] = resource.args;
  const object = baseOf(address);
  if (object.op !== 'symbol' && object.op !== 'parameter') return undefined;
  return { object, offset: address === object ? 0 : address.args[0] === object ? immediate(address) : undefined };
}

/** Undefined where only the run can tell. XC gives a function each resource under one name. */
export function isSameResource(a: Value, b: Value): boolean | undefined {
  if (a === b) return true;
  const first = origin(a);
  const second = origin(b);
  if (!first || !second) return undefined;
  if (first.object !== second.object) return false;
  return first.offset === undefined || second.offset === undefined ? undefined : first.offset === second.offset;
}

/** Whether the value is the same resource each time that it is computed. */
export function isFixedResource(resource: Value): boolean {
  return resource.op === 'load' && origin(resource)?.offset !== undefined;
}
