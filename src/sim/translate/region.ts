// Chooses the extent of a region, which is the warm code that can be reached from a hot instruction without passing an
// ordered one. If all of that is small, it takes in calls and returns; otherwise it keeps to one function, so that
// shared code is not translated again for each caller. A node is an instruction in one fetch state, so that its cost
// is a constant.

import { type Flow, flowOf } from '../../isa/flow';
import type { Code } from '../code';
import { NO_ENTRY } from '../entries';
import { FETCHED, type Operation } from '../operation';
import { translatable } from './templates';

/** Larger functions take the host longer to optimise than they save. */
const MOST_NODES = 500;
const MOST_NODES_ACROSS_CALLS = 200;
/** A region stops at the entry of another, if that code has been translated this often. */
const MOST_TRANSLATIONS = 3;
/** An instruction is warm once it has run this fraction of the times that make one hot. */
const WARM = 1 / 256;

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
  /** Whether a thread may come in here: at the root, where a turn may have ended, or after a call. */
  entry: boolean;
}

const flowAt = ({ instruction }: Operation): Flow | undefined => instruction && flowOf(instruction.form.name);

function targetsOf(operation: Operation): readonly number[] {
  if (flowAt(operation) === 'next') return [];
  return operation.target ? [operation.target] : (operation.destinations ?? []);
}

function explore(code: Code, root: Operation, rootState: number, warm: number, acrossCalls: boolean): RegionNode[] {
  const nodes = new Map<number, RegionNode>();
  const limit = acrossCalls ? MOST_NODES_ACROSS_CALLS : MOST_NODES;
  const keyOf = (address: number, state: number): number => address * 2 * FETCHED + state;
  const wanted = (operation: Operation, state: number): boolean =>
    nodes.size === 0 ||
    (operation.heat >= warm &&
      !(code.entries.find(operation, state) !== NO_ENTRY && operation.translations >= MOST_TRANSLATIONS));
  const add = (address: number, state: number): RegionNode | undefined => {
    const [operation, key] = [code.known(address), keyOf(address, state)];
    if (operation && !nodes.has(key) && nodes.size < limit && wanted(operation, state) && translatable(operation)) {
      nodes.set(key, { operation, state, next: undefined, taken: [], predecessors: 0, entry: nodes.size === 0 });
    }
    return nodes.get(key);
  };
  const edgeTo = (address: number, state: number): Edge => {
    const node = nodes.get(keyOf(address, state));
    if (node) node.predecessors++;
    return { address, state, node };
  };

  add(root.address, rootState);
  for (const { operation, state } of nodes.values()) {
    const flow = flowAt(operation);
    const calls = flow === 'call' || flow === 'indirect-call';
    if (flow === 'next' || flow === 'branch') add(operation.next, operation.stateAfter(state));
    if (acrossCalls || !(calls || flow === 'return')) {
      for (const target of targetsOf(operation)) add(target, operation.stateAfterBranch(target));
    }
    const returnStates = calls && !acrossCalls ? (code.known(operation.next)?.states ?? 0) : 0;
    for (let back = 0; returnStates >> back; back++) {
      const site = (returnStates >> back) & 1 ? add(operation.next, back) : undefined;
      if (site) site.entry = true;
    }
  }
  for (const node of nodes.values()) {
    const { operation } = node;
    const flow = flowAt(operation);
    if (flow === 'next' || flow === 'branch') node.next = edgeTo(operation.next, operation.stateAfter(node.state));
    node.taken = targetsOf(operation).map((target) => edgeTo(target, operation.stateAfterBranch(target)));
    for (const edge of node.taken) if (edge.node && edge.address <= operation.address) edge.node.entry = true;
  }
  return [...nodes.values()];
}

export function chooseRegion(code: Code, root: Operation, state: number, hot: number): RegionNode[] {
  const whole = explore(code, root, state, hot * WARM, true);
  return whole.length < MOST_NODES_ACROSS_CALLS ? whole : explore(code, root, state, hot * WARM, false);
}
