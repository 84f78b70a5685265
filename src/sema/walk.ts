// Visits the typed tree. Both functions give a node's direct parts, in the order of the source.

import type { Destination, Expression, SelectCase, Statement, Variable } from './tree';
import { dimensionsOf, type Type } from './types';

export function forEachOperand(expression: Expression, visit: (operand: Expression) => void): void {
  switch (expression.kind) {
    case 'integer':
    case 'floating':
    case 'string':
    case 'null':
    case 'variable':
    case 'error':
      return;
    case 'index':
      visit(expression.base);
      return visit(expression.index);
    case 'member':
      return visit(expression.base);
    case 'reinterpret':
    case 'dereference':
    case 'address':
    case 'move':
    case 'convert':
    case 'unary':
    case 'isnull':
      return visit(expression.operand);
    case 'binary':
    case 'compare':
    case 'logical':
      visit(expression.left);
      return visit(expression.right);
    case 'conditional':
      visit(expression.condition);
      visit(expression.whenTrue);
      return visit(expression.whenFalse);
    case 'assign':
    case 'update':
      visit(expression.target);
      return visit(expression.value);
    case 'methodCall':
      visit(expression.end);
      return expression.args.forEach((argument) => visit(argument));
    case 'call':
    case 'builtin':
      return expression.args.forEach((argument) => visit(argument));
  }
}

export interface Visitor {
  statement(statement: Statement): void;
  expression(expression: Expression): void;
}

export function forEachPart(statement: Statement, visitor: Visitor): void {
  const expression = (part: Expression | undefined): void => part && visitor.expression(part);
  const nested = (part: Statement | undefined): void => part && visitor.statement(part);
  const destination = (part: Destination | undefined): void => expression(part?.target);
  switch (statement.kind) {
    case 'block':
      return statement.body.forEach(nested);
    case 'declare': {
      const { type } = statement.variable;
      if (type.kind === 'array') expression(type.lengthExpression);
      return statement.initializer?.forEach(({ value }) => expression(value));
    }
    case 'expression':
      return expression(statement.expression);
    case 'assignMany':
      statement.targets.forEach(expression);
      return expression(statement.call);
    case 'if':
      for (const { condition, body } of statement.arms) {
        expression(condition);
        nested(body);
      }
      return nested(statement.otherwise);
    case 'loop':
      expression(statement.condition);
      nested(statement.body);
      return nested(statement.step);
    case 'switch':
      expression(statement.value);
      return statement.cases.forEach(({ body }) => body.forEach(nested));
    case 'select':
      return statement.cases.forEach((selectCase) => forEachCasePart(selectCase, visitor));
    case 'par':
      return statement.threads.forEach(({ body }) => nested(body));
    case 'transaction':
      return nested(statement.body);
    case 'input':
      [statement.resource, statement.time, statement.condition?.value].forEach(expression);
      destination(statement.destination);
      return destination(statement.timestamp);
    case 'output':
      return [statement.resource, statement.time, statement.value, statement.timestamp].forEach(expression);
    case 'asm':
      statement.outputs.forEach(({ target }) => expression(target));
      return statement.inputs.forEach(({ value }) => expression(value));
    case 'return':
      return statement.values.forEach(expression);
    case 'break':
    case 'continue':
    case 'timingLabel':
    case 'timingLoop':
      return;
  }
}

function forEachCasePart({ replicator, guard, trigger, body }: SelectCase, visitor: Visitor): void {
  if (replicator) {
    visitor.expression(replicator.start);
    visitor.expression(replicator.condition);
  }
  if (guard) visitor.expression(guard);
  if (trigger.kind === 'input' || trigger.kind === 'transaction') visitor.statement(trigger);
  else if (trigger.kind === 'method') visitor.expression(trigger.end);
  else if (trigger.kind !== 'default') visitor.expression(trigger.call);
  visitor.statement(body);
}

/** Calls `visit` for every expression within a statement, outer ones first. */
export function forEachExpression(root: Statement, visit: (expression: Expression) => void): void {
  const visitor: Visitor = {
    statement: (statement) => forEachPart(statement, visitor),
    expression(expression) {
      visit(expression);
      forEachOperand(expression, visitor.expression);
    },
  };
  visitor.statement(root);
}

/** The variable of which an lvalue is part, unless it is reached through a pointer or a conditional. */
export function rootVariable(lvalue: Expression): Variable | undefined {
  if (lvalue.kind === 'variable') return lvalue.variable;
  if (lvalue.kind === 'index' || lvalue.kind === 'member') return rootVariable(lvalue.base);
  return lvalue.kind === 'reinterpret' ? rootVariable(lvalue.operand) : undefined;
}

export function operandsOf(expression: Expression): Expression[] {
  const operands: Expression[] = [];
  forEachOperand(expression, (operand) => operands.push(operand));
  return operands;
}

/** The cases in the body of a select function. */
export function casesOf(body: Statement): readonly SelectCase[] {
  return body.kind === 'select' ? body.cases : [];
}

/** The array that holds `lvalue`, if `pointer` is to one of its elements. A row that has decayed is an array of its own. */
export function enclosingArray(lvalue: Expression, pointer: Type): Expression | undefined {
  if (lvalue.kind !== 'index') return undefined;
  const isRow = pointer.kind === 'pointer' && dimensionsOf(lvalue.type).length > dimensionsOf(pointer.target).length;
  return isRow ? undefined : lvalue.base;
}

/** The element that a pointer points to, if it is written as `&a[i]` or `a + i`. */
export function elementAddressed(pointer: Expression): Expression | undefined {
  const { type, span } = pointer;
  if (type.kind !== 'pointer') return undefined;
  if (pointer.kind === 'convert') return elementAddressed(pointer.operand);
  if (pointer.kind === 'binary')
    return { kind: 'dereference', operand: pointer, checked: true, type: type.target, span };
  if (pointer.kind !== 'address') return undefined;
  const { operand } = pointer;
  if (operand.kind === 'dereference') return elementAddressed(operand.operand);
  return enclosingArray(operand, type) && operand;
}
