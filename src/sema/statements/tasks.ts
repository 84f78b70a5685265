// Combinable and distributable tasks: the shape that their functions must have, and the threads that must be them.

import type { Span } from '../../source/span';
import { truthOf } from '../constants';
import type { Context } from '../context';
import { declarationErrors } from '../messages/declarations';
import { statementErrors as errors } from '../messages/statements';
import type { FunctionDefinition, FunctionSymbol, Select, Statement, Thread } from '../tree';

export function checkTaskShape(
  context: Context,
  { name, task }: FunctionSymbol,
  { body }: FunctionDefinition,
  span: Span,
): void {
  if (task === 'plain') return;
  const select = mainSelect(body);
  if (!select) {
    if (task === 'distributable' || !isCombinedPar(lastOf(body)))
      context.report(errors.task(span, name, task, 'shape'));
    return;
  }
  const other = select.cases.find(({ trigger }) =>
    trigger.kind === 'method' ? trigger.method.notification : trigger.kind !== 'selectFunction',
  );
  if (other && task === 'distributable') context.report(errors.task(other.span, name, task, 'cases'));
}

function isCombinedPar(statement: Statement): boolean {
  if (statement.kind !== 'par') return false;
  const groups = new Set(statement.threads.filter(({ distribute }) => !distribute).map(({ group }) => group));
  return groups.size <= 1 && !groups.has(undefined);
}

function lastOf(statement: Statement): Statement {
  if (statement.kind !== 'block') return statement;
  const last = statement.body.findLast((part) => part.kind !== 'return' && doesSomething(part));
  return last ? lastOf(last) : statement;
}

function doesSomething(statement: Statement): boolean {
  if (statement.kind === 'declare') return statement.initializer !== undefined;
  return statement.kind !== 'timingLabel' && statement.kind !== 'timingLoop';
}

/** The statement within any number of braces. */
function sole(statement: Statement): Statement {
  const parts = statement.kind === 'block' ? statement.body.filter(doesSomething) : [];
  return parts.length === 1 ? sole(parts[0]) : statement;
}

/** The select of the endless loop with which a task's body ends. */
export function mainSelect(body: Statement): Select | undefined {
  const loop = lastOf(body);
  if (loop.kind !== 'loop' || loop.step || (loop.condition && !truthOf(loop.condition))) return undefined;
  const turn = sole(loop.body);
  return turn.kind === 'select' ? turn : undefined;
}

export function checkThreadTasks(context: Context, threads: readonly Thread[]): void {
  const tiles = new Map<number, number>();
  for (const { body, group, distribute, tile, span } of threads) {
    if (group === undefined && !distribute) continue;
    const statement = body.kind === 'block' && body.body.length > 1 ? body : sole(body);
    const call = statement.kind === 'expression' ? statement.expression : undefined;
    if (call?.kind === 'error') continue;
    const callee = call?.kind === 'call' ? call.callee : undefined;
    // A later declaration of the function may still give the attribute.
    context.later(() => {
      const fits = callee && (distribute ? callee.task === 'distributable' : callee.task !== 'plain');
      return fits ? undefined : errors.notTask(span, callee?.name, distribute ? 'distributable' : 'combinable');
    });
    if (group === undefined || tile === undefined) continue;
    const first = tiles.get(group) ?? tile;
    if (first !== tile) context.report(declarationErrors.twoPlacements(span, "a '[[combine]] par'", first, tile));
    tiles.set(group, first);
  }
}
