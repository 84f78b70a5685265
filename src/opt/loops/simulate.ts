// Finds the turns of a short loop by running its test at compile time. This counts loops that shift a mask or walk a
// constant string, as well as those with a plain counter.

import { isPure } from '../../ir/effects';
import type { Value } from '../../ir/ir';
import { binaryOperations, isDivision, unaryOperations } from '../../ir/operations';
import type { BinaryOperation, UnaryOperation } from '../../ir/operations';
import { readConstant } from '../memory/constants';
import type { Program } from '../program';
import { sizeOfInstruction } from '../size';
import type { Shape } from './shape';

type Values = Map<Value, number | undefined>;

/** A load from a constant table that folds also frees the table's register, and lets what uses the entry fold. */
const tableBonus = 4;

function evaluate(program: Program, value: Value, known: Values, depth = 8): number | undefined {
  if (value.op === 'constant') return value.data;
  if (known.has(value) || !depth) return known.get(value);
  const operand = (of: Value): number | undefined => evaluate(program, of, known, depth - 1);
  let result: number | undefined;
  if (value.op === 'load') {
    let [base] = value.args;
    let start: number | undefined = 0;
    for (; base.op === 'offset' && start !== undefined; base = base.args[0]) {
      const distance = operand(base.args[1]);
      start = distance === undefined ? undefined : start + distance;
    }
    const isFixed = base.op === 'symbol' && value.data.mode === 'plain';
    const found =
      isFixed && start !== undefined ? readConstant(program, base.data as string, start, value.data) : undefined;
    result = found?.symbol ? undefined : found?.number;
  } else if (value.op in unaryOperations || (value.op in binaryOperations && !isDivision(value.op))) {
    const x = operand(value.args[0]);
    const y = x !== undefined && value.args.length > 1 ? operand(value.args[1]) : x;
    if (x !== undefined && y !== undefined)
      result =
        value.args.length > 1
          ? binaryOperations[value.op as BinaryOperation](x, y)
          : unaryOperations[value.op as UnaryOperation](x);
  }
  known.set(value, result);
  return result;
}

function firstTurn(shape: Shape): Values {
  const phis = shape.header.phis.filter((phi) => shape.startOf(phi).op === 'constant');
  return new Map(phis.map((phi) => [phi, shape.startOf(phi).data as number]));
}

function nextTurn(program: Program, shape: Shape, known: Values): Values {
  const phis = shape.header.phis.filter((phi) => known.get(phi) !== undefined);
  return new Map(phis.map((phi) => [phi, evaluate(program, shape.nextOf(phi), known)]));
}

/** How much of each turn would vanish, or leave the loop around, if the loop were unrolled wholly. A local array may then dissolve too. */
export function sizeFoldedAway(program: Program, shape: Shape): number {
  const known = nextTurn(program, shape, firstTurn(shape));
  const isKnown = (value: Value): boolean => evaluate(program, value, known) !== undefined;
  const isLocal = ({ op, args }: Value): boolean =>
    op === 'offset' && args[0].op === 'slot' && args[0].data.size <= 32 && isKnown(args[1]);
  const { parent } = shape.loop;
  const hoistable = new Set<Value>();
  const isFixed = (value: Value): boolean =>
    hoistable.has(value) || isKnown(value) || !value.block || !shape.loops.contains(parent!, value.block);
  let size = 0;
  for (const { instructions, terminator } of shape.blocks) {
    for (const node of instructions) {
      const folds =
        node.op === 'check'
          ? isKnown(node.args[0])
          : isKnown(node) || ((node.op === 'load' || node.op === 'store') && isLocal(node.args[0]));
      if (parent && !folds && (isPure(node) || node.op === 'check') && node.args.every(isFixed)) hoistable.add(node);
      if (folds || hoistable.has(node)) size += sizeOfInstruction(node);
      if (folds && node.op === 'load' && isKnown(node)) size += tableBonus;
    }
    if (terminator.op === 'branch' && isKnown(terminator.args[0])) size++;
  }
  return size;
}

/** How many turns the loop takes to leave by `exit`, which runs in every turn, if that is known and at most `most`. */
export function simulateTurns(program: Program, shape: Shape, most: number, exit = shape.latch): number | undefined {
  const { terminator, successors } = exit;
  if (terminator.op !== 'branch' || successors.every((to) => shape.contains(to))) return undefined;
  let known = firstTurn(shape);
  for (let turns = 1; turns <= most; turns++) {
    const outcome = evaluate(program, terminator.args[0], known);
    if (outcome === undefined) break;
    if (!shape.contains(successors[+!outcome])) return turns;
    known = nextTurn(program, shape, known);
  }
  return undefined;
}
