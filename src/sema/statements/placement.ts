// `on tile[n]:` and `on tile[n].core[m]:`, and where they may stand (A.8.8).

import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { analyseExpression, constantInteger, requireConstant, withoutParentheses } from '../expressions/expressions';
import { statementErrors as errors } from '../messages/statements';
import type { Statement } from '../tree';
import { isResource } from '../type-relations';
import { forEachExpression } from '../walk';

const CORES = 8n;

export interface Placement {
  readonly tile: number;
  readonly core: number | undefined;
}

export function analysePlacement(context: Context, on: syntax.Expression, thread: boolean): Placement | undefined {
  let node = withoutParentheses(on);
  let core: bigint | undefined;
  if (node.kind === 'index' && node.array.kind === 'member' && node.array.member.text === 'core') {
    core = constantInteger(context, node.index, 'the number of a core');
    if (!thread) context.report(errors.placement(on.span, 'coreForData'));
    else if (core !== undefined && (core < 0n || core >= CORES))
      context.report(errors.placement(node.index.span, 'core'));
    node = node.array.object;
  }
  const place = analyseExpression(context, node);
  if (place.type.kind === 'error') return undefined;
  if (
    !isResource(place.type, 'tile') ||
    place.kind !== 'index' ||
    place.base.kind !== 'variable' ||
    place.base.variable.storage !== 'static'
  ) {
    context.report(errors.placement(on.span, 'notTile'));
    return undefined;
  }
  const tile = requireConstant(context, place.index, 'the number of a tile');
  return tile === undefined ? undefined : { tile: Number(tile), core: core === undefined ? undefined : Number(core) };
}

/** Every tile runs the declarations of a `main` that places threads, so they must have no effects. */
export function checkPlacingDeclarations(context: Context, statement: Statement): void {
  if (statement.kind === 'block') statement.body.forEach((part) => checkPlacingDeclarations(context, part));
  if (statement.kind !== 'declare') return;
  forEachExpression(statement, ({ kind, span }) => {
    if (kind === 'call' || kind === 'assign' || kind === 'update') context.report(errors.placement(span, 'effect'));
  });
}

/** The `par` that is all a function does, apart from declarations and a last `return`. */
export function findPlacingPar(body: syntax.Block): syntax.Par | undefined {
  const [first, second, ...rest] = body.items.filter(
    ({ kind }) => kind !== 'declaration' && kind !== 'pragma' && kind !== 'empty',
  );
  if (!first || rest.length > 0 || (second && second.kind !== 'return')) return undefined;
  const statement = first.kind === 'attributed' || first.kind === 'unsafe' ? first.body : first;
  if (statement.kind === 'block') return findPlacingPar(statement);
  return statement.kind === 'par' ? statement : undefined;
}
