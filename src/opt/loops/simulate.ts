// Finds the turns of a short loop by running its test at compile time. This counts loops that shift a mask or walk a
// constant string, as well as those with a plain counter.

import type { Value } from '../../ir/ir';
import { binaryOperations, unaryOperations } from '../../ir/operations';
import type { BinaryOperation, UnaryOperation } from '../../ir/operations';
import { readConstant } from '../memory/constants';
import type { Program } from '../program';
import { isDivision } from '../scalar/algebra';
import type { Shape } from './shape';

type Values = Map<Value, number | undefined>;

function evaluate(program: Program, value: Value, known: Values, depth = 8): number | undefined {
  if (value.op === 'constant') return value.data;
  if (known.has(value) || !depth) return known.get(value);
  const operand = (of: Value): number | undefined => evaluate(program, of, known, depth - 1);
  let result: number | undefined;
  if (value.op === 'load') {
    const { op, args } = value.args[0];
    const start = op === 'offset' && args[0].op === 'symbol' && value.data.mode === 'plain' ? operand(args[1]) : undefined;
    const found = start === undefined ? undefined : readConstant(program, args[0].data as string, start, value.data);
    result = found?.symbol ? undefined : found?.number;
  } else if (value.op in unaryOperations || (value.op in binaryOperations && !isDivision(value.op))) {
    const x = operand(value.args[0]);
    const y = x !== undefined && value.args.length > 1 ? operand(value.args[1]) : x;
    if (x !== undefined && y !== undefined)
      result = value.args.length > 1 ? binaryOperations[value.op as BinaryOperation](x, y) : unaryOperations[value.op as UnaryOperation](x);
  }
  known.set(value, result);
  return result;
}

/** How many turns the loop takes to leave by its latch, if that is known and at most `most`. */
export function simulateTurns(program: Program, shape: Shape, most: number): number | undefined {
  const { terminator, successors } = shape.latch;
  if (terminator.op !== 'branch' || successors.every((to) => shape.contains(to))) return undefined;
  const phis = shape.header.phis.filter((phi) => shape.startOf(phi).op === 'constant');
  let known: Values = new Map(phis.map((phi) => [phi, shape.startOf(phi).data as number]));
  for (let turns = 1; turns <= most; turns++) {
    const outcome = evaluate(program, terminator.args[0], known);
    if (outcome === undefined) break;
    if (successors[+!outcome] !== shape.header) return turns;
    const current = known;
    known = new Map(phis.map((phi) => [phi, evaluate(program, shape.nextOf(phi), current)]));
  }
  return undefined;
}
