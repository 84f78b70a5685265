// What a pass is given: one function, the analyses of its graph, and what is known about the rest of the module.

import { Dominators } from '../ir/dominators';
import type { AnyNode, Block, IrFunction, Phi, Value } from '../ir/ir';
import { Loops } from '../ir/loops';
import type { Program } from './program';
import type { Interval } from './ranges/intervals';

export type Level = 0 | 1 | 2 | 3 | 's';

/** What range analysis found of a loop's exit test, which then had this `limit` and `op`. */
export interface ExitFacts {
  readonly limit: Value;
  readonly op: Value['op'];
  /** The test would have passed in the turn before the first. */
  readonly entered: boolean;
  /** The counter cannot wrap round past the limit. */
  readonly stopsInTime: boolean;
  readonly likelyMostTurns: number;
}

/** What range analysis leaves for later passes. A node that is copied or rebuilt has no entry, which is safe. */
export interface Facts {
  /** By counter. */
  readonly exits: Map<Phi, ExitFacts>;
  /** Of a dividend, or of an address's distance from `base`. It holds only where the instruction stands. */
  readonly ranges: Map<AnyNode, { readonly range: Interval; readonly base?: Value }>;
}

export class Unit {
  readonly level: Level;
  readonly facts: Facts = { exits: new Map(), ranges: new Map() };
  private readonly blocks: Block[] = [];
  private readonly edges: number[] = [];
  private cachedDominators: Dominators | undefined;
  private cachedLoops: Loops | undefined;

  constructor(
    readonly fn: IrFunction,
    readonly program: Program,
  ) {
    this.level = program.level;
  }

  /** Whether time may be bought with size. */
  get forSpeed(): boolean {
    return this.level === 2 || this.level === 3;
  }

  /** Whether loops may be copied for speed. A function this large already fills much of a tile. */
  get mayGrow(): boolean {
    return this.forSpeed && this.fn.valueCount < 4000;
  }

  /** Of the graph as it is now. Asking costs a walk over the edges, so a pass asks once. */
  dominators(): Dominators {
    if (this.graphChanged() || !this.cachedDominators) {
      this.cachedDominators = new Dominators(this.fn);
      this.cachedLoops = undefined;
    }
    return this.cachedDominators;
  }

  loops(): Loops {
    const dominators = this.dominators();
    return (this.cachedLoops ??= new Loops(this.fn, dominators));
  }

  /** Lets go of the analyses, so that a large module does not hold them for all its functions at once. */
  forget(): void {
    this.cachedDominators = this.cachedLoops = undefined;
    this.blocks.length = this.edges.length = 0;
    this.facts.exits.clear();
    this.facts.ranges.clear();
  }

  /** Compares the graph with a record of it, so that no pass has to remember to discard the analyses. */
  private graphChanged(): boolean {
    const { blocks, edges } = this;
    let changed = false;
    let at = 0;
    for (let position = 0; position < this.fn.blocks.length; position++) {
      const block = this.fn.blocks[position];
      const { id, successors } = block;
      changed ||= position >= blocks.length || blocks[position] !== block;
      blocks[position] = block;
      for (let index = -1; index < successors.length; index++, at++) {
        const entry = index < 0 ? ~id : successors[index].id;
        if (at < edges.length && edges[at] === entry) continue;
        edges[at] = entry;
        changed = true;
      }
    }
    if (at === edges.length) return changed;
    edges.length = at;
    return true;
  }
}
