// Library functions whose calls depend on what only the compiler knows: the types and places of their arguments.

import type { Call, Expression } from '../sema/tree';
import { sizeOf, unsignedType } from '../sema/types';
import { rootVariable } from '../sema/walk';
import { resourceOf } from './arguments';
import type { Context } from './context';
import { unsignedOf, valueOf, wordOf } from './expressions';
import { indexValue, memoryOf, trapUnless } from './lvalues';
import { byteSize, copyRemote, elementBytes, part, registerPlace, store, type MemoryPlace, type Place } from './places';
import { switchOn } from './resources';
import { recordStaticArguments } from './static-parameters';
import { taskRuntime } from './task-runtime';

/** Without a floating argument these need no floating-point formatting, which is most of their size. */
const integerOnly = new Map([
  ['printf', 'iprintf'],
  ['fprintf', 'fiprintf'],
  ['sprintf', 'siprintf'],
  ['snprintf', 'sniprintf'],
]);

/** The unit of each delay. A combined task waits on its group's timer, since a tile has too few for one each. */
const delayTicks = new Map([
  ['delay_ticks', 1],
  ['delay_ticks_longlong', 1],
  ['delay_microseconds', 100],
  ['delay_milliseconds', 100_000],
  ['delay_seconds', 100_000_000],
]);

/** Notes a call for the linker, and gives the symbol that it goes to. A task calls the task form of a function that has one. */
export function calleeName(cx: Context, call: Call): string {
  const { callee, args } = call;
  recordStaticArguments(cx.module, call);
  if (cx.task && callee.task !== 'plain') return `${callee.name}.task`;
  const smaller = callee.span.file.system && !callee.definition && integerOnly.get(callee.name);
  return smaller && !args.some(({ type }) => type.kind === 'floating') ? smaller : cx.module.mention(callee);
}

/** Gives the results of a call that it has dealt with. */
export function lowerLibraryCall(cx: Context, call: Call): Place[] | undefined {
  const { callee, args } = call;
  if (!callee.span.file.system) return undefined;
  if (callee.name === 'set_port_use_on' && args[0].type.kind === 'resource') {
    switchOn(cx, resourceOf(cx, args[0]), args[0].type);
    return [];
  }
  const ticks = cx.task?.combined && !callee.definition ? delayTicks.get(callee.name) : undefined;
  if (ticks) {
    const [low, high = cx.value(0)] = valueOf(cx, args[0]);
    cx.call(taskRuntime.delay, [low, high, ticks]);
    return [];
  }
  if (!isBlockCopy(call) || !args.some((argument) => remoteObject(cx, argument))) return undefined;
  const bytes = unsignedOf(cx, args[2]);
  const [to, from] = args.slice(0, 2).map((argument): MemoryPlace => {
    const object = remoteObject(cx, argument);
    if (!object) return { kind: 'memory', type: unsignedType, address: wordOf(cx, argument) };
    const whole = memoryOf(cx, object.kind === 'index' ? object.base : object);
    const offset = object.kind === 'index' ? elementBytes(cx, whole, indexValue(cx, object.index)) : cx.value(0);
    trapUnless(cx, argument, 'bounds', () => cx.binary('leu', cx.binary('add', offset, bytes), byteSize(cx, whole)));
    return part(cx, whole, object.type, offset);
  });
  copyRemote(cx, to, from, bytes);
  const result = registerPlace(callee.type.results[0]);
  store(cx, result, [to.address]);
  return [result];
}

export const isBlockCopy = ({ callee }: Call): boolean => callee.span.file.system && callee.name === 'memcpy';

/** The lvalue that a pointer is made from, if it is made on the spot. */
export function addressedObject(pointer: Expression): Expression | undefined {
  if (pointer.kind === 'convert') return addressedObject(pointer.operand);
  if (pointer.kind === 'address') return pointer.operand;
  if (pointer.kind !== 'binary' || pointer.operator !== '+' || pointer.type.kind !== 'pointer') return undefined;
  const { left, right: index, span } = pointer;
  const base = addressedObject(left);
  if (base?.type.kind !== 'array' || sizeOf(base.type.element) !== sizeOf(pointer.type.target)) return undefined;
  return { kind: 'index', base, index, checked: true, type: base.type.element, span };
}

/** What a pointer argument points at, if a client on another tile may have passed it. */
function remoteObject(cx: Context, pointer: Expression): Expression | undefined {
  const object = addressedObject(pointer);
  const variable = object && rootVariable(object);
  const place = variable && cx.places.get(variable);
  return place?.kind === 'memory' && place.remote ? object : undefined;
}
