// Decides which values are in which registers at the start of a block with phis or several predecessors.
//
// At a loop's header this is where live ranges are split: what the loop uses is loaded before it, and what it has no
// room for is stored before it. Elsewhere the aim is to agree with the most frequent predecessors.

import { type Code, type CodeBlock, UNDEFINED } from '../code';
import { ALL, has, NO_REGISTER, REGISTER_COUNT, sizeOf } from '../registers';
import { type Homes, preferred } from './homes';
import type { Liveness } from './liveness';
import type { LoopMeter, LoopNeeds } from './loops';
import type { Webs } from './webs';

/** The value in each register, or `EMPTY`. A live value that is in none is in its spill slot, or has a recipe. */
export type State = number[];

export const EMPTY = -1;

const NOTHING: State = Array.from({ length: REGISTER_COUNT }, () => EMPTY);

export const emptyState = (): State => NOTHING.slice();

export interface Analyses {
  readonly code: Code;
  readonly liveness: Liveness;
  readonly webs: Webs;
  readonly homes: Homes;
  readonly loops: LoopMeter;
}

/** Registers that a loop's phis leave for its temporaries. */
const WORKING_REGISTERS = 3;

interface Candidate {
  readonly value: number;
  readonly isPhi: boolean;
  /** Where it most often arrives in a register, if it does. */
  current: number;
  currentShare: number;
  goesHome: boolean;
  /** How much it deserves a register. */
  weight: number;
}

/** The values that arrive in registers from the predecessors that have been walked, weighted by their share. */
function arrivals({ code, webs, homes }: Analyses, block: CodeBlock, live: number[], exits: State[]): Candidate[] {
  const { predecessors, phis } = block;
  let total = 0;
  for (let index = 0; index < predecessors.length; index++)
    if (predecessors[index].index < block.index) total += flowFrom(predecessors[index]);

  const found = phis.map(({ def }) => candidate(def, true, !!webs.joined[webs.of[def]]));
  const held = new Map<number, Candidate>();
  for (let index = 0; index < predecessors.length; index++) {
    if (predecessors[index].index >= block.index) continue;
    const exit = exits[predecessors[index].index];
    const share = flowFrom(predecessors[index]) / total;
    for (let register = 0; register < REGISTER_COUNT; register++) {
      const value = exit[register];
      if (value === EMPTY || !live[value]) continue;
      let arriving = held.get(value);
      if (!arriving) held.set(value, (arriving = candidate(value, false, false)));
      arrive(arriving, register, homes.registers[webs.of[value]], share);
    }
    for (let phi = 0; phi < phis.length; phi++) {
      const { def, args } = phis[phi];
      const arg = args[index];
      const register = arg === UNDEFINED ? NO_REGISTER : exit.indexOf(arg);
      // Only an operand that is already in the phi's slot makes memory the cheaper place.
      if (register !== NO_REGISTER || arg === UNDEFINED || code.recipes[arg] || webs.of[arg] !== webs.of[def])
        arrive(found[phi], register, homes.registers[webs.of[def]], share);
    }
  }
  return Array.from(held.values()).concat(found);
}

const flowFrom = ({ frequency, successors }: CodeBlock): number => frequency / successors.length;

function candidate(value: number, isPhi: boolean, goesHome: boolean): Candidate {
  return { value, isPhi, current: NO_REGISTER, currentShare: 0, goesHome, weight: 0 };
}

function arrive(arriving: Candidate, register: number, home: number, share: number): void {
  arriving.weight += share;
  if (register === NO_REGISTER) return;
  arriving.goesHome ||= register === home;
  if (share <= arriving.currentShare) return;
  arriving.current = register;
  arriving.currentShare = share;
}

/** `live` marks the values that are live into the block. */
export function stateAtJoin(analyses: Analyses, block: CodeBlock, live: number[], exits: State[]): State {
  const { code, liveness, webs, homes } = analyses;
  const arriving = arrivals(analyses, block, live, exits);
  if (block.isHeader) return stateAtHeader(analyses, block, arriving);

  // A constant is not worth making on one path for the sake of another, unless a loop is holding it.
  const isHeld = (value: number): boolean =>
    !!block.loop && homes.registers[webs.of[value]] !== NO_REGISTER && code.goal !== 'size';
  const kept = arriving.filter(({ value, weight }) => weight > (code.recipes[value] && !isHeld(value) ? 0.99 : 0.49));
  if (kept.length > REGISTER_COUNT)
    kept.sort((a, b) => webs.weights[webs.of[b.value]] - webs.weights[webs.of[a.value]]);
  const start = liveness.starts[block.index];
  return place(analyses, kept.slice(0, REGISTER_COUNT), start, liveness.starts[block.index + 1] - 1);
}

