// Combined and distributed tasks.
//
// Such a task is a coroutine with a stack of its own. A combinable or distributable function `f` has a second form,
// `f.task`, whose main select hands its cases to the runtime and gives way, instead of waiting. The runtime waits
// for the cases of a whole group at once; or, for a distributed task, its clients resume it on their own threads.

import type { Reached, Value } from '../ir/ir';
import type { FunctionHeader } from '../ir/nodes';
import { mainSelect } from '../sema/statements/tasks';
import type { Expression, FunctionSymbol, Select, Statement, Thread, Variable } from '../sema/tree';
import { referent } from '../sema/type-relations';
import { innermost, type Type } from '../sema/types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../sema/walk';
import type { Span } from '../source/span';
import type { Context } from './context';
import { defineFunction, defineHelper } from './functions';
import { cannotDistribute } from './messages';
import type { ModuleBuilder } from './module';
import type { Captures } from './outline';
import { soleCall, type Branch } from './par';
import { load } from './places';
import { forEachElement } from './resources';
import { planSelect } from './select-plan';
import { elementsOf, type Sharing } from './sharing';
import { lowerStatement } from './statements';
import { taskRecord, taskRuntime } from './task-runtime';
import { usageOf } from './usage';

/** What the task form of a function does differently. */
export interface TaskForm {
  /** The select at which it gives way. */
  readonly select: Select | undefined;
  /** Timers that are its group's one hardware timer. */
  readonly borrows: (timer: Variable) => boolean;
  /** Whether it always runs in a group. */
  readonly combined: boolean;
}

function isServerEnd(type: Type): boolean {
  const element = innermost(referent(type));
  return element.kind === 'interface' && element.end === 'server';
}

/** The variables that appear other than as the resource of a plain input or of a case of `select`. */
function exposedVariables(body: Statement, select: Select | undefined): Set<Variable | undefined> {
  const exposed = new Set<Variable | undefined>();
  const inputs = new Set<Expression>();
  const visitor: Visitor = {
    statement(statement) {
      if (statement.kind === 'input') inputs.add(statement.resource);
      if (statement.kind === 'select' && statement !== select)
        for (const { trigger } of statement.cases)
          if (trigger.kind === 'input') exposed.add(rootVariable(trigger.resource));
      forEachPart(statement, statement.kind === 'par' ? { ...visitor, statement: inThread } : visitor);
    },
    expression(expression) {
      if (expression.kind === 'variable' && !inputs.has(expression)) exposed.add(expression.variable);
      if (!inputs.has(expression)) forEachOperand(expression, visitor.expression);
    },
  };
  const inThread = (statement: Statement): void => forEachPart(statement, { ...visitor, statement: inThread });
  visitor.statement(body);
  return exposed;
}

export function lowerTaskForm(module: ModuleBuilder, symbol: FunctionSymbol, header: FunctionHeader): void {
  const { parameters, body } = symbol.definition!;
  const select = mainSelect(body);
  const listsCases = select && planSelect(select.cases).leaves.every(({ step }) => step.kind !== 'call');
  const exposed = exposedVariables(body, listsCases ? select : undefined);
  defineFunction(module, { ...header, name: `${symbol.name}.task` }, symbol, (cx) => {
    const combined = symbol.task === 'combinable';
    cx.task = { select, combined, borrows: (timer) => combined && !exposed.has(timer) };
    for (const variable of parameters.filter(({ type }) => isServerEnd(type))) {
      const ends = cx.places.get(variable)!;
      const announce = (): void => forEachElement(cx, ends, (end) => cx.call(taskRuntime.serves, load(cx, end)));
      cx.choose(ends.kind === 'memory' && ends.nullable ? ends.address : cx.value(1), announce);
    }
    lowerStatement(cx, body);
  });
}

function servedEnds({ body }: Thread): Expression[] {
  const call = soleCall(body);
  return call?.args.filter((_, i) => isServerEnd(call.callee.type.parameters[i])) ?? [];
}

export function serves(thread: Thread, connection: Variable, element: number): boolean {
  return servedEnds(thread).some((end) => {
    const { first, count } = elementsOf(end);
    return rootVariable(end) === connection && element >= first && element < first + count;
  });
}

/** Such set-up code cannot run before the `par` starts. A function in another file may use any that it is given. */
function setUpUsesChannel({ type, definition }: FunctionSymbol): boolean {
  const isChanend = (parameter: Type): boolean => {
    const element = innermost(referent(parameter));
    return element.kind === 'resource' && element.resource === 'chanend';
  };
  if (definition?.body.kind !== 'block') return type.parameters.some(isChanend);
  const { parameters, body } = definition;
  const select = mainSelect(body);
  const { used } = usageOf({ ...body, body: body.body.filter((statement) => mainSelect(statement) !== select) });
  return parameters.some((variable) => isChanend(variable.type) && used.has(variable));
}

