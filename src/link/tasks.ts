// The call graph and the `par` statements of a linked tile, as its resource symbols and `.parbranch` facts show them.
// Explanations and `-report` are built from these.

import { newSymbol, type ObjectSymbol, type Resource, resourceOf } from '../object/model';
import { displayText } from '../source/decode';
import type { Place } from '../source/span';
import { leastOf } from './needs';
import { parsePlace, placeAt, placeOf } from './places';
import type { Tile } from './tile';
import type { Value } from './values';

/** Branches of one `par` that stand at the same place, as the replicas of a replicated `par` do. */
export interface Task {
  /** Absent for a block of statements. */
  readonly name: string | undefined;
  /** How it does without a thread of its own, if it does. */
  readonly sharing: string | undefined;
  readonly at: Place;
  readonly branches: ObjectSymbol[];
}

export interface Par {
  readonly parent: ObjectSymbol;
  readonly at: Place;
  readonly tasks: Task[];
}

/** A function on a chain of calls, and how much it needs with its callees. */
export interface Step {
  readonly name: string;
  readonly need: ObjectSymbol;
  readonly definition: ObjectSymbol | undefined;
  readonly value: Value;
}

/** The compiler names the parts that it makes of a function `f` as `f.something`. */
export function sourceName(name: string): string {
  return displayText(name.replace(/(?<=.)\..*/s, ''));
}

export function stepFor(tile: Tile, symbol: ObjectSymbol, resource: Resource): Step {
  const use = newSymbol(symbol.file, `${symbol.name}.${resource}`);
  return stepOf(tile, tile.values.resolve(use) ?? use);
}

export function stepOf({ values }: Tile, need: ObjectSymbol): Step {
  const name = sourceName(resourceOf(need.name)?.owner ?? '');
  return { name, need, definition: resourceOf(need.name) && values.needs.functionOf(need), value: values.of(need) };
}

/** The functions whose needs a formula is made from. */
export function stepsUnder(tile: Tile, symbol: ObjectSymbol): Step[] {
  const { values } = tile;
  const steps: Step[] = [];
  const parts = new Set([symbol]);
  for (const part of parts) {
    for (const operand of values.operandsOf(part)) {
      const target = typeof operand === 'object' ? (values.resolve(operand) ?? operand) : undefined;
      if (target && resourceOf(target.name)) steps.push(stepOf(tile, target));
      else if (target) parts.add(target);
    }
  }
  return steps;
}

/** From a function down through the callee that needs most. An unbounded need counts as the most; a cycle ends the chain. */
export function heaviestChain(tile: Tile, first: Step, resource: Resource): Step[] {
  const weight = ({ value }: Step): number => (value.unknown && resource === 'nstackwords' ? Infinity : value.number);
  const chain = [first];
  for (const seen = new Set<ObjectSymbol>(); ;) {
    const { need } = chain[chain.length - 1];
    if (seen.has(need) || tile.values.needs.obstacles.has(need)) return chain;
    seen.add(need);
    const callees = stepsUnder(tile, need).filter((callee) => weight(callee) > leastOf(resource));
    if (!callees.length) return chain;
    chain.push(callees.reduce((most, callee) => (weight(callee) > weight(most) ? callee : most)));
  }
}

/** Where one function calls another, or failing that where the caller starts. */
export function callSite({ table }: Tile, caller: ObjectSymbol, callee: ObjectSymbol | undefined): Place {
  const pieces = caller.piece?.block?.pieces ?? caller.piece?.section.pieces ?? [];
  for (const { section, relocations } of pieces) {
    const call = relocations.find(({ offset, symbol }) => offset >= caller.value && table.find(symbol) === callee);
    if (call) return placeAt(section, call.offset);
  }
  return placeOf(caller);
}

/** A branch that only calls one function goes by that function's name. */
function branchName(tile: Tile, branch: ObjectSymbol): string | undefined {
  const callees = new Set(stepsUnder(tile, stepFor(tile, branch, 'nstackwords').need).map(({ name }) => name));
  if (!branch.name.includes('.', 1)) return sourceName(branch.name);
  return callees.size === 1 ? [...callees][0] : undefined;
}

export function parsOf(tile: Tile): Par[] {
  const pars: Par[] = [];
  const latest = new Map<ObjectSymbol, Map<string, { par: Par; tasks: Map<string, Task> }>>();
  for (const { kind, operands } of tile.layout.files.flatMap(({ facts }) => facts)) {
    const [parent, branch, parPlace, branchPlace, name, sharing] = operands;
    if (kind !== 'parbranch' || typeof parent !== 'object' || typeof branch !== 'object' || !tile.reach.has(parent))
      continue;
    const byPlace = latest.get(parent) ?? new Map<string, { par: Par; tasks: Map<string, Task> }>();
    latest.set(parent, byPlace);
    let entry = byPlace.get(`${parPlace}`);
    if (!entry) {
      byPlace.set(
        `${parPlace}`,
        (entry = { par: { parent, at: parsePlace(`${parPlace}`), tasks: [] }, tasks: new Map() }),
      );
      pars.push(entry.par);
    }
    let task = entry.tasks.get(`${branchPlace}`);
    if (!task) {
      task = {
        name: typeof name === 'string' ? displayText(name) : branchName(tile, branch),
        sharing: typeof sharing === 'string' ? sharing : undefined,
        at: parsePlace(`${branchPlace}`),
        branches: [],
      };
      entry.tasks.set(`${branchPlace}`, task);
      entry.par.tasks.push(task);
    }
    task.branches.push(branch);
  }
  return pars;
}

/** What all the replicas of a task need together. */
export function taskNeed(tile: Tile, { branches, sharing }: Task, resource: Resource): number {
  const shared = sharing && resource === 'maxthreads' ? 1 : 0;
  return branches.reduce((sum, branch) => sum + stepFor(tile, branch, resource).value.number - shared, 0);
}
