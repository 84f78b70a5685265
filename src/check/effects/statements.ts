// Logs the effects of statements, and shows each rule the parts that it governs.

import type { Expression, Input, Output, Par, Select, SelectCase, Statement, Variable } from '../../sema/tree';
import { isReadOnly, isSafePointer } from '../../sema/type-relations';
import { forEachPart } from '../../sema/walk';
import type { Span } from '../../source/span';
import { checkCases } from '../rules/cases';
import { checkEnds } from '../rules/channel-ends';
import { demandDisjoint } from '../rules/disjoint';
import { demandPure } from '../rules/guards';
import { demandHidden, ownedBy, type Owned } from '../rules/hidden';
import { checkAliasesInThread, checkReturned } from '../rules/lifetimes';
import { demandAnyOrder, storeOf } from '../rules/order';
import { checkTargets, type Target } from '../rules/targets';
import { demandThreadsOnTiles } from '../rules/tiles';
import { demandNoChannel } from '../rules/transactions';
import type { Context, Stretch } from './context';
import { communicate, evaluate, evaluateInAnyOrder, locate, use, useEnd } from './expressions';
import { skim } from './skim';
import { resourceMode } from './types';

export function execute(cx: Context, statement: Statement): void {
  switch (statement.kind) {
    case 'block':
      return executeBlock(cx, statement.body);
    case 'expression':
      return void (skim(cx, statement.expression) || evaluate(cx, statement.expression));
    case 'switch':
      evaluate(cx, statement.value);
      return executeBlock(
        cx,
        statement.cases.flatMap(({ body }) => body),
      );
    case 'declare': {
      const { variable, initializer = [], span } = statement;
      cx.depths.set(variable, cx.depth);
      if (resourceMode(variable.type) === 'chan') cx.log.push({ kind: 'channel', at: variable.span });
      if (variable.type.kind === 'reference') return locate(cx, initializer[0].value);
      if (initializer.length === 1 && skim(cx, initializer[0].value)) return;
      return evaluateInAnyOrder(
        cx,
        span,
        initializer.map(({ value }) => value),
      );
    }
    case 'assignMany': {
      const targets = statement.targets.filter((target) => target !== undefined).map((target) => aim(cx, target));
      const value = valueOf(cx, statement.call);
      demandAnyOrder(cx, statement.span, [...targets.flatMap((target) => partsOf(cx, target)), value]);
      checkTargets(cx, statement.span, targets);
      return fill(cx, targets);
    }
    case 'return':
      evaluateInAnyOrder(cx, statement.span, statement.values);
      return statement.values.forEach((value) => giveAway(cx, value));
    case 'input':
      return void input(cx, statement);
    case 'output':
      return output(cx, statement);
    case 'select':
      return select(cx, statement);
    case 'transaction':
      communicate(cx, statement.span);
      return demandNoChannel(
        cx,
        cx.stretch(statement.span, () => execute(cx, statement.body)),
      );
    case 'par':
      return par(cx, statement);
    case 'asm':
      for (const { value } of statement.inputs) {
        const isAddress = (value.type.kind === 'array' && !resourceMode(value.type)) || value.type.kind === 'record';
        (isAddress ? locate : evaluate)(cx, value);
      }
      return statement.outputs.forEach(({ target }) => use(cx, target, resourceMode(target.type) ?? 'write'));
    default:
      return forEachPart(statement, {
        statement: (part) => execute(cx, part),
        expression: (part) => skim(cx, part) || evaluate(cx, part),
      });
  }
}

function executeBlock(cx: Context, body: readonly Statement[]): void {
  const owned: { readonly objects: readonly Owned[]; readonly from: number }[] = [];
  cx.depth++;
  for (const statement of body) {
    execute(cx, statement);
    if (statement.kind !== 'declare' || !statement.initializer) continue;
    if (statement.variable.type.kind === 'integer') continue;
    const objects = ownedBy(cx.places, statement.variable, statement.initializer);
    for (const { place, at } of objects) cx.access([place], 'write', at);
    cx.logsAll ||= objects.length > 0;
    if (objects.length) owned.push({ objects, from: cx.log.length });
  }
  cx.depth--;
  for (const { objects, from } of owned) demandHidden(cx, objects, cx.log.slice(from));
}

