// Statements (A.8): blocks, assignments, conditions, loops and jumps here, the rest in the files beside this one.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { truthOf } from '../constants';
import { invalid, type Context } from '../context';
import { readAttributes } from '../declarations/attributes';
import { analyseDeclaration } from '../declarations/declarations';
import { assignedValue, update } from '../expressions/assignments';
import { assignable } from '../expressions/conversions';
import { analyseCondition, analyseExpression } from '../expressions/expressions';
import { analyseTarget } from '../expressions/places';
import { declarationErrors } from '../messages/declarations';
import { statementErrors as errors } from '../messages/statements';
import { warnings } from '../messages/warnings';
import { inScope } from '../names';
import { analysePragma } from '../pragmas';
import type { Expression, Statement } from '../tree';
import { isOwned } from '../type-relations';
import { innermost } from '../types';
import { analyseAssembly } from './assembly';
import { analysePar } from './par';
import { analyseSelect } from './select';
import { analyseSwitch } from './switch';
import { analyseTransaction } from './transactions';
import { analyseInputStatement, analyseOutput } from './transfers';

export function block(body: readonly Statement[], span: Span): Statement {
  return { kind: 'block', body, span };
}

/** In the current scope. */
export function analyseItems(context: Context, items: readonly syntax.BlockItem[]): Statement[] {
  const statements: Statement[] = [];
  const add = (item: syntax.Statement | syntax.Declaration): void => {
    if (item.kind !== 'declaration') statements.push(analyseStatement(context, item));
    else for (const statement of analyseDeclaration(context, item)) statements.push(statement);
  };
  for (const item of items) {
    if (item.kind === 'pragma') {
      const mark = analysePragma(context, item);
      if (mark) statements.push(mark);
    } else if (context.pending.stackCalls !== undefined)
      context.within({ stackCalls: context.take('stackCalls') }, () => add(item));
    else if (item.kind !== 'empty') add(item);
  }
  return statements;
}

export function analyseStatement(context: Context, node: syntax.Statement): Statement {
  const { span } = node;
  switch (node.kind) {
    case 'expression':
      return analyseExpressionStatement(context, node);
    case 'multipleAssignment':
      return analyseMultipleAssignment(context, node);
    case 'input':
      return analyseInputStatement(context, node);
    case 'output':
      return analyseOutput(context, node);
    case 'empty':
      return block([], span);
    case 'block':
      return inScope(context, () => block(analyseItems(context, node.items), span));
    case 'if':
      return analyseIf(context, node);
    case 'switch':
      return analyseSwitch(context, node);
    case 'select':
      return analyseSelect(context, node, false);
    case 'while':
    case 'do':
    case 'for':
      return context.take('unsafeArrays')
        ? context.within({ checked: false }, () => analyseLoop(context, node))
        : analyseLoop(context, node);
    case 'break':
    case 'continue':
      checkJump(context, node.kind, span);
      return { kind: node.kind, span };
    case 'return':
      return analyseReturn(context, node.value ? [node.value] : [], span);
    case 'returnList':
      return analyseReturn(context, node.values, span);
    case 'par':
      return analysePar(context, node, []);
    case 'transaction':
      return analyseTransaction(context, node);
    case 'unsafe':
      return context.within({ unsafe: true }, () => analyseStatement(context, node.body));
    case 'asm':
      return analyseAssembly(context, node);
    case 'attributed':
      if (node.body.kind === 'par') return analysePar(context, node.body, node.attributes);
      if (readAttributes(context, node.attributes, node.body.kind === 'select' ? ['ordered'] : []).length > 0)
        context.pending.ordered = true;
      return analyseStatement(context, node.body);
    case 'on':
      context.report(errors.placement(node.on.span, 'outsidePar'));
      return analyseStatement(context, node.body);
    case 'goto':
      context.report(declarationErrors.habit(span, 'goto'));
      context.explained.add(`${node.label.text}:`);
      return { kind: 'return', values: [], span };
    case 'labelled':
      // The `goto` is what needs explaining, if there is one.
      if (!context.explained.has(`${node.label.text}:`))
        context.report(declarationErrors.habit(node.label.span, 'label'));
      return analyseStatement(context, node.body);
    case 'nestedCase':
      context.report(declarationErrors.habit(span, 'nestedCase'));
      return block([], span);
  }
}

function analyseExpressionStatement(context: Context, node: syntax.ExpressionStatement): Statement {
  const expression = analyseExpression(context, node.expression);
  if (isOwned(innermost(expression.type))) context.report(errors.resourceStatement(expression));
  return { kind: 'expression', expression, span: node.span };
}

