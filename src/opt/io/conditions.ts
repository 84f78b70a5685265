// Leaves out a `setc` or `setd` that gives a port or timer the condition it has already. In a loop, one that is needed
// only on some ways round moves to those and to the entry.

import { edgeValues } from '../../ir/control-flow';
import type { AnyNode, Block, Instruction, NodeOf, Value } from '../../ir/ir';
import type { MachineOperation } from '../../ir/operations';
import { Builder } from '../builder';
import { shapeLoops } from '../loops/shape';
import type { Shape } from '../loops/shape';
import { immediate } from '../scalar/bits';
import type { Unit } from '../unit';
import { controls, isFixedResource, isSameResource, setsCondition } from './resources';

type Setting = NodeOf<'machine'>;
type Placement = [block: Block, value: Value];

/** How many instructions back the last setting is sought. */
const longestSearch = 600;
const mostCopies = 3;

const eventOperations: readonly MachineOperation[] = ['eeu', 'edu', 'eet', 'setv', 'setev'];
const inputs: readonly MachineOperation[] = ['in', 'inshr', 'inpw', 'getts', 'peek', 'setpt', 'clrpt'];
const outputs: readonly MachineOperation[] = ['out', 'outshr', 'outpw', 'syncr'];

/** Those that an input leaves in force. A buffered port forgets its condition once that is met. */
function lastingSettings({ instructions }: Block): Setting[] {
  return instructions.filter((node, index): node is Setting => {
    if (node.op !== 'machine' || node.data.endpoint !== undefined) return false;
    if (node.data.operation !== 'setd')
      return setsCondition(node) && (node.data.lasting === true || immediate(node)! < controls.equal);
    const next = instructions[index + 1];
    const isTimer = next && setsCondition(next) && next.args[0] === node.args[0] && immediate(next) === controls.after;
    return node.data.lasting === true || isTimer;
  });
}

class Conditions {
  constructor(private readonly unit: Unit) {}

  /** What a node does to the state that `setting` sets. One that `sets` it does so to its second operand. */
  private effectOn(setting: Setting, node: AnyNode): 'none' | 'uses' | 'sets' | 'spoils' {
    if (node.op === 'call') return this.unit.program.summaryOf(node.data.callee).opaque ? 'spoils' : 'none';
    if (node.op === 'asm' || node.op === 'par') return 'spoils';
    if (node.op === 'wait' || node.op === 'poll') return 'uses';
    if (node.op !== 'machine' || !node.args.length || node.data.operation === 'getr') return 'none';
    const same = isSameResource(setting.args[0], node.args[0]);
    const { operation } = node.data;
    if (same === false || eventOperations.includes(operation)) return 'none';
    if (operation === 'setd' || setsCondition(node)) {
      if (operation !== setting.data.operation) return 'none';
      return same ? 'sets' : operation === 'setc' && node.args[1] === setting.args[1] ? 'uses' : 'spoils';
    }
    if (['outt', 'outct', 'int', 'inct', 'chkct', 'testct', 'testwct'].includes(operation)) return 'none';
    const isHarmlessOutput =
      outputs.includes(operation) && (setting.data.operation === 'setc' || !setting.data.lasting);
    return inputs.includes(operation) || isHarmlessOutput ? 'uses' : 'spoils';
  }

