// How control can leave a statement, for the rules on fall-through and missing returns. It follows constant
// conditions, and knows the functions that cannot return; so it is asked only when the whole file has been read.

import { truthOf } from './constants';
import type { Context } from './context';
import type { Expression, FunctionSymbol, Statement } from './tree';

const END = 1;
const BREAK = 2;
const CONTINUE = 4;
const RETURN = 8;

export const libraryExits = ['exit', '_exit', '_Exit', 'abort'];

export function reachesEnd(context: Context, statements: readonly Statement[]): boolean {
  return (sequenceExits(context, statements) & END) !== 0;
}

/** A quick test that settles most cases at once. */
export function endsInJump(statements: readonly Statement[]): boolean {
  const last = statements.at(-1);
  if (last?.kind === 'block') return endsInJump(last.body);
  return last?.kind === 'break' || last?.kind === 'continue' || last?.kind === 'return';
}

function sequenceExits(context: Context, statements: readonly Statement[]): number {
  let ways = END;
  for (const statement of statements) {
    ways = (ways & ~END) | exits(context, statement);
    if (!(ways & END)) break;
  }
  return ways;
}

function exits(context: Context, statement: Statement): number {
  switch (statement.kind) {
    case 'break':
      return BREAK;
    case 'continue':
      return CONTINUE;
    case 'return':
      return RETURN;
    case 'block':
      return sequenceExits(context, statement.body);
    case 'expression':
      return stops(context, statement.expression) ? 0 : END;
    case 'if': {
      let ways = 0;
      for (const { condition, body } of statement.arms) {
        const truth = truthOf(condition);
        if (truth !== false) ways |= exits(context, body);
        if (truth) return ways;
      }
      return ways | (statement.otherwise ? exits(context, statement.otherwise) : END);
    }
    case 'loop': {
      const body = exits(context, statement.body);
      const tested = statement.testFirst || body & (END | CONTINUE);
      const endless = !statement.condition || truthOf(statement.condition);
      return (body & RETURN) | (body & BREAK || (tested && !endless) ? END : 0);
    }
    case 'switch': {
      const { cases } = statement;
      let ways = cases.some(({ value }) => value === undefined) ? 0 : END;
      cases.forEach(({ body }, index) => {
        ways |= sequenceExits(context, body) & (index === cases.length - 1 ? ~0 : ~END);
      });
      return absorbBreak(ways);
    }
    case 'select':
      return absorbBreak(statement.cases.reduce((ways, { body }) => ways | exits(context, body), 0));
    case 'par':
      return statement.threads.every(({ body }) => exits(context, body) & END) ? END : 0;
    case 'transaction':
      return exits(context, statement.body);
    default:
      return END;
  }
}

function absorbBreak(ways: number): number {
  return ways & BREAK ? (ways & ~BREAK) | END : ways;
}

function stops(context: Context, expression: Expression): boolean {
  if (expression.kind === 'convert') return stops(context, expression.operand);
  if (expression.kind === 'builtin') return expression.name === 'trap' || expression.name === 'unreachable';
  return expression.kind === 'call' && neverReturns(context, expression.callee);
}

function neverReturns(context: Context, callee: FunctionSymbol): boolean {
  const known = context.neverReturns.get(callee);
  if (known !== undefined) return known;
  if (!callee.definition) return libraryExits.includes(callee.name);
  // A recursive call is taken to return.
  context.neverReturns.set(callee, false);
  const never = !(exits(context, callee.definition.body) & (END | RETURN));
  context.neverReturns.set(callee, never);
  return never;
}
