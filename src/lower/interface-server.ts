// The cases of a select that serve an interface, or wait for its notifications.
//
// An event only says that a client wants something. The select reads the request into the connection's record and
// starts over; a case is chosen when it finds its own method there. A request that no enabled case wants stays
// there, and its client waits.

import type { Block, Value } from '../ir/ir';
import type { Statement, Trigger } from '../sema/tree';
import type { Method, Type } from '../sema/types';
import { resourceOf } from './arguments';
import type { Context } from './context';
import { bindParameters } from './functions';
import { messageLayout, messageWords, notificationNumber } from './interface-message';
import { reachReferents } from './interface-referents';
import { declareResult } from './locals';
import { copy, load, store, type MemoryPlace } from './places';
import { isAggregate } from './scalars';
import type { Arm, Step } from './select-plan';
import type { Wiring } from './select-wiring';
import { connectionRecord, taskRuntime } from './task-runtime';

type MethodsStep = Extract<Step, { kind: 'methods' }>;
type MethodTrigger = Extract<Trigger, { kind: 'method' }>;

const methodOf = ({ source }: Arm): Method => (source.trigger as MethodTrigger).method;
const bitOf = (end: Type, method: Method): number => 1 << notificationNumber(end, method);

export function enableMethods(
  cx: Context,
  wiring: Wiring,
  { end, arms, receiver }: MethodsStep,
  turn: Value | undefined,
): void {
  const connection = resourceOf(cx, end);
  const isClient = methodOf(arms[0]).notification;
  const [listen, next] = [cx.newBlock(), cx.newBlock()];
  const wanted = arms.map(() => cx.newBlock());
  if (isClient) {
    const received = cx.loadWord(connection, connectionRecord.received);
    arms.forEach((arm, i) => {
      const otherwise = cx.newBlock();
      cx.branch(cx.binary('and', received, bitOf(end.type, methodOf(arm))), wanted[i], otherwise);
      cx.enter(otherwise);
    });
  } else {
    const requests = arms.map((arm, i): [number, Block] => [methodOf(arm).index + 1, wanted[i]]);
    cx.switch(cx.loadWord(connection, connectionRecord.request), [[0, listen], ...requests], next);
  }
  cx.enter(listen);
  const channel = cx.loadWord(connection, isClient ? connectionRecord.clientEnd : connectionRecord.serverEnd);
  cx.choose(channel, () => (wiring.listen ?? wiring.enable)(channel, receiver.index, turn));
  arms.forEach((arm, i) => {
    cx.jump(next);
    cx.enter(wanted[i]);
    wiring.take(arm.index, turn);
  });
  cx.enter(next);
}

export function receiveFrom(cx: Context, { method }: MethodTrigger, connection: Value): void {
  cx.call(taskRuntime.receive, [connection, +method.notification]);
}

/** Binds the case's parameters and results, and arranges the reply for the end of the current scope. */
export function lowerMethodCase(
  cx: Context,
  { end, method, parameters, results, span }: MethodTrigger,
  body: Statement,
  connection: Value,
): void {
  if (method.notification) {
    const rest = cx.binary('and', cx.loadWord(connection, connectionRecord.received), ~bitOf(end.type, method));
    return cx.storeWords(connection, [rest], connectionRecord.received);
  }
  const layout = messageLayout(method);
  const buffer = cx.slot(method.name, 4 * layout.words);
  const [message] = cx.call(
    taskRuntime.accept,
    [connection, buffer, 4 * layout.argumentWords, +method.clearsNotification],
    1,
  );
  const args = method.type.parameters.map((type, i) => {
    const at = layout.parameters[i];
    if (isAggregate(type)) return [cx.offset(message, 4 * at)];
    return Array.from({ length: messageWords(type) }, (_, word) => cx.loadWord(message, at + word));
  });
  bindParameters(cx, parameters, args);

  for (const variable of results) declareResult(cx, variable);
  const places = results.map((variable) => cx.places.get(variable)!);
  cx.defer(() => {
    cx.span = span;
    places.forEach((place, i) => {
      const field: MemoryPlace = {
        kind: 'memory',
        type: place.type,
        address: cx.offset(message, 4 * layout.results[i]),
      };
      if (place.kind === 'memory' && isAggregate(place.type)) copy(cx, field, place);
      else store(cx, field, load(cx, place));
    });
    cx.call(taskRuntime.reply, [
      connection,
      message,
      4 * layout.argumentWords,
      4 * (layout.words - layout.argumentWords),
    ]);
  });

  reachReferents(cx, parameters, body, connection);
}
