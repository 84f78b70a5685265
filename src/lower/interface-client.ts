// Calls through an interface, and a server's notifications.

import type { Expression } from '../sema/tree';
import { findPart, isSafePointer, referent } from '../sema/type-relations';
import type { Type } from '../sema/types';
import { argumentsOf, resourceOf } from './arguments';
import type { Context } from './context';
import { messageLayout, notificationNumber } from './interface-message';
import { isRestricted } from './interface-referents';
import { trapUnless } from './lvalues';
import { unsupported } from './messages';
import { copy, type MemoryPlace, type Place } from './places';
import { isAggregate } from './scalars';
import { connectionRecord, taskRuntime } from './task-runtime';

/** A request is a byte, and the notifications are the bits of a word. */
const [mostMethods, mostNotifications] = [255, 31];

const holdsSafePointer = (type: Type): boolean => !!findPart(referent(type), isSafePointer);

export function lowerMethodCall(cx: Context, call: Extract<Expression, { kind: 'methodCall' }>): Place[] {
  const { end, method, span } = call;
  if (method.index >= mostMethods || notificationNumber(end.type, method) >= mostNotifications)
    throw unsupported(span, `an interface with more than ${mostMethods} methods or ${mostNotifications} notifications`);
  const connection = resourceOf(cx, end);
  if (method.notification) {
    cx.span = span;
    cx.call(taskRuntime.notify, [connection, notificationNumber(end.type, method)]);
    return [];
  }
  const { parameters, results } = method.type;
  const layout = messageLayout(method);
  const message = cx.slot(method.name, 4 * layout.words);
  const field = (type: MemoryPlace['type'], word: number): MemoryPlace => ({
    kind: 'memory',
    type,
    address: cx.offset(message, 4 * word),
  });
  argumentsOf(cx, method.type, call.args).forEach((words, i) => {
    const type = parameters[i];
    if (isAggregate(type)) copy(cx, field(type, layout.parameters[i]), { kind: 'memory', type, address: words[0] });
    else cx.storeWords(message, words, layout.parameters[i]);
  });
  if ([...parameters.filter((type) => !isRestricted(type)), ...results].some(holdsSafePointer))
    trapUnless(cx, call, 'remote', () => cx.binary('eq', cx.loadWord(connection, connectionRecord.remote), 0));
  cx.span = span;
  cx.call(taskRuntime.call, [connection, method.index + 1, message]);
  return results.map((type, i) => field(type, layout.results[i]));
}
