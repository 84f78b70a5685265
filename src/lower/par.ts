// `par`: turns each hardware thread's work into a call of at most four words.

import type { Par } from '../ir/ir';
import type { Call, Expression, Statement, Thread, Variable } from '../sema/tree';
import { forEachOperand } from '../sema/walk';
import type { Span } from '../source/span';
import { irParameters, packArguments } from './abi';
import { argumentsOf } from './arguments';
import { viewOf, type ChannelView } from './channel-ends';
import { openConnections } from './connection';
import type { Context } from './context';
import { defineHelper } from './functions';
import { calleeName } from './library-calls';
import { unsupported } from './messages';
import { capture, type Captures } from './outline';
import { mayRecurse } from './recursion';
import type { Words } from './scalars';
import { isChannelType, sharingOf } from './sharing';
import { lowerStatement } from './statements';
import { combine, distribute, distributedThreads, serves } from './task';
import { usageOf } from './usage';

const argumentRegisters = 4;

export interface Branch {
  readonly callee: string;
  readonly args: Words;
  readonly span: Span;
}

/** The call that is all that a thread does. */
export function soleCall(body: Statement): Call | undefined {
  if (body.kind === 'block') return body.body.length === 1 ? soleCall(body.body[0]) : undefined;
  return body.kind === 'expression' && body.expression.kind === 'call' ? body.expression : undefined;
}

export function lowerPar(cx: Context, allThreads: readonly Thread[], span: Span): void {
  if (cx.around.lastOut && allThreads.filter(({ body }) => usageOf(body).usesChannel).length > 1)
    throw unsupported(span, "using a transaction's channel in two threads of a par inside the transaction");
  const sharing = sharingOf(allThreads);
  const threads = cx.tile ? allThreads.filter((thread) => cx.tile!.runs(thread)) : allThreads;
  const outerConnections = new Set(cx.openConnections);
  const distributed = distributedThreads(cx, threads, sharing);
  openConnections(cx, sharing, threads, (variable, index, [a, b]) => {
    if (b && a.group !== undefined && a.group === b.group) return true;
    return [...distributed].some((thread) => serves(thread, variable, index));
  });

  const viewsOf = (thread: Thread): Map<Variable, ChannelView> => {
    const used = [...sharing].filter(
      ([{ type }, { users }]) => isChannelType(type) && users.some((u) => u.includes(thread)),
    );
    return new Map(used.map(([variable, shared]) => [variable, viewOf(cx, variable, shared, thread)]));
  };
  const captured: Captures[] = [];
  const captureFor = (thread: Thread): Captures =>
    captured[captured.push(capture(cx, thread.body, viewsOf(thread))) - 1];

  const groups = new Map<unknown, Thread[]>();
  for (const thread of threads) {
    const key = thread.group === undefined ? thread : `${thread.tile}.${thread.group}`;
    if (!distributed.has(thread)) groups.set(key, [...(groups.get(key) ?? []), thread]);
  }
  // Only the stack of the last branch has no fixed size.
  const recursive = [...groups.values()].findLast(
    ([{ body }]) => groups.size > 1 && mayRecurse(body, cx.module.recursive),
  );
  const ordered = [...groups.values()].sort((a, b) => +(a === recursive) - +(b === recursive));
  const joinsTask = !!cx.task && groups.size === 1;

  cx.scoped(() => {
    distribute(cx, [...distributed], captureFor);
    const branches = ordered.map((group): Branch => {
      const [thread] = group;
      cx.span = thread.span;
      if (group.length > 1 || (joinsTask && thread.group !== undefined))
        return combine(cx, group, captureFor, joinsTask);
      return directBranch(cx, thread, viewsOf) ?? outlinedBranch(cx, thread, captureFor(thread));
    });
    cx.span = span;
    if (branches.length === 1) cx.call(branches[0].callee, branches[0].args);
    else if (branches.length) {
      const data: Par = {
        branches: branches.map(({ callee, args, span }, i) => ({
          callee,
          argumentCount: args.length,
          span,
          name: nameOf(ordered[i]),
        })),
        held: cx.held,
      };
      cx.emit(
        'par',
        branches.flatMap(({ args }) => args),
        data,
      );
    }
  });
  captured.forEach((captures) => captures.close());
  cx.openConnections = outerConnections;
}

function nameOf(group: readonly Thread[]): string | undefined {
  return group.flatMap(({ body }) => soleCall(body)?.callee.name ?? []).join(' + ') || undefined;
}

function hasNoEffect(expression: Expression): boolean {
  let none = !['call', 'methodCall', 'builtin', 'assign', 'update', 'move'].includes(expression.kind);
  forEachOperand(expression, (operand) => (none &&= hasNoEffect(operand)));
  return none;
}

/** A thread that only calls a function can start in that function, with arguments that the parent works out. */
function directBranch(
  cx: Context,
  thread: Thread,
  viewsOf: (thread: Thread) => Map<Variable, ChannelView>,
): Branch | undefined {
  const call = soleCall(thread.body);
  if (!call || cx.task || call.callee.span.file.system) return undefined;
  if (call.stackWords !== undefined || call.timingLabel || !call.args.every(hasNoEffect)) return undefined;
  const { type, inlining, linkage, stackWords, definition } = call.callee;
  if (type.results.length || type.variadic || type.form === 'transaction' || (stackWords && !definition))
    return undefined;
  if (inlining !== 'default' || linkage === 'inline' || irParameters(type, []).length > argumentRegisters)
    return undefined;

  const views = [...viewsOf(thread)].map(([variable, { near }]) => ({
    variable,
    near,
    outer: cx.places.get(variable)!,
  }));
  for (const { variable, near } of views) cx.places.set(variable, near);
  const args = packArguments(type, [], argumentsOf(cx, type, call.args));
  for (const { variable, outer } of views) cx.places.set(variable, outer);
  return { callee: calleeName(cx, call), args, span: thread.span };
}

function outlinedBranch(cx: Context, { body, span }: Thread, { words, names, open }: Captures): Branch {
  const record = words.length > argumentRegisters ? cx.slot('captures', 4 * words.length) : undefined;
  if (record) cx.storeWords(record, words);
  const parameters = (record ? ['captures'] : names).map((name) => ({ name, exclusive: false }));
  const header = { name: cx.module.freshName(`${cx.fn.name}.thread`), span, parameters, results: 0 };
  const callee = defineHelper(cx.module, header, cx.addressed, (inner, received) => {
    open(inner, record ? words.map((_, i) => inner.loadWord(received[0], i)) : received);
    lowerStatement(inner, body);
  });
  return { callee, args: record ? [record] : words, span };
}
