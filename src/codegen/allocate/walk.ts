// Walks through a block, knowing what each register holds, and gives every operand a register.
//
// A value goes to its home if that is free. When the registers run out, the value whose next use is furthest off gives
// up its own, and is loaded again when it is needed. Fixed registers are met by moving values just before the step.

import { numberTable } from '../../ir/tables';
import { R11 } from '../../isa/registers';
import { type CodeBlock, type Constraints, costIn, moveStep, type Step } from '../code';
import { ALL, has, lowest, NO_REGISTER, REGISTER_COUNT, type RegisterSet } from '../registers';
import { preferred, SAVING_COST } from './homes';
import { type Analyses, EMPTY, emptyState, type State } from './joins';
import { DEAD_DEF, positionOf, READ, WRITE } from './liveness';
import { load, type Move, sequence } from './moves';
import type { NextUses } from './next-use';
import type { Spills } from './spills';
import { rangeFrom } from './webs';

export class Walk {
  /** The register of each value. */
  private readonly where: number[];
  private state = emptyState();
  private occupied: RegisterSet = 0;
  /** The registers that the current step has read or written so far. */
  private pinned: RegisterSet = 0;
  /** The registers of its operands, as they are settled. */
  private readonly read: number[] = [];
  private readonly written: number[] = [];
  private block: CodeBlock;
  private position = 0;
  private lastPicked = 0;
  private readonly out: Step[] = [];

  constructor(
    private readonly analyses: Analyses,
    private readonly spills: Spills,
    private readonly nextUses: NextUses | undefined,
  ) {
    this.where = numberTable(analyses.code.recipes.length, NO_REGISTER);
    this.block = analyses.code.blocks[0];
  }

  /** Rewrites the block's steps, and gives the state at its end. */
  run(block: CodeBlock, entry: State): State {
    const { steps } = block;
    const start = this.analyses.liveness.starts[block.index];
    this.block = block;
    this.out.length = 0;
    this.state = emptyState();
    this.occupied = 0;
    for (let register = 0; register < REGISTER_COUNT; register++)
      if (entry[register] !== EMPTY) this.bind(entry[register], register);
    for (const { def } of block.phis) {
      this.spills.noteDefinition(def, block, undefined, this.where[def]);
      if (this.analyses.liveness.ranges[def]!.at(-1) === start) this.release(def);
    }
    for (let index = 0; index < steps.length; index++) {
      this.position = positionOf(start, index);
      const first = this.out.length;
      this.assign(steps[index]);
      for (let added = first; added < this.out.length; added++) this.out[added].span = steps[index].span;
    }
    if (this.out.length > steps.length) block.steps = this.out.slice();
    const exit = this.state;
    for (let register = 0; register < REGISTER_COUNT; register++)
      if (exit[register] !== EMPTY) this.where[exit[register]] = NO_REGISTER;
    return exit;
  }

  private assign(step: Step): void {
    const { defs, uses, constraints, dying } = step;
    const clobbers = constraints ? constraints.clobbers : 0;
    const { read, written } = this;
    for (let index = 0; index < uses.length; index++) read[index] = NO_REGISTER;
    for (let index = 0; index < defs.length; index++) written[index] = NO_REGISTER;
    this.pinned = clobbers;
    if (clobbers) this.makeWay(step, constraints!);
    for (let index = 0; index < uses.length; index++)
      if (this.where[uses[index]] !== NO_REGISTER) this.pinned |= 1 << this.where[uses[index]];

    if (constraints) this.settleConstrained(step, constraints);
    for (let index = 0; index < uses.length; index++)
      if (read[index] === NO_REGISTER) read[index] = this.fetch(uses[index]);
    for (let index = 0; index < uses.length; index++) {
      if ((dying >> index) & 1) this.release(uses[index]);
      uses[index] = read[index];
    }

    let reserved = clobbers;
    for (let index = 0; index < defs.length; index++) {
      if (written[index] === NO_REGISTER) continue;
      this.bind(defs[index], written[index]);
      reserved |= 1 << written[index];
    }
    for (let index = 0; index < defs.length; index++) {
      if (written[index] !== NO_REGISTER) continue;
      this.bind(defs[index], (written[index] = this.take(defs[index], reserved, this.position + WRITE)));
      reserved |= 1 << written[index];
    }
    for (let index = 0; index < defs.length; index++) {
      this.spills.noteDefinition(defs[index], this.block, step, written[index]);
      if ((dying >> (DEAD_DEF + index)) & 1) this.release(defs[index]);
      defs[index] = written[index];
    }
    this.out.push(step);
  }

