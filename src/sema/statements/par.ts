// `par` (A.8.8). Nested and replicated ones become one flat list of threads, each with its tile and its group.

import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { readAttributes } from '../declarations/attributes';
import { analyseDeclaration } from '../declarations/declarations';
import { analyseCondition, requireConstant } from '../expressions/expressions';
import { declarationErrors } from '../messages/declarations';
import { statementErrors as errors } from '../messages/statements';
import { inScope } from '../names';
import { analysePragma } from '../pragmas';
import type { Par, Thread } from '../tree';
import { analysePlacement } from './placement';
import { analyseReplicator, forEachCopy } from './replicators';
import { analyseItems, block } from './statements';
import { checkThreadTasks } from './tasks';

/** What a thread inherits from the constructs around it. */
type Setting = Omit<Thread, 'body' | 'span'>;

interface Gathering {
  readonly context: Context;
  readonly threads: Thread[];
  readonly mayPlace: boolean;
  /** The group of each `tile.core`. */
  readonly cores: Map<string, number>;
}

export function analysePar(context: Context, node: syntax.Par, attributes: readonly syntax.Attribute[]): Par {
  const gathering: Gathering = { context, threads: [], mayPlace: context.body?.placingPar === node, cores: new Map() };
  const setting: Setting = { tile: undefined, group: undefined, distribute: false, indices: [] };
  const { breakMeets, continueMeets } = context.region;
  context.within(
    {
      breakMeets: breakMeets === 'nothing' ? breakMeets : 'par',
      continueMeets: continueMeets === 'nothing' ? continueMeets : 'par',
      returnMeets: 'par',
    },
    () => gatherPar(gathering, node, withAttributes(context, setting, attributes, node)),
  );
  const threads = withoutLoneGroups(gathering);
  checkThreadTasks(context, threads);
  return { kind: 'par', threads, span: node.span };
}

// A task that has a `.core[n]` to itself shares nothing.
function withoutLoneGroups({ threads, cores }: Gathering): Thread[] {
  const lone = [...cores.values()].filter((group) => threads.filter((thread) => thread.group === group).length === 1);
  return threads.map((thread) =>
    thread.group !== undefined && lone.includes(thread.group) ? { ...thread, group: undefined } : thread,
  );
}

function newGroup({ body }: Context): number {
  return body ? body.groups++ : 0;
}

function withAttributes(
  context: Context,
  setting: Setting,
  attributes: readonly syntax.Attribute[],
  body: syntax.Statement,
): Setting {
  const statement = body.kind === 'on' ? body.body : body;
  const names = readAttributes(
    context,
    attributes,
    statement.kind === 'par' ? ['combine', 'distribute'] : ['distribute'],
  );
  const group = setting.group ?? (names.includes('combine') ? newGroup(context) : undefined);
  return { ...setting, group, distribute: setting.distribute || names.includes('distribute') };
}

function gatherPar(gathering: Gathering, node: syntax.Par, setting: Setting): void {
  const { context } = gathering;
  const gatherAll = (inner: Setting): void => node.threads.forEach((thread) => gatherThread(gathering, thread, inner));
  const { replicator } = node;
  if (!replicator) return inScope(context, () => gatherAll(setting));
  const replication = inScope(context, () => analyseReplicator(context, replicator, true) ?? gatherAll(setting));
  if (!replication) return;
  const { name } = replication.replicator.variable;
  forEachCopy(context, replication, (value) =>
    gatherAll({ ...setting, indices: [...setting.indices, { name, value: Number(value) }] }),
  );
}

function gatherThread(gathering: Gathering, node: syntax.BlockItem, setting: Setting): void {
  const { context, threads, mayPlace } = gathering;
  switch (node.kind) {
    case 'empty':
      return;
    case 'pragma':
      return void analysePragma(context, node);
    case 'declaration':
      context.report(errors.declarationInPar(node.span));
      return void analyseDeclaration(context, node);
    case 'par':
      return gatherPar(gathering, node, setting);
    case 'on':
      return gatherThread(gathering, node.body, placed(gathering, node.on, setting));
    case 'attributed':
      if (node.body.kind === 'select') break;
      return gatherThread(gathering, node.body, withAttributes(context, setting, node.attributes, node.body));
    case 'if':
      if (!mayPlace || !placesThreads(node)) break;
      return gatherChosen(gathering, node, setting);
    case 'block':
      if (!mayPlace || !placesThreads(node)) break;
      return gatherThread(gathering, node.items[0], setting);
    case 'unsafe':
      if (!mayPlace || !placesThreads(node)) break;
      return context.within({ unsafe: true }, () => gatherThread(gathering, node.body, setting));
  }
  const [body = block([], node.span)] = analyseItems(context, [node]);
  threads.push({ ...setting, body, span: node.span });
}

/** Whether a statement does nothing but lead to an `on`. */
function placesThreads(node: syntax.BlockItem | undefined): boolean {
  switch (node?.kind) {
    case 'on':
      return true;
    case 'par':
      return node.threads.some(placesThreads);
    case 'if':
      return placesThreads(node.then) || placesThreads(node.otherwise);
    case 'block':
      return node.items.length === 1 && placesThreads(node.items[0]);
    case 'attributed':
    case 'unsafe':
      return placesThreads(node.body);
    default:
      return false;
  }
}

function gatherChosen(gathering: Gathering, node: syntax.If, setting: Setting): void {
  const { context } = gathering;
  const truth = requireConstant(context, analyseCondition(context, node.condition), "a condition that chooses an 'on'");
  const chosen = truth === 0n ? node.otherwise : node.then;
  if (chosen) gatherThread(gathering, chosen, setting);
}

function placed({ context, mayPlace, cores }: Gathering, on: syntax.Expression, setting: Setting): Setting {
  if (!mayPlace && !context.explained.has('on')) context.report(errors.placement(on.span, 'outsideMain'));
  if (!mayPlace) context.explained.add('on');
  else if (context.body) context.body.placed = true;
  const placement = analysePlacement(context, on, true);
  if (!placement) return setting;
  const { tile, core } = placement;
  if ((setting.tile ?? tile) !== tile)
    context.report(declarationErrors.twoPlacements(on.span, 'this thread', setting.tile ?? tile, tile));
  if (core === undefined) return { ...setting, tile };
  const key = `${tile}.${core}`;
  const group = cores.get(key) ?? newGroup(context);
  cores.set(key, group);
  return { ...setting, tile, group };
}
