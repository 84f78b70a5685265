// The text of `-report`: what each tile uses of its threads, timers, chanends and memory, and what each task takes.

import type { ObjectSymbol, Resource } from '../object/model';
import { ramSize } from '../platform/resources';
import type { Place } from '../source/span';
import { counted, showChain } from './messages';
import { heaviestChain, parsOf, sourceName, stepFor, type Task, taskNeed } from './tasks';
import { type Counted, limits, memoryBytes, stackBytes, type Tile } from './tile';

const MAX_CHAIN = 8;
const countedResources = Object.keys(limits) as Counted[];

const showPlace = ({ path, line }: Place): string => (line ? `${path}:${line}` : path);

function constraint(title: string, available: number, used: number, isExact = true): string {
  return `  ${`${title} available:`.padEnd(20)}${`${available}`.padStart(9)},   used: ${`${used}`.padStart(10)}${isExact ? ' .  OKAY' : '+.  MAYBE'}`;
}

/** The calls that lead to the greatest need. */
function why(tile: Tile, branch: ObjectSymbol, resource: Resource): string {
  const chain = heaviestChain(tile, stepFor(tile, branch, resource), resource);
  const last = chain[chain.length - 1];
  const names = chain
    .filter(({ definition }, index) => index > 0 || chain.length === 1 || !definition?.name.includes('.'))
    .map(({ name }) => name);
  const shown = names.length > MAX_CHAIN ? [...names.slice(0, MAX_CHAIN - 2), '...', last.name] : names;
  if (resource !== 'nstackwords' || !last.value.unknown) return showChain(shown);
  const obstacle = tile.values.needs.obstacles.get(last.need)?.kind;
  return `${showChain(shown)}, which ${!obstacle ? 'is recursive' : obstacle === 'indirect-call' ? 'makes an indirect call' : 'has a frame of variable size'}`;
}

function taskLines(tile: Tile, task: Task, indent: string): string[] {
  const [branch] = task.branches;
  const isBounded = task.branches.every((each) => !stepFor(tile, each, 'nstackwords').value.unknown);
  const stack = `${4 * taskNeed(tile, task, 'nstackwords')}${isBounded ? '' : '+'} bytes of stack`;
  const needs = countedResources.map((resource) => ({ resource, count: taskNeed(tile, task, resource) }));
  const copies = task.branches.length > 1 ? ` x ${task.branches.length}` : '';
  const reasons = [...needs.filter(({ count }) => count).map(({ resource }) => resource), 'nstackwords' as const]
    .map((resource) => ({ resource, chain: why(tile, branch, resource) }))
    .filter(({ chain }) => chain !== task.name && chain !== sourceName(branch.name))
    .map(
      ({ resource, chain }) =>
        `${indent}    ${resource === 'nstackwords' ? 'stack' : resource.slice('max'.length)}: ${chain}`,
    );
  const figures = needs.map(({ resource, count }) => counted(count, resource)).join(', ');
  return [
    `${indent}${task.name ?? 'block'}${copies} (${[showPlace(task.at), task.sharing ?? []].flat().join(', ')}): ${figures}, ${stack}`,
    ...reasons,
  ];
}

function tileLines(tile: Tile): string[] {
  const { usage, layout } = tile;
  const [total, stack, code] = [memoryBytes(tile), stackBytes(tile), layout.code.size];
  const isBounded = !usage.nstackwords.unknown;
  return [
    `Constraint check for ${tile.name}:`,
    constraint('Threads', limits.maxthreads, usage.maxthreads.number),
    constraint('Timers', limits.maxtimers, usage.maxtimers.number),
    constraint('Chanends', limits.maxchanends, usage.maxchanends.number),
    constraint('Memory', ramSize, total, isBounded),
    `    (Stack: ${stack}${isBounded ? '' : '+'}, Code: ${code}, Data: ${total - stack - code})`,
    `    The stack ${isBounded ? 'is deepest' : 'takes all free memory, since it is unbounded'} through ${why(tile, tile.entry, 'nstackwords')}`,
    ...parsOf(tile).flatMap(({ at, tasks }) => [
      `  Tasks of the par at ${showPlace(at)}:`,
      ...tasks.flatMap((task) => taskLines(tile, task, '    ')),
    ]),
  ];
}

export function printReport(tiles: readonly Tile[]): string {
  return `${tiles.flatMap(tileLines).join('\n')}\nConstraints checks PASSED.\n`;
}
