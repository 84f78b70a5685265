// Writes a region as one JavaScript function, with the registers in local variables.
//
// Nodes with several predecessors become labels, in order of address, and each is followed by the tree of nodes that
// only it leads to. A forward jump breaks out of a block that ends at its label. A backward jump continues a real
// loop where the code has that shape, and otherwise goes round through the `switch` by which threads come in. Cycles
// and instructions are summed along each path and charged when it reaches a label. A way out only sets `exit` to a
// row of a table, so that taking one for the first time does not make the host discard its optimised code.

import type { Tile } from '../../machine/tile';
import type { Core } from '../core';
import { NO_ENTRY, OUTCOME, type Translation } from '../entries';
import { compile } from './compile';
import type { Edge, RegionNode } from './region';
import { branchTest, effectOf } from './templates';

/** What has been spent since the last label. */
interface Cost {
  readonly slots: number;
  readonly instructions: number;
}

interface Exit extends Cost {
  /** Absent after an indirect branch, whose target is known only then. */
  readonly edge: Pick<Edge, 'address' | 'state'> | undefined;
  readonly from: RegionNode;
  readonly outcome: number;
  /** Whether a later translation should know the target, as of a jump table but not of a return. */
  readonly learns: boolean;
}

/** Labels `first` to `last`. If there are several, nothing comes in but at the first. */
interface Group {
  readonly first: number;
  readonly last: number;
}

const FREE: Cost = { slots: 0, instructions: 0 };

const edgesOf = ({ next, taken }: RegionNode): Edge[] => (next ? [next, ...taken] : taken);
const isLabel = ({ entry, predecessors }: RegionNode): boolean => entry || predecessors > 1;

/** The labels to which the tree of a node jumps. */
function labelsReached(root: RegionNode): RegionNode[] {
  const [tree, reached] = [[root], [] as RegionNode[]];
  for (const member of tree)
    for (const { node } of edgesOf(member)) if (node) (isLabel(node) ? reached : tree).push(node);
  return reached;
}

/** Makes each group as long as the jumps back to its first label ask, short of any label that is entered otherwise. */
function groupLoops(labels: readonly RegionNode[], indices: ReadonlyMap<RegionNode, number>): Group[] {
  const sources = labels.map((): number[] => []);
  labels.forEach((label, from) => labelsReached(label).forEach((to) => sources[indices.get(to) as number].push(from)));
  const groups: Group[] = [];
  for (let first = 0; first < labels.length; first = groups[groups.length - 1].last + 1) {
    const isInner = (index: number): boolean =>
      !labels[index].entry && sources[index].every((from) => from >= first && from < index);
    let end = first + 1;
    while (end < labels.length && isInner(end)) end++;
    groups.push({ first, last: Math.max(first, ...sources[first].filter((from) => from < end)) });
  }
  return groups;
}

/** `L2: { L1: { opening } code1 } code2`, so that `break L2` goes to code2. */
function ladder(opening: string, parts: readonly (readonly [label: number, code: string])[]): string {
  return parts.reduce((inner, [label, code]) => `L${label}: {\n${inner}}\n${code}`, opening);
}

class RegionWriter {
  readonly exits: Exit[] = [];
  readonly indices: ReadonlyMap<RegionNode, number>;
  private readonly labels: readonly RegionNode[];
  /** The label being written, and the first of its group. */
  private label = 0;
  private loop = 0;

  constructor(nodes: readonly RegionNode[]) {
    this.labels = nodes.filter(isLabel).sort((a, b) => a.operation.address - b.operation.address || a.state - b.state);
    this.indices = new Map(this.labels.map((node, index) => [node, index]));
  }

  write(): string {
    const groups = groupLoops(this.labels, this.indices);
    const parts = groups.map((group) => [group.first, this.group(group)] as const);
    const cases = groups.map(({ first }, index) => `${index ? `case ${first}` : 'default'}: break L${first};`);
    return `region: for (;;) {\n${ladder(`switch (label) { ${cases.join(' ')} }\n`, parts)}}\n`;
  }

  private group({ first, last }: Group): string {
    this.loop = first;
    const parts = this.labels.slice(first, last + 1).map((node, offset) => {
      this.label = first + offset;
      return [this.label, this.tree(node, FREE)] as const;
    });
    return `loop: for (;;) {\n${ladder(parts[0][1], parts.slice(1))}}\n`;
  }

