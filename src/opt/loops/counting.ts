// Recognises a loop that a counter ends, and works out how many turns it takes. Arithmetic wraps round, so a count
// is given only where the counter is known not to.

import type { Block, Phi, Value } from '../../ir/ir';
import { constant } from '../../ir/nodes';
import { binaryOperations } from '../../ir/operations';
import type { Builder } from '../builder';
import { immediate } from '../scalar/bits';
import { isComparison, opposites } from '../scalar/comparisons';
import type { Comparison } from '../scalar/comparisons';
import type { ExitFacts, Unit } from '../unit';
import type { Shape } from './shape';

/** The loop goes on while `op(counter + lead, limit)`, or if the step is negative, `op(limit, counter + lead)`. */
export interface ExitTest {
  readonly shape: Shape;
  readonly counter: Phi;
  readonly start: Value;
  readonly step: number;
  readonly lead: number;
  readonly limit: Value;
  readonly op: Exclude<Comparison, 'eq'>;
}

/** Splits off an added constant. */
function peel(value: Value): [Value, number] {
  const amount = value.op === 'add' || value.op === 'offset' || value.op === 'sub' ? immediate(value) : undefined;
  return amount === undefined ? [value, 0] : [value.args[0], value.op === 'sub' ? -amount | 0 : amount];
}

/** The test that ends `block`, which must run once in every turn. */
export function findExitTest(shape: Shape, block: Block = shape.latch): ExitTest | undefined {
  const { terminator, successors } = block;
  if (terminator.op !== 'branch' || shape.contains(successors[0]) === shape.contains(successors[1])) return undefined;
  const [condition] = terminator.args;
  let op: Comparison = isComparison(condition.op) ? condition.op : 'ne';
  let operands = isComparison(condition.op) ? condition.args : [condition, constant(shape.fn, 0)];
  if (!shape.contains(successors[0])) [op, operands] = [opposites[op], operands.toReversed()];
  if (op === 'eq') return undefined;

  const side = +shape.isInvariant(operands[0]);
  const limit = operands[1 - side];
  const [counter, lead] = peel(operands[side]);
  if (counter.op !== 'phi' || counter.block !== shape.header || !shape.isInvariant(limit)) return undefined;
  const [stepped, step] = peel(shape.nextOf(counter));
  if (stepped !== counter || !step || Math.abs(step) > 1 << 20 || Math.abs(lead) > 1 << 20) return undefined;
  if (op !== 'ne' && step > 0 !== (side === 0)) return undefined;
  return { shape, counter, start: shape.startOf(counter), step, lead, limit, op };
}

/** How many times the test is made, if it is between constants and that is fewer than 2^31. */
export function constantTurns({ start, step, lead, limit, op }: ExitTest): number | undefined {
  if (start.op !== 'constant' || limit.op !== 'constant') return undefined;
  const first = (start.data + lead) | 0;
  const goesOn = (value: number): number =>
    step > 0 ? binaryOperations[op](value, limit.data) : binaryOperations[op](limit.data, value);
  if (!goesOn(first)) return 1;
  const distance = (Math.sign(step) * (limit.data - first)) >>> 0;
  const steps = Math.ceil((distance + +(op === 'les' || op === 'leu')) / Math.abs(step));
  return steps < 0x7fffffff && !goesOn((first + steps * step) | 0) ? steps + 1 : undefined;
}

export interface TurnCount {
  /** At least 1; but unless `isExact`, 0 stands for 2^32. */
  readonly turns: Value;
  readonly isExact: boolean;
  /** If present, the count is right only when this is true. */
  readonly proviso: Value | undefined;
}

/** Whether `countTurns` would give a count without a proviso. */
export function isCounted(unit: Unit, test: ExitTest): boolean {
  if (test.start.op === 'constant' && test.limit.op === 'constant') return constantTurns(test) !== undefined;
  if (Math.abs(test.step) === 1 && test.op !== 'les' && test.op !== 'leu') return true;
  return test.op !== 'ne' && factsOf(unit, test)?.stopsInTime === true;
}

export function factsOf({ facts }: Unit, { counter, limit, op }: ExitTest): ExitFacts | undefined {
  const found = facts.exits.get(counter);
  return found?.limit === limit && found.op === op ? found : undefined;
}

/** Emits the number of times that the test is made. */
export function countTurns(unit: Unit, build: Builder, test: ExitTest): TurnCount | undefined {
  const { start, step, lead, limit, op } = test;
  if (start.op === 'constant' && limit.op === 'constant') {
    const turns = constantTurns(test);
    return turns === undefined ? undefined : { turns: constant(unit.fn, turns), isExact: true, proviso: undefined };
  }
  const stride = Math.abs(step);
  if (op === 'ne' && stride > 1) return undefined;
  const entered = factsOf(unit, test)?.entered === true;
  const inclusive = op === 'les' || op === 'leu';
  const ordered = (value: Value): [Value, Value] => (step > 0 ? [value, limit] : [limit, value]);
  const stepsFrom = (value: Value): Value => {
    const [lower, upper] = ordered(value);
    const distance = build.binary('add', build.binary('sub', upper, lower), inclusive ? 0 : -1);
    return build.binary('add', build.binary('divu', distance, stride), 1);
  };

  let turns: Value;
  if (entered || op === 'ne') turns = stepsFrom(build.binary('add', start, lead - step));
  else {
    const first = build.binary('add', start, lead);
    turns = build.binary('add', build.binary('mul', stepsFrom(first), build.binary(op, ...ordered(first))), 1);
  }
  if (isCounted(unit, test)) return { turns, isExact: entered && !inclusive, proviso: undefined };
  const last = (op === 'lts' || op === 'les' ? 0x7fffffff : -1) + +(step < 0);
  const safest = build.value(last - Math.sign(step) * (stride - +!inclusive));
  const proviso = build.binary(
    op === 'lts' || op === 'les' ? 'les' : 'leu',
    ...(ordered(safest).reverse() as [Value, Value]),
  );
  return { turns, isExact: false, proviso };
}