function par(cx: Context, statement: Par): void {
  const { depth, parDepth, depths } = cx;
  cx.parDepth = depth;
  cx.logsAll = true;
  const threads = statement.threads.map((thread) => {
    const label = thread.indices.map(({ name, value }) => `${name} = ${value}`).join(', ') || undefined;
    return { ...cx.stretch(thread.span, () => executeBlock(cx, [thread.body])), label, tile: thread.tile, thread };
  });
  cx.parDepth = parDepth;
  const deals = (variable: Variable): boolean => {
    const declared = depths.get(variable) ?? 0;
    return declared > parDepth && declared <= depth;
  };
  const stretches = { at: statement.span, threads, deals };
  cx.pars.push(stretches);
  for (const thread of threads) checkAliasesInThread(cx, thread);
  demandDisjoint(cx, stretches);
  demandThreadsOnTiles(cx, threads);
  checkEnds(cx, stretches);
}

/** The caller may change whatever a returned pointer reaches. */
function giveAway(cx: Context, value: Expression): void {
  if (value.type.kind !== 'pointer' || !isSafePointer(value.type)) return;
  checkReturned(cx, value);
  cx.access(cx.places.targetsOf(value), isReadOnly(value.type.target) ? 'read' : 'lend', value.span);
}

const valueOf = (cx: Context, value: Expression): Stretch => cx.stretch(value.span, () => evaluate(cx, value));

const located = (cx: Context, lvalue: Expression): Stretch => cx.stretch(lvalue.span, () => locate(cx, lvalue));

const aim = (cx: Context, lvalue: Expression): Target => ({
  lvalue,
  places: cx.places.of(lvalue),
  indices: located(cx, lvalue),
});

const partsOf = (cx: Context, { lvalue, indices }: Target): Stretch[] => [storeOf(cx, lvalue), indices];

function fill(cx: Context, targets: readonly Target[]): void {
  for (const { lvalue, places } of targets) cx.access(places, 'write', lvalue.span);
}

function transfer(cx: Context, at: Span, operands: readonly Stretch[], targets: readonly Target[]): void {
  demandAnyOrder(cx, at, [...operands, ...targets.flatMap((target) => partsOf(cx, target))]);
  communicate(cx, at);
  fill(cx, targets);
}

/** Gives the parts that are evaluated before the input can happen. */
function input(cx: Context, { resource, time, condition, destination, timestamp, span }: Input): Stretch[] {
  const operands = [resource, time, condition?.value]
    .filter((part) => part !== undefined)
    .map((part) => valueOf(cx, part));
  const targets = [destination.target, timestamp?.target]
    .filter((part) => part !== undefined)
    .map((part) => aim(cx, part));
  checkTargets(cx, span, targets);
  transfer(cx, span, operands, targets);
  return [...operands, ...targets.map(({ indices }) => indices)];
}

function output(cx: Context, { resource, time, shift, value, timestamp, span }: Output): void {
  const operands = [resource, time].filter((part) => part !== undefined).map((part) => valueOf(cx, part));
  operands.push(shift ? cx.stretch(value.span, () => use(cx, value, 'write')) : valueOf(cx, value));
  transfer(cx, span, operands, timestamp ? [aim(cx, timestamp)] : []);
}

function select(cx: Context, statement: Select): void {
  for (const selectCase of statement.cases) {
    const { replicator, guard, body } = selectCase;
    if (replicator) {
      demandPure(cx, 'replicator', valueOf(cx, replicator.start));
      evaluate(cx, replicator.condition);
    }
    if (guard) demandPure(cx, 'guard', valueOf(cx, guard));
    trigger(cx, selectCase);
    execute(cx, body);
  }
  checkCases(cx, statement);
}

function trigger(cx: Context, { trigger }: SelectCase): void {
  switch (trigger.kind) {
    case 'input':
      return input(cx, trigger).forEach((part) => demandPure(cx, 'input', part));
    case 'transaction':
      return execute(cx, trigger);
    case 'handler':
      demandPure(cx, 'resource', located(cx, trigger.call.args[0]));
      communicate(cx, trigger.span);
      return evaluate(cx, trigger.call);
    case 'selectFunction':
      for (const argument of trigger.call.args) demandPure(cx, 'argument', located(cx, argument));
      return evaluate(cx, trigger.call);
    case 'method':
      demandPure(cx, 'resource', located(cx, trigger.end));
      communicate(cx, trigger.span);
      for (const variable of [...trigger.parameters, ...trigger.results]) cx.depths.set(variable, cx.depth + 1);
      return useEnd(cx, trigger.end, trigger.method.notification ? 'client' : 'server');
    case 'default':
      return;
  }
}
