// Finds how statements use variables: which need an address, and which a thread reads or changes.

import type { Expression, Statement, Variable } from '../sema/tree';
import { isChannel } from '../sema/type-relations';
import type { Type } from '../sema/types';
import { forEachOperand, forEachPart, type Visitor } from '../sema/walk';

export interface Usage {
  /** Variables of the function that appear, in order of first use. */
  readonly used: Set<Variable>;
  readonly declared: Set<Variable>;
  /** Changed by name; those changed through their address are in `addressed`. */
  readonly assigned: Set<Variable>;
  readonly addressed: Set<Variable>;
  /** Whether it inputs or outputs on a channel, itself or through a transaction function. */
  usesChannel: boolean;
}

function note(variables: Set<Variable>, lvalue: Expression | undefined): void {
  if (lvalue?.kind === 'variable') variables.add(lvalue.variable);
  if (lvalue?.kind !== 'conditional') return;
  note(variables, lvalue.whenTrue);
  note(variables, lvalue.whenFalse);
}

export function usageOf(root: Statement): Usage {
  const usage: Usage = {
    used: new Set(),
    declared: new Set(),
    assigned: new Set(),
    addressed: new Set(),
    usesChannel: false,
  };
  const { used, declared, assigned, addressed } = usage;
  const passed = (parameters: readonly Type[], args: readonly Expression[]): void =>
    parameters.forEach((parameter, i) => parameter.kind === 'reference' && note(addressed, args[i]));

  const visitor: Visitor = {
    expression(expression) {
      for (; expression.kind === 'binary'; expression = expression.left) visitor.expression(expression.right);
      switch (expression.kind) {
        case 'variable':
          if (expression.variable.storage !== 'static') used.add(expression.variable);
          return;
        case 'assign':
        case 'update':
          note(assigned, expression.target);
          break;
        case 'move':
          note(assigned, expression.operand);
          break;
        case 'address':
        case 'reinterpret':
          note(addressed, expression.operand);
          break;
        case 'call':
          usage.usesChannel ||= expression.callee.type.form === 'transaction';
          passed(expression.callee.type.parameters, expression.args);
          break;
        case 'methodCall':
          passed(expression.method.type.parameters, expression.args);
          break;
        case 'builtin':
          if (expression.name.startsWith('va_')) note(assigned, expression.args[0]);
      }
      forEachOperand(expression, visitor.expression);
    },
    statement(statement) {
      switch (statement.kind) {
        case 'declare':
          declared.add(statement.variable);
          if (statement.variable.type.kind === 'reference') note(addressed, statement.initializer?.[0].value);
          break;
        case 'assignMany':
          statement.targets.forEach((target) => note(assigned, target));
          break;
        case 'asm':
          statement.outputs.forEach(({ target }) => note(assigned, target));
          break;
        case 'input':
          usage.usesChannel ||= isChannel(statement.resource.type);
          for (const destination of [statement.destination, statement.timestamp]) {
            note(assigned, destination?.target);
            if (destination?.declares) declared.add(destination.declares);
          }
          break;
        case 'output':
          usage.usesChannel ||= isChannel(statement.resource.type);
          note(assigned, statement.timestamp);
          if (statement.shift) note(assigned, statement.value);
          break;
        case 'select':
          for (const { replicator, trigger } of statement.cases) {
            if (replicator) declared.add(replicator.variable);
            if (trigger.kind === 'method') [...trigger.parameters, ...trigger.results].forEach((v) => declared.add(v));
          }
      }
      forEachPart(statement, visitor);
    },
  };
  visitor.statement(root);
  return usage;
}