function stateAtHeader(analyses: Analyses, block: CodeBlock, arriving: Candidate[]): State {
  const { code, liveness, webs, homes } = analyses;
  const loop = block.loop!;
  const needs = analyses.loops.measure(loop);
  const known = arriving.filter(({ isPhi }) => !isPhi).map(({ value }) => value);
  const absent = liveness.liveIn[block.index].filter((value) => !known.includes(value));
  const all = arriving.concat(absent.map((value) => candidate(value, false, false)));
  for (const found of all) {
    // Of two values that are used equally, the one with a recipe is the cheaper to give up.
    found.weight = needs.weights[webs.of[found.value]] * (code.recipes[found.value] ? 0.9 : 1);
    found.goesHome ||= found.isPhi || has(needs.clobbers | needs.homes, found.current);
  }
  // Of those that the loop does not use, the cheapest to get back go first.
  const keeping = ({ value, current, isPhi }: Candidate): number =>
    current === NO_REGISTER && !isPhi ? -2 : code.recipes[value] ? -1 : webs.weights[webs.of[value]];
  all.sort((a, b) => a.weight - b.weight || keeping(a) - keeping(b));

  const room = REGISTER_COUNT - Math.max(sizeOf(needs.clobbers), WORKING_REGISTERS);
  let excess = Math.max(needs.pressure, all.length) - REGISTER_COUNT;
  let left = all.length;
  const kept = all.filter(({ isPhi, weight, current }) => {
    // Keeping a variable in memory costs a store as well as a load, so invariants go first.
    const drops = weight ? excess > 0 && (!isPhi || left > room) : excess > 0 || (current === NO_REGISTER && !isPhi);
    excess -= +drops;
    left -= +drops;
    return !drops;
  });

  const start = liveness.starts[loop.first];
  const end = liveness.starts[loop.last + 1] - 1;
  const state = place(analyses, kept.reverse().slice(0, REGISTER_COUNT), start, end, needs);
  // Whatever flows back to the header should aim for the same registers.
  state.forEach((value, register) => {
    if (value === EMPTY || homes.registers[webs.of[value]] === register) return;
    homes.registers[webs.of[value]] = register;
    homes.taken.add(start, end, 1 << register);
  });
  return state;
}

/** Puts each value at home, or else where it is, or else in a register that is not spoken for up to `end`. */
function place(analyses: Analyses, candidates: Candidate[], start: number, end: number, loop?: LoopNeeds): State {
  const { code, webs, homes } = analyses;
  const state = emptyState();
  const clobbers = loop?.clobbers ?? 0;
  let free = ALL;
  const put = (value: number, register: number): boolean => {
    if (!has(free, register)) return false;
    state[register] = value;
    free &= ~(1 << register);
    homes.paid |= 1 << register;
    return true;
  };
  const away = candidates.filter(({ value, goesHome }) => !(goesHome && put(value, homes.registers[webs.of[value]])));
  if (!away.length) return state;

  // A register that is the home of something absent is free to use. One that will become a home is not.
  const spokenFor = clobbers | (homes.taken.between(start, end) & ~homes.taken.at(start)) | (loop?.homes ?? 0);
  const unwanted = loop ? spokenFor : 0;
  const moving = away.filter(
    ({ value, current, isPhi }) => has(isPhi ? clobbers : unwanted, current) || !put(value, current),
  );
  for (const { value, isPhi, current } of moving) {
    if (put(value, homes.registers[webs.of[value]])) continue;
    const safe = free & ~spokenFor;
    // A constant is not worth a register that it would soon have to give up.
    if (code.recipes[value]) put(value, code.goal === 'size' ? NO_REGISTER : preferred(safe & homes.paid || safe));
    else if (safe || has(clobbers, current) || !put(value, current))
      put(value, preferred(safe & homes.paid || safe || free & ~clobbers || (isPhi ? free : 0)));
  }
  return state;
}
