// Sequential statements, and the dispatch to the files that lower the others.

import type { Block } from '../ir/ir';
import type { Loop, Statement } from '../sema/tree';
import { computationType } from '../sema/type-relations';
import { intType } from '../sema/types';
import { lowerAssembly } from './assembly';
import { lowerCall } from './calls';
import type { Context } from './context';
import { convert } from './conversions';
import { branchOn, update, valueOf } from './expressions';
import { lowerInput, lowerOutput } from './input-output';
import { declare } from './locals';
import { inMemory, placeOf } from './lvalues';
import { checkApart, placeClaim } from './overlap';
import { lowerPar } from './par';
import { copy, load, store } from './places';
import { isAggregate } from './scalars';
import { lowerSelect } from './select';
import { lowerSwitch } from './switch';
import { lowerTransaction } from './transaction';

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** Each statement is a scope for its temporaries; a declaration belongs to the scope around it. */
export function lowerStatement(cx: Context, statement: Statement): void {
  cx.span = statement.span;
  if (statement.kind === 'declare') declare(cx, statement.variable, statement.initializer);
  else if (cx.reachable) cx.scoped(() => lowerScoped(cx, statement));
}

function lowerScoped(cx: Context, statement: Exclude<Statement, Of<'declare'>>): unknown {
  switch (statement.kind) {
    case 'block':
      return statement.body.forEach((inner) => lowerStatement(cx, inner));
    case 'expression':
      return valueOf(cx, statement.expression);
    case 'assignMany':
      return assignMany(cx, statement);
    case 'if':
      return lowerIf(cx, statement);
    case 'loop':
      return lowerLoop(cx, statement);
    case 'switch':
      return lowerSwitch(cx, statement);
    case 'select':
      return lowerSelect(cx, statement);
    case 'par':
      return lowerPar(cx, statement.threads, statement.span);
    case 'transaction':
      return lowerTransaction(cx, statement);
    case 'input':
      return lowerInput(cx, statement);
    case 'output':
      return lowerOutput(cx, statement);
    case 'asm':
      return lowerAssembly(cx, statement);
    case 'break':
    case 'continue':
      return cx.leave(cx.around[statement.kind]!);
    case 'return':
      return cx.around.return!(statement.values);
    case 'timingLabel':
      return cx.emit('mark', [], { kind: 'label', name: statement.name });
    case 'timingLoop':
      return cx.emit('mark', [], { kind: 'loop', count: statement.count });
  }
}

function assignMany(cx: Context, { targets, operator, call }: Of<'assignMany'>): void {
  const results = lowerCall(cx, call);
  const places = targets.map((target) => target && placeOf(cx, target));
  checkApart(
    cx,
    places.flatMap((place, i) => (place?.kind === 'memory' ? placeClaim(cx, targets[i]!, place) : [])),
  );
  places.forEach((place, i) => {
    if (!place) return;
    const result = results[i];
    if (isAggregate(place.type)) return copy(cx, inMemory(cx, place), inMemory(cx, result));
    if (!operator) return store(cx, place, convert(cx, load(cx, result), result.type, place.type));
    const computation = computationType(operator, place.type, result.type);
    // A pointer is stepped by an `int`.
    const operandType = computation ?? intType;
    update(
      cx,
      place,
      operator,
      computation ?? place.type,
      convert(cx, load(cx, result), result.type, operandType),
      operandType,
    );
  });
}

function lowerIf(cx: Context, { arms, otherwise }: Of<'if'>): void {
  const after = cx.newBlock();
  for (const { condition, body } of arms) {
    const [taken, skipped] = [cx.newBlock(), cx.newBlock()];
    branchOn(cx, condition, taken, skipped);
    cx.enter(taken);
    lowerStatement(cx, body);
    cx.jump(after);
    cx.enter(skipped);
  }
  if (otherwise) lowerStatement(cx, otherwise);
  cx.enter(after);
}

function lowerLoop(cx: Context, { testFirst, condition, body, step, unroll, span }: Loop): void {
  const [next, after] = [cx.newBlock(), cx.newBlock()];
  const header = cx.enterLoop();
  header.unroll = unroll;
  const test = (onward: Block): void => (condition ? branchOn(cx, condition, onward, after) : cx.jump(onward));
  if (testFirst) {
    const turn = cx.newBlock();
    test(turn);
    cx.enter(turn);
  }
  cx.within({ break: cx.exitTo(after), continue: cx.exitTo(next) }, () => lowerStatement(cx, body));
  cx.enter(next);
  if (step) lowerStatement(cx, step);
  cx.span = span;
  if (testFirst) cx.jump(header);
  else test(header);
  cx.enter(after);
}