function analyseMultipleAssignment(context: Context, node: syntax.MultipleAssignment): Statement {
  const { operator, span } = node;
  const targets = node.targets.map((target) => (target.kind === 'void' ? undefined : analyseTarget(context, target)));
  const call = analyseExpression(context, node.value);
  const { type } = call;
  if (type.kind === 'error') return block([], span);
  const results = type.kind === 'list' ? type.items : type.kind === 'void' ? [] : [type];
  if (call.kind !== 'call' && call.kind !== 'methodCall' && call.kind !== 'builtin')
    context.report(errors.notCall(call.span));
  else if (results.length !== targets.length)
    context.report(errors.targetCount(span, call, results.length, targets.length));
  else {
    targets.forEach((target, index) => {
      const result: Expression = { ...call, type: results[index], span: target?.span ?? span };
      if (target && operator) update(context, operator, target, result, false, result.span);
      else if (target) assignedValue(context, target, result);
    });
  }
  return { kind: 'assignMany', targets, operator, call, span };
}

// In a replicator's copy an arm that cannot run is left out, since it may name what belongs to another copy.
function analyseIf(context: Context, first: syntax.If): Statement {
  const outer = context.region;
  const arms: { condition: Expression; body: Statement }[] = [];
  let settled = false;
  let node: syntax.Statement | undefined = first;
  const branch = (body: syntax.Statement, dead: boolean): Statement =>
    dead ? context.within({ dead }, () => analyseStatement(context, body)) : analyseStatement(context, body);
  for (; node?.kind === 'if'; node = node.otherwise) {
    const condition = analyseCondition(context, node.condition);
    const truth = truthOf(condition);
    const body = branch(node.then, truth === false);
    if (!(outer.replicated && (settled || truth === false))) arms.push({ condition, body });
    if (truth && !settled) {
      settled = true;
      context.region = { ...outer, dead: true };
    }
  }
  const last = node && analyseStatement(context, node);
  context.region = outer;
  const otherwise = outer.replicated && settled ? undefined : last;
  if (outer.replicated && settled && arms.length === 1) return arms[0].body;
  return arms.length > 0 ? { kind: 'if', arms, otherwise, span: first.span } : (otherwise ?? block([], first.span));
}

function analyseLoop(context: Context, node: syntax.While | syntax.For): Statement {
  const { span } = node;
  const unroll = context.take('unroll');
  const analyseBody = (dead: boolean): Statement =>
    context.within({ breakMeets: 'target', continueMeets: 'target', dead: dead || context.region.dead }, () =>
      analyseStatement(context, node.body),
    );
  if (node.kind === 'do') {
    const body = analyseBody(false);
    return {
      kind: 'loop',
      testFirst: false,
      condition: analyseCondition(context, node.condition),
      body,
      step: undefined,
      unroll,
      span,
    };
  }
  return inScope(context, () => {
    const start = node.kind === 'for' ? analyseItems(context, node.start) : [];
    const condition = node.condition && analyseCondition(context, node.condition);
    const steps = node.kind === 'for' ? node.step.map((step) => analyseStatement(context, step)) : [];
    const body = analyseBody(condition !== undefined && truthOf(condition) === false);
    const step = steps.length > 1 ? block(steps, span) : steps.at(0);
    const loop: Statement = { kind: 'loop', testFirst: true, condition, body, step, unroll, span };
    return start.length > 0 ? block([...start, loop], span) : loop;
  });
}

function checkJump(context: Context, jump: 'break' | 'continue' | 'return', span: Span): void {
  const meets = context.region[`${jump}Meets`];
  if (meets === 'target') return;
  context.report(
    meets === 'nothing' && jump !== 'return' ? errors.strayJump(span, jump) : errors.jumpOut(span, jump, meets),
  );
}

function analyseReturn(context: Context, nodes: readonly syntax.Expression[], span: Span): Statement {
  checkJump(context, 'return', span);
  const given = nodes.map((node) => analyseExpression(context, node));
  const name = context.body?.symbol.name ?? '';
  const results = context.body?.symbol.type.results ?? [];
  // `return f();` passes on nothing.
  if (results.length === 0 && given.length === 1 && given[0].type.kind === 'void') {
    return block(
      [
        { kind: 'expression', expression: given[0], span },
        { kind: 'return', values: [], span },
      ],
      span,
    );
  }
  if (given.length === 0 && results.length > 0) context.report(warnings.emptyReturn(span, name));
  else if (given.length !== results.length) {
    if (given[0].kind !== 'error') context.report(errors.returnCount(span, name, results.length, given.length));
    return { kind: 'return', values: [invalid(span)], span };
  }
  const values = given.map((operand, index) =>
    assignable(context, operand, results[index], 'return', `for the result of '${name}'`),
  );
  const [status] = values;
  if (
    context.body?.placed &&
    context.region.returnMeets === 'target' &&
    status &&
    status.kind !== 'error' &&
    truthOf(status) !== false
  ) {
    context.report(errors.placement(status.span, 'status'));
  }
  return { kind: 'return', values, span };
}
