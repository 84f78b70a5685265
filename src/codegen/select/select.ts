// Instruction selection: turns an IR function into XS1 instructions over virtual registers, block for block.

import { hasEffect } from '../../ir/effects';
import type { Block, Instruction, IrFunction, Select, Terminator } from '../../ir/ir';
import { type Code, type CodeBlock, constrain, UNDEFINED } from '../code';
import { selectAssembly } from '../inline-assembly';
import type { Goal } from '../options';
import { scratchRegistersFor } from '../switches';
import {
  plainOpcodes,
  selectAdd,
  selectAnd,
  selectBitCounted,
  selectExclusiveOr,
  selectMultiply,
  selectRotation,
  selectSubtract,
  selectWide,
} from './arithmetic';
import { selectCall, selectEntry, selectPar, selectReturn } from './calls';
import { selectComparison, selectCondition } from './conditions';
import { copyGraph } from './graph';
import { selectMachine, selectVector } from './machine';
import { selectBlockOperation, selectLoad, selectStore } from './memory';
import { Selector, type Surroundings } from './selector';

export function selectInstructions(fn: IrFunction, goal: Goal, surroundings: Surroundings): Code {
  const graph = copyGraph(fn, goal);
  const { blocks, sources } = graph;
  const code: Code = {
    fn,
    goal,
    blocks,
    recipes: [],
    anchors: [],
    incoming: { kind: 'incoming', words: 0, lifetime: undefined },
    outgoingWords: 0,
    helpers: new Set(),
    linkSets: new Set(),
    threadStarts: [],
  };
  const selector = new Selector(code, graph, surroundings);
  const selects = new Set<Select>();
  for (const block of blocks) {
    const { phis, terminator } = sources[block.index];
    if (terminator.op === 'dispatch') selects.add(terminator.data);
    for (const phi of phis) {
      const args = phi.args.map((arg) => (arg.op === 'undefined' ? UNDEFINED : selector.pass(arg)));
      block.phis.push({ def: selector.define(phi), args });
    }
  }
  for (let index = blocks.length - 1; index >= 0; index--)
    selectBlock(selector, blocks[index], sources[index], selects);
  return code;
}

/** The steps for each node are emitted forwards and then turned round, and the whole block is turned at the end. */
function selectBlock(selector: Selector, block: CodeBlock, source: Block, selects: ReadonlySet<Select>): void {
  const { steps } = block;
  selector.block = block;
  selector.span = source.terminator.span;
  selectTerminator(selector, source.terminator);
  steps.reverse();
  for (let index = source.instructions.length - 1; index >= 0; index--) {
    const node = source.instructions[index];
    if (!selector.isNeeded(node) && !hasEffect(node)) continue;
    // A select that is never waited for has lost its dispatch, and so has nowhere to send events.
    if (node.op === 'vector' && !selects.has(node.data.select)) continue;
    const start = steps.length;
    selector.span = node.span;
    selectInstruction(selector, node);
    for (let low = start, high = steps.length - 1; low < high; low++, high--)
      [steps[low], steps[high]] = [steps[high], steps[low]];
  }
  if (block.index === 0) selectEntry(selector);
  steps.reverse();
}

function selectInstruction(selector: Selector, node: Instruction): void {
  const { args } = node;
  const joinsBits = node.op === 'or' || node.op === 'xor' || node.op === 'add';
  if (joinsBits && selectRotation(selector, selector.define(node), args)) return;
  switch (node.op) {
    case 'add':
    case 'offset':
      return selectAdd(selector, selector.define(node), args);
    case 'sub':
      return selectSubtract(selector, selector.define(node), args);
    case 'mul':
      return selectMultiply(selector, selector.define(node), args);
    case 'and':
      return selectAnd(selector, selector.define(node), args);
    case 'xor':
      return selectExclusiveOr(selector, selector.define(node), args);
    case 'shl':
    case 'shr':
    case 'ashr':
    case 'sext':
    case 'zext':
      return selectBitCounted(selector, selector.define(node), node.op, args);
    case 'eq':
    case 'ne':
    case 'lts':
    case 'les':
    case 'ltu':
    case 'leu':
      return selectComparison(selector, selector.define(node), node.op, args);
    case 'ladd':
    case 'lsub':
    case 'lmul':
    case 'maccu':
    case 'maccs':
    case 'ldivu':
    case 'crc32':
    case 'crc8':
      return selectWide(selector, node);
    case 'result':
      // It shares its register with the instruction that it reads.
      return;
    case 'load':
      return selectLoad(selector, node);
    case 'store':
      return selectStore(selector, node);
    case 'copy':
    case 'clear':
      return selectBlockOperation(selector, node);
    case 'check': {
      const { register, inverted } = selectCondition(selector, args[0]);
      return selector.perform(node, inverted ? 'ECALLT' : 'ECALLF', [], [register]);
    }
    case 'call':
      return selectCall(selector, node);
    case 'par':
      return selectPar(selector, node);
    case 'machine':
      return selectMachine(selector, node);
    case 'vector':
      return selectVector(selector, node);
    case 'asm':
      return selectAssembly(selector, node);
    case 'mark':
      return selector.perform(node, 'mark', [], []);
    default:
      return void selector.emit(
        plainOpcodes[node.op],
        [selector.define(node)],
        args.map((arg) => selector.use(arg)),
      );
  }
}

function selectTerminator(selector: Selector, node: Terminator): void {
  switch (node.op) {
    case 'branch': {
      const { register, inverted } = selectCondition(selector, node.args[0]);
      if (inverted) {
        selector.block.successors.reverse();
        selector.block.odds.reverse();
      }
      return void selector.emit('branch', [], [register]);
    }
    case 'switch': {
      const scratch = Array.from({ length: scratchRegistersFor(node, selector.code.goal) }, () => selector.temporary());
      return selector.perform(
        node,
        'switch',
        scratch,
        [selector.use(node.args[0])],
        undefined,
        constrain({ early: 3 }),
      );
    }
    case 'return':
      return selectReturn(selector, node.args);
    case 'unreachable':
      return void selector.emit('stop', [], []);
    default:
      return selector.perform(node, node.op, [], []);
  }
}
