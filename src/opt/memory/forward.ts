// Replaces a load by the value last stored to or loaded from its location, and drops stores that change nothing.
//
// One forward walk carries a short list of known locations. Where paths meet it keeps those known on all of them,
// with a phi if their values differ. Nothing is carried into a loop, which is the business of the loop passes.

import { writesMemory } from '../../ir/effects';
import type { Block, Instruction, Value } from '../../ir/ir';
import { createNode } from '../../ir/nodes';
import { Replacements } from '../../ir/uses';
import { Builder } from '../builder';
import type { Unit } from '../unit';
import { Use } from './address-uses';
import { Aliases, sameLocation } from './aliases';
import type { Location, MemoryAccess } from './aliases';

interface Known {
  readonly location: Location;
  /** Its low bits are in the location. */
  readonly value: Value;
  /** The value is just what a load gives. */
  readonly extended: boolean;
}

/** Enough for any run of code whose values could stay in registers. */
const mostKnown = 24;

class Forwarder {
  private readonly aliases: Aliases;
  private readonly build: Builder;
  private readonly replacements: Replacements;
  private readonly atEnd = new Map<Block, readonly Known[]>();
  private known: Known[] = [];
  private changed = false;
  private readonly firstNewId: number;

  constructor(private readonly unit: Unit) {
    this.firstNewId = unit.fn.valueCount;
    this.aliases = new Aliases(unit);
    this.build = new Builder(unit.fn, unit.fn.blocks[0]);
    this.replacements = new Replacements(unit.fn);
  }

  run(): boolean {
    for (const block of this.unit.dominators().order) {
      this.known = this.atStart(block);
      for (const node of this.build.refill(block)) {
        this.replacements.update(node);
        if (this.isNeeded(node)) this.build.append(node);
        else this.changed = true;
      }
      if (writesMemory(block.terminator))
        this.known = this.known.filter(({ location }) => !this.aliases.may(Use.write, block.terminator, location));
      this.atEnd.set(block, this.known);
    }
    this.replacements.apply();
    if (!this.changed)
      for (const block of this.atEnd.keys()) block.phis = block.phis.filter(({ id }) => id < this.firstNewId);
    return this.changed;
  }

  private atStart(block: Block): Known[] {
    const lists = block.predecessors.map((from) => this.atEnd.get(from) ?? []);
    if (lists.length < 2) return lists[0]?.slice() ?? [];
    if (block.terminator.op === 'dispatch' || lists.some((list) => !list.length)) return [];
    return lists[0].flatMap((first): Known[] => {
      const twins: Known[] = [];
      for (const list of lists) {
        const twin = list.includes(first) ? first : list.find(({ location }) => sameLocation(location, first.location));
        if (!twin) return [];
        twins.push(twin);
      }
      if (twins.every((twin) => twin === first)) return [first];
      // The range of an index on one path says nothing of the others.
      const location = { ...first.location, distance: undefined };
      const values = twins.map(({ value }) => value);
      let { value } = first;
      if (values.some((other) => other !== first.value))
        block.phis.push((value = createNode(this.unit.fn, 'phi', values, undefined, block, undefined)));
      return [{ location, value, extended: twins.every(({ extended }) => extended) }];
    });
  }

  private isNeeded(node: Instruction): boolean {
    if ((node.op === 'load' || node.op === 'store') && node.data.mode === 'plain') return this.access(node);
    if (!this.known.length || !writesMemory(node)) return true;
    // To hold a value across a call costs more than to load it again.
    const survives = ({ location, value }: Known): boolean =>
      (node.op !== 'call' || !value.block) && !this.aliases.may(Use.write, node, location);
    this.known = this.known.filter(survives);
    return true;
  }

  private access(node: MemoryAccess): boolean {
    const location = this.aliases.locate(node);
    const found = this.known.findLast((entry) => sameLocation(entry.location, location));
    if (node.op === 'load') {
      if (!found) return this.remember({ location, value: node, extended: true });
      this.build.span = node.span;
      this.replacements.set(node, found.extended ? found.value : this.build.extend(found.value, node.data));
      return false;
    }
    // A slot may have lent its memory to another meanwhile, and a computed pointer may lead to a slot.
    const mayBeLent = location.base.op === 'slot' || location.base.block !== undefined;
    if (found?.value === node.args[1] && !mayBeLent) return false;
    this.known = this.known.filter((entry) => !this.aliases.mayOverlap(entry.location, location));
    return this.remember({ location, value: node.args[1], extended: false });
  }

  private remember(entry: Known): true {
    if (this.known.push(entry) > mostKnown) this.known.shift();
    return true;
  }
}

export function forwardMemory(unit: Unit): boolean {
  return new Forwarder(unit).run();
}