  private exit(from: RegionNode, edge: Exit['edge'], { slots, instructions }: Cost, outcome: number): string {
    const learns = !edge && from.operation.instruction?.form.name !== 'RETSP';
    return `{ exit = ${this.exits.push({ slots, instructions, edge, from, outcome, learns }) - 1}; break region; }`;
  }

  private tree(node: RegionNode, before: Cost): string {
    const { operation, state, next, taken } = node;
    const issue = before.slots + operation.noOps(state);
    const cost = { slots: issue + 1, instructions: before.instructions + 1 };
    const bail = this.exit(node, { address: operation.address, state }, before, OUTCOME.step);
    const divide = `t = divide(${issue} - left); if (t < 0) ${bail} left = (left - t) | 0;`;
    const effect = `${effectOf(operation, bail, divide)}\n`;

    if (next && taken.length === 0) return effect + this.follow(node, next, cost);
    if (next)
      return `if (${branchTest(operation)}) {\n${this.follow(node, taken[0], cost)}}\n${this.follow(node, next, cost)}`;
    if (operation.target) return effect + this.follow(node, taken[0], cost);
    const cases = taken
      .filter((edge) => edge.node)
      .map((edge) => `case ${edge.address}:\n${this.follow(node, edge, cost)}`);
    return `${effect}switch (target) {\n${cases.join('')}}\n${this.exit(node, undefined, cost, OUTCOME.carryOn)}\n`;
  }

  private follow(from: RegionNode, edge: Edge, cost: Cost): string {
    const { node } = edge;
    if (!node) return `${this.exit(from, edge, cost, OUTCOME.carryOn)}\n`;
    const index = this.indices.get(node);
    if (index === undefined) return this.tree(node, cost);
    const charge = `left = (left - ${cost.slots}) | 0; count = (count + ${cost.instructions}) | 0;`;
    const backward = edge.address <= from.operation.address;
    const check = backward ? `if (left <= 0) ${this.exit(from, edge, FREE, OUTCOME.endTurn)}` : '';
    const round = index === this.loop ? 'continue loop;' : `label = ${index}; continue region;`;
    return `${charge} ${check} ${index > this.label ? `break L${index};` : round}\n`;
  }
}

/** Translated code counts slots down to the schedule's reach. `left` is what remained when it took the exit. */
function leave(core: Core, exit: Exit, left: number, count: number, target: number): number {
  const { thread } = core;
  const { edge, outcome } = exit;
  const { operation } = exit.from;
  const remaining = left - exit.slots;
  thread.slot = thread.tile.schedule.reach - remaining;
  thread.instructions += count + exit.instructions;
  core.entry = NO_ENTRY;
  core.pc = edge === undefined ? target : edge.address;
  core.fetchState = edge === undefined ? operation.stateAfterBranch(target) : edge.state;
  if (exit.learns) operation.noteDestination(target);
  return outcome === OUTCOME.carryOn && remaining <= 0 && core.pc <= operation.address ? OUTCOME.endTurn : outcome;
}

function registersIn(source: string, pattern: RegExp): string[] {
  return [...new Set(Array.from(source.matchAll(pattern), (match) => match[1]))];
}

interface Region {
  readonly run: Translation;
  readonly labels: ReadonlyMap<RegionNode, number>;
}

export function emitRegion(nodes: readonly RegionNode[], tile: Tile): Region {
  const writer = new RegionWriter(nodes);
  const body = writer.write();
  const loads = registersIn(body, /\br(\d+)\b/g).map((n) => `let r${n} = registers[${n}];`);
  const stores = registersIn(body, /\br(\d+) &?= /g).map((n) => `registers[${n}] = r${n};`);
  const { schedule } = tile;
  /** Gives the extra slots that a division takes, or -1 if it may not issue yet. */
  const divide = (beyondReach: number): number => {
    const round = schedule.reach + beyondReach;
    return schedule.admit(round) ? tile.divide(round) - round - 1 : -1;
  };
  const source = `const registers = core.registers; ${loads.join(' ')}
let left = (schedule.reach - core.thread.slot) | 0, count = 0, exit = 0, target = 0, t = 0, u = 0;
${body}${stores.join(' ')}
return leave(core, exits[exit], left, count, target);`;
  const run = compile(`region_${nodes[0].operation.address.toString(16)}`, source, tile, {
    divide,
    leave,
    exits: writer.exits,
  });
  return { run, labels: writer.indices };
}
