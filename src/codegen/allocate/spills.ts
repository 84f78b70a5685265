// Spill slots, and the choice of where each value is stored to its slot.
//
// A value never changes, so one store just after its definition serves every reload. If it leaves its register only on
// rarer paths than that, it is stored there instead.

import { numberTable, table } from '../../ir/tables';
import { type Area, type Code, type CodeBlock, costIn, type Recipe, type Step } from '../code';
import type { Liveness, Ranges } from './liveness';
import { type Emergency, storeStep } from './moves';
import { rangeFrom, type Webs } from './webs';

const spillArea = (): Area => ({ kind: 'spill', words: 1, lifetime: undefined });

export class Spills {
  readonly emergency: Emergency = { cycle: spillArea(), borrowed: spillArea() };
  /** By web. */
  private readonly areas = new Map<number, Area>();
  /** The total cost of storing each value wherever it leaves its register. */
  private readonly evictionCosts = new Map<number, number>();
  private readonly evictions = new Map<Step, number>();
  /** By value: ranges of blocks in which it is known to have been stored. */
  private readonly inSlot = new Map<number, Ranges>();
  /** By value: its block, its step unless it is a phi, and its register, or -1 for a phi that begins in its slot. */
  private readonly blocks: CodeBlock[];
  private readonly steps: (Step | undefined)[];
  private readonly registers: number[];

  constructor(
    private readonly code: Code,
    private readonly liveness: Liveness,
    private readonly webs: Webs,
  ) {
    const count = code.recipes.length;
    this.blocks = table<CodeBlock>(count, code.blocks[0]);
    this.steps = table<undefined>(count, undefined);
    this.registers = numberTable(count);
  }

  /** Where a value is to be had when it is in no register. */
  sourceOf(value: number): Area | Recipe {
    return this.code.recipes[value] ?? this.areaOf(value);
  }

  areaOf(value: number): Area {
    const web = this.webs.of[value];
    let area = this.areas.get(web);
    if (!area) {
      const ranges = this.webs.ranges[web]!;
      this.areas.set(web, (area = spillArea()));
      area.lifetime = { from: ranges[0], to: ranges[ranges.length - 1] };
    }
    return area;
  }

  noteDefinition(value: number, block: CodeBlock, step: Step | undefined, register: number): void {
    this.blocks[value] = block;
    this.steps[value] = step;
    this.registers[value] = register;
  }

  /** Notes that a value is in its slot from here to the end of the block with index `last`. */
  noteInSlot(value: number, block: CodeBlock, last = block.index): void {
    if (this.code.recipes[value]) return;
    const spans = this.inSlot.get(value);
    if (!spans) this.inSlot.set(value, [block.index, last]);
    else if (spans[spans.length - 1] >= block.index) spans[spans.length - 1] = Math.max(spans[spans.length - 1], last);
    else spans.push(block.index, last);
  }

  /** Whether a value can leave its register with no store, at the walk's place in a block or at its end. */
  isInSlot(value: number, { index }: CodeBlock): boolean {
    const spans = this.inSlot.get(value);
    return spans ? spans[rangeFrom(spans, index)] <= index : !!this.code.recipes[value];
  }

  /** Notes that a live value leaves its register, and has to be stored. */
  noteEviction(value: number, cost: number): void {
    this.evictionCosts.set(value, (this.evictionCosts.get(value) ?? 0) + cost);
  }

  /** The same within a block. The store is taken out again if one at the definition turns out cheaper. */
  evict(out: Step[], value: number, register: number, block: CodeBlock): void {
    if (this.isInSlot(value, block)) return;
    this.noteInSlot(value, block);
    const store = storeStep(this.areaOf(value), register);
    this.noteEviction(value, costIn(this.code, block));
    this.evictions.set(store, value);
    out.push(store);
  }

  /** Whether giving up a value's register here would cost a store of this frequency. */
  needsStore(value: number, block: CodeBlock): boolean {
    return (
      !this.isInSlot(value, block) &&
      this.isStoredOnEviction(value) &&
      2 * this.blocks[value].frequency > block.frequency
    );
  }

  /** The answer is final once every eviction has been noted. */
  private isStoredAtDefinition(value: number): boolean {
    if (this.registers[value] < 0) return true;
    return (this.evictionCosts.get(value) ?? 0) > costIn(this.code, this.blocks[value]);
  }

  isStoredOnEviction(value: number): boolean {
    return !this.code.recipes[value] && !this.isStoredAtDefinition(value);
  }

  /** Puts in the stores at definitions, and takes out the ones that they make needless. */
  placeStores(): void {
    if (!this.areas.size && !this.evictionCosts.size) return;
    const after = new Map<Step | CodeBlock, Step[]>();
    for (const value of this.evictionCosts.keys()) {
      if (this.registers[value] < 0 || !this.isStoredAtDefinition(value)) continue;
      const site = this.steps[value] ?? this.blocks[value];
      after.set(site, [...(after.get(site) ?? []), storeStep(this.areaOf(value), this.registers[value])]);
    }
    for (const block of this.code.blocks) {
      const steps = after.get(block) ?? [];
      for (const step of block.steps) {
        const evicted = this.evictions.get(step);
        if (evicted === undefined || !this.isStoredAtDefinition(evicted)) steps.push(step);
        for (const store of after.get(step) ?? []) steps.push(store);
      }
      block.steps = steps;
    }
  }

  /** A phi's slot is written on the edges into its block, where other slots may still be read. */
  extendLifetimes(): void {
    if (!this.areas.size) return;
    for (const { phis, predecessors } of this.code.blocks)
      for (const { def } of phis) {
        const area = this.areas.get(this.webs.of[def]);
        if (!area) continue;
        let { from, to } = area.lifetime!;
        for (const { index } of predecessors) {
          from = Math.min(from, this.liveness.starts[index + 1] - 1);
          to = Math.max(to, this.liveness.starts[index + 1] - 1);
        }
        area.lifetime = { from, to };
      }
  }
}
