// Chooses instructions for comparisons. XS1 has only "equal" and "less than", but its branches and checks test any
// word either way, so under one of those a comparison may come out inverted, and need not be 0 or 1.

import type { Value } from '../../ir/ir';
import { exponentOf, numberOf, ordered, SMALL } from './arithmetic';
import { isBitPosition } from './recipes';
import type { Selector } from './selector';

/** The condition holds if the register is not zero or, when inverted, if it is. */
export interface Condition {
  readonly register: number;
  readonly inverted: boolean;
}

function equal(selector: Selector, result: number, x: Value, y: Value): number {
  if (y.op === 'constant' && y.data >>> 0 <= SMALL) selector.emit('EQI', [result], [selector.use(x)], y.data);
  else selector.emit('EQ', [result], [selector.use(x), selector.use(y)]);
  return result;
}

function testEqual(selector: Selector, x: Value, y: Value, inverted: boolean): Condition {
  if (y.op === 'constant' && y.data < 0 && y.data >= -SMALL)
    return { register: selector.compute('ADDI', [selector.use(x)], -y.data), inverted: !inverted };
  return { register: equal(selector, selector.temporary(), x, y), inverted };
}

/** A shift can stand for a comparison with zero or with a power of two, and needs no constant. */
function testLess(selector: Selector, signed: boolean, x: Value, y: Value, inverted: boolean): Condition {
  const isLower = x.op === 'constant';
  const limit = isLower ? (x.data + 1) | 0 : numberOf(y);
  if (limit !== undefined) {
    // The test is now `value < limit`, or its opposite.
    const value = isLower ? y : x;
    const opposite = inverted !== isLower;
    if (signed && limit === 0)
      return { register: selector.compute('ASHRI', [selector.use(value)], 32), inverted: opposite };
    if (!signed && limit === 1) return { register: selector.use(value), inverted: !opposite };
    if (!signed && isBitPosition(exponentOf(limit)))
      return { register: selector.compute('SHRI', [selector.use(value)], exponentOf(limit)), inverted: !opposite };
  }
  return { register: selector.compute(signed ? 'LSS' : 'LSU', [selector.use(x), selector.use(y)]), inverted };
}

/** Evaluates a condition for a branch or a check. */
export function selectCondition(selector: Selector, condition: Value): Condition {
  let value = condition;
  let inverted = false;
  while ((value.op === 'eq' || value.op === 'ne') && numberOf(value.args[1]) === 0) {
    inverted = inverted !== (value.op === 'eq');
    value = value.args[0];
  }
  if (selector.owns(value)) {
    const [x, y] = value.args;
    switch (value.op) {
      case 'eq':
      case 'ne':
        return testEqual(selector, ...ordered(value.args), inverted !== (value.op === 'ne'));
      case 'lts':
      case 'ltu':
        return testLess(selector, value.op === 'lts', x, y, inverted);
      case 'les':
      case 'leu':
        return testLess(selector, value.op === 'les', y, x, !inverted);
    }
  }
  return { register: selector.use(value), inverted };
}

type Comparison = 'eq' | 'ne' | 'lts' | 'les' | 'ltu' | 'leu';

/** Evaluates a comparison to 0 or 1. */
export function selectComparison(selector: Selector, result: number, op: Comparison, args: Value[]): void {
  const invert = (register: number): void => void selector.emit('EQI', [result], [register], 0);
  if (op === 'eq') return void equal(selector, result, ...ordered(args));
  const [x, y] = op === 'ne' ? ordered(args) : args;
  if (op === 'ne' && numberOf(y) === 0) return void selector.emit('LSU', [result], [selector.use(y), selector.use(x)]);
  if (op === 'ne') return invert(equal(selector, selector.temporary(), x, y));
  const less = op === 'lts' || op === 'les' ? 'LSS' : 'LSU';
  if (op === 'lts' || op === 'ltu') selector.emit(less, [result], [selector.use(x), selector.use(y)]);
  else invert(selector.compute(less, [selector.use(y), selector.use(x)]));
}