  /** Settles the operands that are fixed, tied or written early. */
  private settleConstrained(step: Step, constraints: Constraints): void {
    const { read, written } = this;
    const { defs, uses, dying } = step;
    const { fixedUses, fixedDefs, ties, early } = constraints;
    for (let index = 0; index < uses.length; index++) if (fixedUses[index] >= 0) read[index] = fixedUses[index];
    for (let index = 0; index < defs.length; index++) {
      const use = ties[index] ?? -1;
      const value = use < 0 ? EMPTY : uses[use];
      const register = use < 0 ? NO_REGISTER : this.where[value];
      // An operand can be overwritten in place if nothing else needs it, in this step or later.
      const isShared = use >= 0 && uses.indexOf(value) !== uses.lastIndexOf(value);
      const isReadLater = isShared && ((early >> index) & 1 || written.slice(0, index).includes(register));
      if (fixedDefs[index] >= 0) written[index] = fixedDefs[index];
      else if (register !== NO_REGISTER && (dying >> use) & 1 && !isReadLater) written[index] = read[use] = register;
      else if (use >= 0 || (early >> index) & 1) {
        if (register !== NO_REGISTER && !(ALL & ~this.pinned) && !isReadLater) this.evict((written[index] = register));
        else written[index] = this.take(defs[index], this.pinned, this.position + READ, true);
        this.pinned |= 1 << written[index];
        if (use < 0) continue;
        read[use] = written[index];
        if (read[use] !== register) this.load(read[use], value);
      }
    }
  }

  /** Moves the fixed operands into place, and whatever must survive the step out of the registers that it clobbers. */
  private makeWay({ uses, dying }: Step, { clobbers, fixedUses }: Constraints): void {
    const { code, webs, homes } = this.analyses;
    const moves: Move[] = [];
    const isFixed = (index: number): boolean => fixedUses[index] >= 0;
    uses.forEach((value, index) => {
      if (isFixed(index)) moves.push({ to: fixedUses[index], from: this.placeOf(value) });
    });
    uses.forEach((value, index) => {
      if ((dying >> index) & 1 && uses.every((other, at) => other !== value || isFixed(at))) this.release(value);
    });
    const homeOf = (register: number): number => homes.registers[webs.of[this.state[register]]];
    const moveOut = (register: number, to: number): void => {
      const value = this.state[register];
      this.release(value);
      this.bind(value, to);
      moves.push({ to, from: register });
    };
    for (let rest = clobbers & this.occupied; rest; rest &= rest - 1)
      if (has(ALL & ~(clobbers | this.occupied), homeOf(lowest(rest)))) moveOut(lowest(rest), homeOf(lowest(rest)));
    for (let rest = clobbers & this.occupied; rest; rest &= rest - 1) {
      const value = this.state[lowest(rest)];
      const free = homes.paid & ~(clobbers | this.occupied | this.spokenFor(value, this.position + WRITE));
      if (free && !code.recipes[value]) moveOut(lowest(rest), lowest(free));
      else this.evict(lowest(rest));
    }
    if (moves.length) {
      const fixed = uses.reduce((set, _, index) => (isFixed(index) ? set | (1 << fixedUses[index]) : set), 0);
      sequence(this.out, moves, homes.paid & ~(this.occupied | fixed), this.spills.emergency);
    }
  }

  private fetch(value: number): number {
    if (this.where[value] === NO_REGISTER) {
      const register = this.take(value, this.pinned, this.position + READ, true);
      this.load(register, value);
      this.spills.noteInSlot(value, this.block);
      this.bind(value, register);
      this.pinned |= 1 << register;
    }
    return this.where[value];
  }

  private load(register: number, value: number): void {
    load(this.out, register, this.placeOf(value), !has(this.occupied | this.pinned, R11));
  }

  private placeOf(value: number): Move['from'] {
    return this.where[value] === NO_REGISTER ? this.spills.sourceOf(value) : this.where[value];
  }

