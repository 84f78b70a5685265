// Chooses what to translate. A region is the warm code that can be reached from a hot instruction without passing an
// ordered one, through calls and returns too. A node is an instruction in one fetch state, so its cost is a constant.

import { flowOf } from '../../isa/flow';
import type { Code } from '../code';
import { type Entry, FETCHED, type Operation } from '../operation';
import { canStartBurst, emitBurst } from './burst';
import { emitRegion } from './emit';
import { translatable } from './templates';

/** Larger functions take the host longer to optimise than they save. */
const MOST_NODES = 500;
const MOST_DESTINATIONS = 64;
/** An instruction is warm once it has run this fraction of the times that make one hot. */
const WARM = 1 / 64;

export interface Edge {
  readonly address: number;
  readonly state: number;
  /** Absent if the edge leaves the region. */
  readonly node: RegionNode | undefined;
}

export interface RegionNode {
  readonly operation: Operation;
  readonly state: number;
  /** To the next instruction, and to each known target. */
  next: Edge | undefined;
  taken: Edge[];
  predecessors: number;
  /** Whether a thread may come in here: at the root, or where a turn may have ended. */
  entry: boolean;
}

export function noteDestination(operation: Operation, address: number): void {
  const destinations = (operation.destinations ??= []);
  if (destinations.length < MOST_DESTINATIONS && !destinations.includes(address)) destinations.push(address);
}

function explore(code: Code, root: Operation, rootState: number, warm: number): RegionNode[] {
  const nodes = new Map<number, RegionNode>();
  const edgeTo = (address: number, state: number): Edge => {
    const operation = code.known(address);
    const key = address * 2 * FETCHED + state;
    const wanted = operation && (operation === root || operation.heat >= warm) && translatable(operation);
    if (wanted && !nodes.has(key) && nodes.size < MOST_NODES) {
      nodes.set(key, { operation, state, next: undefined, taken: [], predecessors: 0, entry: nodes.size === 0 });
    }
    const node = nodes.get(key);
    if (node) node.predecessors++;
    return { address, state, node };
  };

  edgeTo(root.address, rootState);
  for (const node of nodes.values()) {
    const { operation } = node;
    const flow = operation.instruction && flowOf(operation.instruction.form.name);
    if (flow === 'next' || flow === 'branch') node.next = edgeTo(operation.next, operation.stateAfter(node.state));
    if (flow === 'next') continue;
    const targets = operation.target ? [operation.target] : (operation.destinations ?? []);
    node.taken = targets.map((target) => edgeTo(target, operation.stateAfterBranch(target)));
    for (const edge of node.taken) if (edge.node && edge.address <= operation.address) edge.node.entry = true;
  }
  return [...nodes.values()];
}

function install(code: Code, operation: Operation, state: number, entry: Entry): void {
  (operation.entries ??= new Array<undefined>(2 * FETCHED).fill(undefined))[state] = entry;
  operation.misses = 0;
  code.entered.add(operation);
}

/** Makes an entry at `root`, if it can be translated. A newer region takes over the entries of older ones. */
export function translate(code: Code, root: Operation, state: number, hot: number): void {
  if (canStartBurst(root)) return install(code, root, state, emitBurst(code, root, state));
  const nodes = root.ordered ? [] : explore(code, root, state, hot * WARM);
  if (nodes.length === 0) return;
  for (const { operation } of nodes) operation.misses = 0;
  for (const [node, entry] of emitRegion(nodes, code.tile)) install(code, node.operation, node.state, entry);
}