/** A distributable task takes no thread if this `par` gives out every connection that it serves, on its own tile. */
export function distributedThreads(
  cx: Context,
  threads: readonly Thread[],
  sharing: ReadonlyMap<Variable, Sharing>,
): Set<Thread> {
  const isServedHere = (end: Expression): boolean => {
    const variable = rootVariable(end);
    const shared = variable && sharing.get(variable);
    if (!shared) return end.kind === 'null';
    const { first, count } = elementsOf(end);
    const elements = shared.users.slice(first, first + count);
    return (
      !cx.openConnections.has(variable) && elements.every((users) => users.every((user) => threads.includes(user)))
    );
  };
  const distributed = threads.filter((thread) => {
    const call = soleCall(thread.body);
    if (call?.callee.task !== 'distributable' || thread.group !== undefined) return false;
    if (!thread.distribute && setUpUsesChannel(call.callee)) return false;
    const foreign = servedEnds(thread).find((end) => !isServedHere(end));
    if (foreign && thread.distribute) throw cannotDistribute(call, foreign);
    return !foreign;
  });
  return new Set(
    distributed.length < threads.length ? distributed : distributed.filter(({ distribute }) => distribute),
  );
}

interface Task {
  readonly record: Value;
  readonly entry: string;
  readonly name: string;
  readonly span: Span;
}

/** Makes each thread's statement the entry of a coroutine, and chains their records. */
function prepareTasks(cx: Context, threads: readonly Thread[], captureFor: (thread: Thread) => Captures): Task[] {
  const tasks = threads.map((thread): Task => {
    const { words, open } = captureFor(thread);
    const record = cx.slot('task', 4 * (taskRecord.words + words.length));
    const name = soleCall(thread.body)?.callee.name ?? 'block';
    const header = {
      name: cx.module.freshName(`${name}.entry`),
      span: thread.span,
      parameters: [{ name: 'task', exclusive: false }],
      results: 0,
    };
    const entry = defineHelper(cx.module, header, cx.addressed, (inner, [own]) => {
      inner.task = { select: undefined, combined: false, borrows: () => false };
      inner.scoped(() => {
        open(
          inner,
          words.map((_, i) => inner.loadWord(own, taskRecord.words + i)),
        );
        lowerStatement(inner, thread.body);
      });
      inner.call(taskRuntime.end, []);
      inner.terminate('unreachable', [], undefined);
    });
    cx.storeWords(record, [cx.symbol(entry)], taskRecord.entry);
    cx.storeWords(record, words, taskRecord.words);
    return { record, entry, name, span: thread.span };
  });
  tasks.forEach(({ record }, i) => cx.storeWords(record, [tasks[i + 1]?.record ?? 0], taskRecord.next));
  return tasks;
}

/** Gives each task of a chain a stack in the current frame, and calls `routine` on the chain. */
function runTasks(cx: Context, routine: string, first: Value, tasks: readonly Task[]): void {
  let record = first;
  for (const { entry } of tasks) {
    const words = `${entry}.nstackwords`;
    const stack = cx.slot('stack', 4, words);
    cx.storeWords(record, [cx.offset(stack, cx.scale(cx.linkValue(words), 4))], taskRecord.stackTop);
    record = cx.loadWord(record, taskRecord.next);
  }
  const sharing = routine === taskRuntime.distribute ? 'distributed' : 'combined';
  const reaches = tasks.map(({ entry, name, span }): Reached => ({
    callee: entry,
    times: 1,
    ownStack: true,
    task: { name, span, sharing },
  }));
  cx.call(routine, [first], 0, { reaches });
}

/** Runs the tasks' set-up code now. They serve calls until the end of the current scope. */
export function distribute(cx: Context, threads: readonly Thread[], captureFor: (thread: Thread) => Captures): void {
  if (!threads.length) return;
  const tasks = prepareTasks(cx, threads, captureFor);
  runTasks(cx, taskRuntime.distribute, tasks[0].record, tasks);
  cx.defer(() => cx.call(taskRuntime.cancel, [tasks[0].record]));
}

/** One branch that runs all of `threads`; with `joinsTask`, as part of the group that the current task is in. */
export function combine(
  cx: Context,
  threads: readonly Thread[],
  captureFor: (thread: Thread) => Captures,
  joinsTask: boolean,
): Branch {
  const tasks = prepareTasks(cx, threads, captureFor);
  const [{ span }] = threads;
  const header = {
    name: cx.module.freshName(`${cx.fn.name}.combined`),
    span,
    parameters: [{ name: 'tasks', exclusive: false }],
    results: 0,
  };
  const callee = defineHelper(cx.module, header, cx.addressed, (inner, [first]) => {
    if (!joinsTask) inner.hold('timers', 1);
    runTasks(inner, joinsTask ? taskRuntime.join : taskRuntime.combine, first, tasks);
  });
  return { callee, args: [tasks[0].record], span };
}