  /** Finds a register outside `excluded` for a value that is needed from `position`, and leaves it empty. */
  private take(value: number, excluded: RegisterSet, position: number, isBeforeStep = false): number {
    const { code, webs, homes } = this.analyses;
    const web = webs.of[value];
    const home = homes.registers[web];
    const free = ALL & ~(this.occupied | excluded);
    if (has(free, home)) return home;
    if (has(ALL & ~excluded, home) && (webs.joined[web] || webs.wanted[web]) && this.sendHome(home, isBeforeStep))
      return home;
    if (!free) return this.evict(this.furthest(ALL & ~excluded));

    const paid = free & homes.paid;
    const spokenFor = this.spokenFor(value, position);
    if (has(paid & ~spokenFor, webs.hints[web])) return webs.hints[web];
    if (paid & ~spokenFor) return this.pick(paid & ~homes.taken.at(position) & ~spokenFor || paid & ~spokenFor);
    if (costIn(code, this.block) > SAVING_COST) return preferred(free & ~spokenFor || paid || free);
    if (paid) return preferred(paid);
    // Making a constant again is cheaper than saving one more register.
    for (let rest = this.occupied & ~(excluded | this.pinned); rest; rest &= rest - 1)
      if (code.recipes[this.state[lowest(rest)]] && !this.block.loop) return this.evict(lowest(rest));
    return preferred(free);
  }

  /** Temporaries in a loop take turns with the registers, which leaves the scheduler freer to reorder them. */
  private pick(choices: RegisterSet): number {
    if (!this.block.loop || this.analyses.code.goal !== 'speed') return preferred(choices);
    return (this.lastPicked = lowest(choices & (-2 << this.lastPicked) || choices));
  }

  /** The registers that are going to be clobbered, or to become a home, while the value is live in this block. */
  private spokenFor(value: number, position: number): RegisterSet {
    const { liveness, webs, homes } = this.analyses;
    const ranges = webs.ranges[webs.of[value]]!;
    const index = rangeFrom(ranges, position);
    // Across a two-address step the web goes on in its next range.
    let end = index + 1;
    while (end + 1 < ranges.length && ranges[end + 1] - ranges[end] <= WRITE) end += 2;
    const last = Math.min(ranges[end] ?? position, liveness.starts[this.block.index + 1] - 1);
    // A register that is taken now, although it is empty, is the home of a value that is in memory.
    const becoming = homes.taken.between(position, last) & ~homes.taken.at(position - 1);
    return becoming | homes.clobbered.between(position, last);
  }

  /** Moves the value in a register to its own home, if it is away and can go. That move was due in any case. */
  private sendHome(register: number, isBeforeStep: boolean): boolean {
    const { webs, homes } = this.analyses;
    const value = this.state[register];
    const home = homes.registers[webs.of[value]];
    if (!has(ALL & ~(this.occupied | this.pinned), home) || (isBeforeStep && has(this.pinned, register))) return false;
    this.out.push(moveStep(home, register));
    this.release(value);
    this.bind(value, home);
    this.pinned |= 1 << home;
    return true;
  }

  /** The register whose value is best given up. One that needs no store counts as further off than it is. */
  private furthest(candidates: RegisterSet): number {
    let best = NO_REGISTER;
    let bestDistance = -1;
    for (let rest = candidates; rest; rest &= rest - 1) {
      const value = this.state[lowest(rest)];
      const distance = this.nextUses?.distance(value, this.block, this.position) ?? 0;
      const weighted = this.spills.needsStore(value, this.block) ? distance : 3 * distance;
      if (weighted <= bestDistance) continue;
      best = lowest(rest);
      bestDistance = weighted;
    }
    return best;
  }

  private evict(register: number): number {
    this.spills.evict(this.out, this.state[register], register, this.block);
    this.release(this.state[register]);
    return register;
  }

  private bind(value: number, register: number): void {
    this.state[register] = value;
    this.where[value] = register;
    this.occupied |= 1 << register;
    this.analyses.homes.paid |= 1 << register;
  }

  private release(value: number): void {
    const register = this.where[value];
    if (register === NO_REGISTER) return;
    this.state[register] = EMPTY;
    this.where[value] = NO_REGISTER;
    this.occupied &= ~(1 << register);
  }
}
