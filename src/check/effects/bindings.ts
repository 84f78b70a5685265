// Finds what a function gives to its local references, and to those of its pointers that do not own their object.

import type { Expression, Statement, Variable } from '../../sema/tree';
import { isAliasPointer } from '../../sema/type-relations';
import { innermost } from '../../sema/types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../../sema/walk';

interface Binding {
  readonly variable: Variable;
  readonly value: Expression | undefined;
}

/** An array of alias pointers counts as one pointer. */
function borrows({ type, storage }: Variable): boolean {
  return (
    storage !== 'static' && (isAliasPointer(innermost(type)) || (type.kind === 'pointer' && type.safety === 'restrict'))
  );
}

export function bindingsIn(body: Statement): Binding[] {
  const bindings: Binding[] = [];
  const bind = (target: Expression | undefined, value: Expression): void => {
    const variable = target && rootVariable(target);
    if (variable && borrows(variable)) bindings.push({ variable, value });
  };
  const visitor: Visitor = {
    statement(statement) {
      if (
        statement.kind === 'declare' &&
        (borrows(statement.variable) || statement.variable.type.kind === 'reference')
      ) {
        const { variable, initializer = [] } = statement;
        bindings.push({ variable, value: undefined });
        for (const { value } of initializer) bindings.push({ variable, value });
      } else if (statement.kind === 'assignMany') {
        for (const target of statement.targets) if (target) bind(target, { ...statement.call, type: target.type });
      }
      forEachPart(statement, visitor);
    },
    expression(root) {
      const pending = [root];
      for (const expression of pending) {
        if (expression.kind === 'assign') bind(expression.target, expression.value);
        // A callee that gets a pointer by reference may point it at whatever it could return.
        if (expression.kind === 'call')
          expression.args.forEach((argument, i) => {
            const type = innermost(argument.type);
            if (expression.callee.type.parameters.at(i)?.kind === 'reference' && isAliasPointer(type))
              bind(argument, { ...expression, type });
          });
        forEachOperand(expression, (operand) => pending.push(operand));
      }
    },
  };
  visitor.statement(body);
  return bindings;
}
