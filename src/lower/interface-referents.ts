// How a server's case reaches the objects that its client passed by reference or by pointer.
//
// On one tile it uses them in place. Across tiles, an object that is small, or whose address the case hands on, is
// copied to the server for the length of the case. Any other stays with the client, and each access is a message.

import type { Value } from '../ir/ir';
import type { Expression, Statement, Variable } from '../sema/tree';
import { innermost, sizeOf, type PointerType, type Type } from '../sema/types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../sema/walk';
import type { Context } from './context';
import { addressedObject, isBlockCopy } from './library-calls';
import { byteSize, load, store, temporary, type MemoryPlace, type Place } from './places';
import { connectionRecord, taskRuntime } from './task-runtime';

/** A copy of up to this size lies in the frame, and any other on the heap. */
const mostFrameBytes = 64;

export const isRestricted = (type: Type): type is PointerType => type.kind === 'pointer' && type.safety === 'restrict';

export function reachReferents(cx: Context, parameters: readonly Variable[], body: Statement, connection: Value): void {
  const indirect = parameters.filter(({ type }) => type.kind === 'reference' || isRestricted(type));
  if (!indirect.length) return;
  const remote = cx.binary('mul', connection, cx.loadWord(connection, connectionRecord.remote));
  const handedOn = variablesHandedOn(body);
  for (const variable of indirect) {
    const place = cx.places.get(variable)!;
    if (isRestricted(variable.type)) redirectPointer(cx, place, variable.type, remote);
    else cx.places.set(variable, reachReferent(cx, place as MemoryPlace, remote, handedOn.has(variable)));
  }
}

function reachReferent(cx: Context, referent: MemoryPlace, remote: Value, handedOn: boolean): MemoryPlace {
  const { type, address, nullable } = referent;
  const size = sizeOf(type);
  if (!size || size > mostFrameBytes) {
    if (!handedOn) return { ...referent, remote };
    return { ...referent, address: borrow(cx, remote, address, byteSize(cx, referent), type) };
  }
  const local = temporary(cx, type).address;
  const copied = nullable ? cx.binary('mul', remote, cx.binary('ne', address, 0)) : remote;
  const fetch = (): Value[] => [...cx.call(taskRuntime.fetch, [remote, local, address, size]), local];
  if (!innermost(type).const)
    cx.defer(() => cx.choose(copied, () => cx.call(taskRuntime.deposit, [remote, address, local, size])));
  return { ...referent, address: cx.choose(copied, fetch, () => [address])[0] };
}

function redirectPointer(cx: Context, pointer: Place, { target }: PointerType, remote: Value): void {
  const [address, base, size] = load(cx, pointer);
  const local = borrow(cx, remote, base, size, target);
  store(cx, pointer, [cx.offset(local, cx.binary('sub', address, base)), local, size]);
}

/** The address at which the client's object can be used until the end of the current scope. */
function borrow(cx: Context, remote: Value, address: Value, bytes: Value, type: Type): Value {
  const copied = cx.binary('mul', remote, cx.binary('ne', address, 0));
  const fetch = (): Value[] => {
    const [copy] = cx.call(taskRuntime.borrow, [remote, address, bytes], 1);
    cx.check(copy, 'remoteRoom');
    return [copy];
  };
  const [local] = cx.choose(copied, fetch, () => [address]);
  const changed = innermost(type).const ? 0 : bytes;
  cx.defer(() => cx.choose(copied, () => cx.call(taskRuntime.giveBack, [remote, address, local, changed])));
  return local;
}

/** The variables of which some part's address goes where the tile that it belongs to is not known. */
function variablesHandedOn(body: Statement): Set<Variable | undefined> {
  const handedOn = new Set<Variable | undefined>();
  const handOn = (lvalue: Expression): void => void handedOn.add(rootVariable(lvalue));
  const visitor: Visitor = {
    statement(statement) {
      if (statement.kind === 'asm') statement.inputs.forEach(({ value }) => handOn(value));
      if (statement.kind === 'declare' && statement.variable.type.kind === 'reference')
        handOn(statement.initializer![0].value);
      forEachPart(statement, visitor);
    },
    expression(expression) {
      if (expression.kind === 'call' && isBlockCopy(expression))
        return expression.args.forEach((argument) => visitor.expression(addressedObject(argument) ?? argument));
      if (expression.kind === 'address') handOn(expression.operand);
      else if (expression.kind === 'conditional') {
        for (const arm of [expression.whenTrue, expression.whenFalse]) handOn(arm);
      } else if (expression.kind === 'call' || expression.kind === 'methodCall') {
        const { parameters } = expression.kind === 'call' ? expression.callee.type : expression.method.type;
        expression.args.forEach((argument, i) => parameters[i]?.kind === 'reference' && handOn(argument));
      }
      forEachOperand(expression, visitor.expression);
    },
  };
  visitor.statement(body);
  return handedOn;
}
