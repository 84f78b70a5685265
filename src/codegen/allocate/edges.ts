// Reconciles the state at the end of each block with the state at the start of its successors, and so removes the phis.
//
// No code can stand on an edge into a dispatch, so those moves go before the `wait` or `poll`. A poll that finds no
// event therefore goes on from the dispatch's state.

import { type CodeBlock, costIn, endOf, insertOnEdge, type Step, UNDEFINED } from '../code';
import { NO_REGISTER, REGISTER_COUNT } from '../registers';
import { type Analyses, EMPTY, type State } from './joins';
import { type Move, sequence } from './moves';
import type { Spills } from './spills';

interface Edge {
  readonly from: CodeBlock;
  readonly to: CodeBlock;
  /** The index of `from` among the predecessors of `to`. */
  readonly index: number;
  readonly before: State;
  readonly after: State;
  /** The values that are live along the edge, but leave their registers and are not yet in their slots. */
  readonly evicted: number[];
}

/** The values are in increasing order. */
function includes(values: readonly number[], value: number): boolean {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return values[low] === value;
}

function listEdges({ code, liveness }: Analyses, entries: State[], exits: State[], spills: Spills): Edge[] {
  const edges: Edge[] = [];
  for (const from of code.blocks) {
    if (endOf(from).op !== 'poll') continue;
    // What only the other successor needs stays where it is, if the dispatch has no use for that register.
    const [[to], before] = [from.successors, exits[from.index]];
    const wanted = entries[to.index];
    const after = wanted.map((value, register) =>
      value === EMPTY && !wanted.includes(before[register]) && !includes(liveness.liveIn[to.index], before[register])
        ? before[register]
        : value,
    );
    const evicted = before.filter(
      (value) => value !== EMPTY && !after.includes(value) && !spills.isInSlot(value, from),
    );
    edges.push({ from, to, index: 0, before, after, evicted });
    exits[from.index] = after;
  }
  for (const to of code.blocks)
    to.predecessors.forEach((from, index) => {
      const isPoll = endOf(from).op === 'poll';
      if (isPoll ? from.successors[0] === to : to.predecessors.length === 1 && !to.phis.length) return;
      const before = exits[from.index];
      const after = entries[to.index];
      const leaves = (value: number, register: number): boolean =>
        value !== EMPTY &&
        value !== after[register] &&
        !after.includes(value) &&
        includes(liveness.liveIn[to.index], value) &&
        !spills.isInSlot(value, from);
      edges.push({ from, to, index, before, after, evicted: before.filter(leaves) });
    });
  return edges;
}

function movesOn({ to, index, before, after, evicted }: Edge, spills: Spills): Move[] {
  const moves: Move[] = [];
  const placeOf = (value: number): Move['from'] => {
    const register = before.indexOf(value);
    return register === NO_REGISTER ? spills.sourceOf(value) : register;
  };
  for (const value of evicted)
    if (spills.isStoredOnEviction(value)) moves.push({ to: spills.areaOf(value), from: before.indexOf(value) });
  let phis = 0;
  for (const { def, args } of to.phis) {
    const arg = args[index];
    const register = after.indexOf(def);
    if (register !== NO_REGISTER) phis |= 1 << register;
    if (arg === UNDEFINED) continue;
    if (register !== NO_REGISTER) {
      if (before[register] !== arg) moves.push({ to: register, from: placeOf(arg) });
    } else if (spills.sourceOf(arg) !== spills.areaOf(def) || spills.isStoredOnEviction(arg))
      moves.push({ to: spills.areaOf(def), from: placeOf(arg) });
  }
  for (let register = 0; register < REGISTER_COUNT; register++) {
    const value = after[register];
    if (value !== EMPTY && value !== before[register] && !((phis >> register) & 1))
      moves.push({ to: register, from: placeOf(value) });
  }
  return moves;
}

function insert({ from, to }: Edge, steps: Step[]): void {
  const { op } = endOf(from);
  const isDispatch = endOf(to).op === 'dispatch';
  if (op === 'jump' || isDispatch) from.steps = [...from.steps.slice(0, -1), ...steps, endOf(from)];
  else if (to.predecessors.length === 1) to.steps = [...steps, ...to.steps];
  else insertOnEdge(from, from.successors.indexOf(to), steps);
}

/** The new blocks have yet to be linked in. */
export function resolveEdges(analyses: Analyses, entries: State[], exits: State[], spills: Spills): void {
  const { code, homes } = analyses;
  const edges = listEdges(analyses, entries, exits, spills);
  for (const { from, to, evicted } of edges)
    for (const value of evicted) spills.noteEviction(value, Math.min(costIn(code, from), costIn(code, to)));
  spills.placeStores();
  for (const edge of edges) {
    const moves = movesOn(edge, spills);
    if (!moves.length) continue;
    const steps: Step[] = [];
    const spare = edge.after.reduce(
      (set, value, register) => (value === EMPTY ? set : set & ~(1 << register)),
      homes.paid,
    );
    sequence(steps, moves, spare, spills.emergency);
    if (steps.length) insert(edge, steps);
  }
  spills.extendLifetimes();
  for (const block of code.blocks) block.phis = [];
}