  /** Whether the state is `value` before instruction number `position` of `start`, on every path. */
  private holds(setting: Setting, value: Value, start: Block, position: number): boolean {
    const [resource] = setting.args;
    const isFixed = isFixedResource(resource);
    const sought = new Map<Block, Value>();
    const pending: [Block, number, Value][] = [[start, position, value]];
    let budget = longestSearch;
    search: for (const [block, end, wanted] of pending) {
      for (let index = end - 1; index >= 0; index--) {
        const node = block.instructions[index];
        const effect = this.effectOn(setting, node);
        if (effect === 'sets' && node.args[1] === wanted) continue search;
        if (effect === 'sets' || effect === 'spoils' || node === wanted || (node === resource && !isFixed) || !budget--)
          return false;
      }
      if (!block.predecessors.length || (resource.op === 'phi' && resource.block === block)) return false;
      for (const [edge, from] of block.predecessors.entries()) {
        const arriving = wanted.op === 'phi' && wanted.block === block ? wanted.args[edge] : wanted;
        if (!sought.has(from)) pending.push([from, from.instructions.length, arriving]);
        else if (sought.get(from) !== arriving) return false;
        sought.set(from, arriving);
        if (!budget--) return false;
      }
    }
    return true;
  }

  removeRedundant(block: Block, settings: ReadonlySet<Instruction>): void {
    const isRedundant = (node: Instruction, position: number): boolean =>
      settings.has(node) && this.holds(node as Setting, node.args[1], block, position);
    block.instructions = block.instructions.filter((node, position) => !isRedundant(node, position));
  }

  /** Whether every turn makes the setting before anything can depend on it or leave the loop. */
  private comesFirst(shape: Shape, setting: Setting): boolean {
    const stops = (node: AnyNode): boolean =>
      this.effectOn(setting, node) !== 'none' || (node.op === 'check' && shape.isInvariant(node.args[0]));
    return shape.certainStart(stops).at(-1) === setting;
  }

  /** Adds the blocks, at or before this edge, at whose end the setting is needed. Says whether any path needs none. */
  private place(
    setting: Setting,
    from: Block,
    to: Block,
    value: Value,
    placements: Placement[],
    depth: number,
  ): boolean {
    const arriving = value.op === 'phi' && value.block === to ? edgeValues(from, to)[to.phis.indexOf(value)] : value;
    if (this.holds(setting, arriving, from, from.instructions.length)) return true;
    const isClear = from.instructions.every((node) => node !== arriving && this.effectOn(setting, node) === 'none');
    const earlier: Placement[] = [];
    let saves = false;
    if (depth && isClear && from.terminator.op === 'jump' && from.predecessors.length > 1)
      for (const source of from.predecessors)
        saves = this.place(setting, source, from, arriving, earlier, depth - 1) || saves;
    if (saves) for (const placement of earlier) placements.push(placement);
    else placements.push([from, arriving]);
    return saves;
  }

  hoist(shape: Shape, setting: Setting, settings: Set<Instruction>): void {
    const { header, preheader, latch } = shape;
    const [resource, value] = setting.args;
    const isCarried = value.op === 'phi' && value.block === header;
    if (!shape.isInvariant(resource) || !(isCarried || shape.isInvariant(value)) || !this.comesFirst(shape, setting))
      return;
    const placements: Placement[] = [];
    if (
      !this.place(setting, latch, header, value, placements, 2) ||
      placements.length >= (this.unit.forSpeed ? mostCopies : 1)
    )
      return;
    if (placements.some(([from]) => from.terminator.op !== 'jump')) return;
    placements.push([preheader, isCarried ? shape.startOf(value) : value]);

    setting.block!.instructions.splice(setting.block!.instructions.indexOf(setting), 1);
    for (const [from, arriving] of placements)
      settings.add(new Builder(this.unit.fn, from, setting.span).emit('machine', [resource, arriving], setting.data));
  }
}

export function removeRedundantConditions(unit: Unit): boolean {
  const settings = new Set<Instruction>(unit.fn.blocks.flatMap(lastingSettings));
  if (!settings.size) return false;
  const conditions = new Conditions(unit);
  for (const shape of shapeLoops(unit))
    for (const block of shape.blocks)
      if (shape.loops.of(block) === shape.loop)
        for (const node of block.instructions.filter((other) => settings.has(other)))
          conditions.hoist(shape, node as Setting, settings);
  for (const block of unit.fn.blocks) conditions.removeRedundant(block, settings);
  return true;
}
