// Chooses instructions for arithmetic: immediate forms, scaled additions, and the two-address bit operations.

import type { NodeOf, Value } from '../../ir/ir';
import type { UnaryOperation, WideOperation } from '../../ir/operations';
import type { Opcode } from '../../isa/table';
import { constrain } from '../code';
import { isBitPosition, maskWidth, needsPool } from './recipes';
import type { Selector } from './selector';

/** The greatest immediate of a three-operand instruction. */
export const SMALL = 11;

export const overwritesFirst = constrain({ ties: [0] });
const overwritesFirstTwo = constrain({ ties: [0, 1] });
const accumulatesLowWord = constrain({ ties: [-1, 0] });

export const numberOf = (value: Value): number | undefined => (value.op === 'constant' ? value.data : undefined);

/** `n` if the value is 2 to the `n`, otherwise -1. */
export const exponentOf = (value: number): number => ((value & (value - 1)) === 0 ? 31 - Math.clz32(value) : -1);

/** `x` if the value is `x` shifted left by `shift`. */
export function unscaled(value: Value, shift: number): Value | undefined {
  if (value.op === 'shl') return numberOf(value.args[1]) === shift ? value.args[0] : undefined;
  return value.op === 'mul' && numberOf(value.args[1]) === 1 << shift ? value.args[0] : undefined;
}

/** The operands of a commutative operation, with any constant second. */
export const ordered = ([x, y]: Value[]): [Value, Value] => (x.op === 'constant' ? [y, x] : [x, y]);

/** An instruction and its immediate that add `amount` without a second register, if there is one. */
export function immediateAddition(amount: number): [Opcode, number] | undefined {
  const size = Math.abs(amount);
  if (size <= SMALL) return [amount < 0 ? 'SUBI' : 'ADDI', size];
  return size % 4 === 0 && size / 4 <= SMALL ? [amount < 0 ? 'LDAWBI' : 'LDAWFI', size / 4] : undefined;
}

function addNumber(selector: Selector, result: number, x: number, amount: number): void {
  const addition = immediateAddition(amount);
  if (addition) selector.emit(addition[0], [result], [x], addition[1]);
  else if (needsPool(amount) && !needsPool(-amount | 0)) selector.emit('SUB', [result], [x, selector.number(-amount)]);
  else selector.emit('ADD', [result], [x, selector.number(amount)]);
}

/** Adds or subtracts `y` with the instruction that scales it, if it is a multiple of 2 or 4 that can be left out. */
function addScaled(selector: Selector, result: number, x: Value, y: Value, subtracts: boolean): boolean {
  if (!selector.isNear(y) || (selector.code.goal === 'size' && !selector.owns(y))) return false;
  const words = unscaled(y, 2);
  const index = words ?? unscaled(y, 1);
  if (!index) return false;
  const op = words ? (subtracts ? 'LDAWB' : 'LDAWF') : subtracts ? 'LDA16B' : 'LDA16F';
  selector.emit(op, [result], [selector.use(x), selector.use(index)]);
  return true;
}

/** Whether one instruction multiplies by this with no register to hold it. */
const isFreeFactor = (factor: number): boolean => factor === 3 || factor === 5 || isBitPosition(exponentOf(factor));

/** Adds a product with a long multiplication, whose high word is thrown away. */
function addProduct(selector: Selector, result: number, product: Value, addend: Value): boolean {
  if (product.op !== 'mul' || selector.code.goal === 'quick' || !selector.owns(product)) return false;
  const [x, y] = ordered(product.args);
  if (y.op === 'constant' && isFreeFactor(y.data)) return false;
  if (y.op === 'constant') {
    // The instruction has a second addend, and one more `x` makes good the smaller factor.
    const uses = [selector.use(x), selector.number(y.data - 1), selector.use(addend), selector.use(x)];
    selector.emit('LMUL', [selector.temporary(), result], uses);
  } else if (addend.block && addend !== x && addend !== y && selector.diesHere(addend)) {
    const uses = [addend, x, y].map((value) => selector.use(value));
    selector.emit('MACCU', [selector.temporary(), result], uses, undefined, accumulatesLowWord);
  } else return false;
  return true;
}

export function selectAdd(selector: Selector, result: number, args: Value[]): void {
  const [x, y] = ordered(args);
  if (y.op === 'constant' && immediateAddition(y.data)) return addNumber(selector, result, selector.use(x), y.data);
  if (addProduct(selector, result, x, y) || addProduct(selector, result, y, x)) return;
  if (addScaled(selector, result, x, y, false) || addScaled(selector, result, y, x, false)) return;
  if (y.op === 'constant') addNumber(selector, result, selector.use(x), y.data);
  else selector.emit('ADD', [result], [selector.use(x), selector.use(y)]);
}

export function selectSubtract(selector: Selector, result: number, [x, y]: Value[]): void {
  if (y.op === 'constant') addNumber(selector, result, selector.use(x), -y.data | 0);
  else if (numberOf(x) === 0) selector.emit('NEG', [result], [selector.use(y)]);
  else if (!addScaled(selector, result, x, y, true)) selector.emit('SUB', [result], [selector.use(x), selector.use(y)]);
}

export function selectMultiply(selector: Selector, result: number, args: Value[]): void {
  const [x, y] = ordered(args);
  const factor = numberOf(y) ?? 0;
  const source = selector.use(x);
  if (isBitPosition(exponentOf(factor))) selector.emit('SHLI', [result], [source], exponentOf(factor));
  else if (factor === 3 || factor === 5) selector.emit(factor === 3 ? 'LDA16F' : 'LDAWF', [result], [source, source]);
  else selector.emit('MUL', [result], [source, selector.use(y)]);
}

export function selectAnd(selector: Selector, result: number, args: Value[]): void {
  const [x, y] = ordered(args);
  const clear = (kept: Value, cleared: number): void =>
    void selector.emit('ANDNOT', [result], [selector.use(kept), cleared], undefined, overwritesFirst);
  if (y.op === 'not' && selector.owns(y)) return clear(x, selector.use(y.args[0]));
  if (x.op === 'not' && selector.owns(x)) return clear(y, selector.use(x.args[0]));
  // A two-address form pays only if the operand is not needed afterwards.
  if (y.op === 'constant' && selector.diesHere(x)) {
    const width = maskWidth(y.data);
    if (isBitPosition(width)) return void selector.emit('ZEXTI', [result], [selector.use(x)], width, overwritesFirst);
    if (needsPool(y.data) && !needsPool(~y.data)) return clear(x, selector.number(~y.data));
    if (width && y.data > 63)
      return void selector.emit(
        'ZEXT',
        [result],
        [selector.use(x), selector.number(width)],
        undefined,
        overwritesFirst,
      );
  }
  selector.emit('AND', [result], [selector.use(x), selector.use(y)]);
}

/**
 * Joins the halves of a rotation, if that is what `args` are. The two words of a product by a power of two are those
 * halves, which saves an instruction and a constant when a count is no immediate.
 */
export function selectRotation(selector: Selector, result: number, args: Value[]): boolean {
  const [left, right] = args[0].op === 'shl' ? args : [args[1], args[0]];
  if (left.op !== 'shl' || right.op !== 'shr' || left.args[0] !== right.args[0]) return false;
  const count = numberOf(left.args[1]) ?? 0;
  if (count <= 0 || count >= 32 || numberOf(right.args[1]) !== 32 - count) return false;
  const isCheap = isBitPosition(count) && isBitPosition(32 - count);
  if (isCheap || selector.code.goal !== 'speed' || !selector.owns(left) || !selector.owns(right)) return false;
  const [halves, zero] = [[selector.temporary(), selector.temporary()], selector.number(0)];
  selector.emit('LMUL', halves, [selector.use(left.args[0]), selector.number(1 << count), zero, zero]);
  selector.emit('OR', [result], halves.slice());
  return true;
}

export function selectExclusiveOr(selector: Selector, result: number, args: Value[]): void {
  const [x, y] = ordered(args);
  if (numberOf(y) === -1) selector.emit('NOT', [result], [selector.use(x)]);
  else selector.emit('XOR', [result], [selector.use(x), selector.use(y)]);
}

const bitCounted = {
  shl: ['SHL', 'SHLI', undefined],
  shr: ['SHR', 'SHRI', undefined],
  ashr: ['ASHR', 'ASHRI', undefined],
  sext: ['SEXT', 'SEXTI', overwritesFirst],
  zext: ['ZEXT', 'ZEXTI', overwritesFirst],
} as const;

/** Shifts and extensions, whose second operand can be an immediate if it is one of a few common counts. */
export function selectBitCounted(selector: Selector, result: number, op: keyof typeof bitCounted, args: Value[]): void {
  const [general, immediate, constraints] = bitCounted[op];
  const count = numberOf(args[1]) ?? 0;
  const bits = op === 'ashr' && count === 31 ? 32 : count;
  const source = selector.use(args[0]);
  if (isBitPosition(bits)) selector.emit(immediate, [result], [source], bits, constraints);
  else selector.emit(general, [result], [source, selector.use(args[1])], undefined, constraints);
}

export const plainOpcodes = {
  neg: 'NEG',
  not: 'NOT',
  mkmsk: 'MKMSK',
  bitrev: 'BITREV',
  byterev: 'BYTEREV',
  clz: 'CLZ',
  or: 'OR',
  divs: 'DIVS',
  divu: 'DIVU',
  rems: 'REMS',
  remu: 'REMU',
} as const satisfies Record<UnaryOperation, Opcode> & Record<string, Opcode>;

/** The IR lists a double word low first; the instructions mostly have it the other way round. */
export function selectWide(selector: Selector, node: NodeOf<WideOperation>): void {
  const [first, second] = selector.results(node);
  const uses = node.args.map((arg) => selector.use(arg));
  switch (node.op) {
    case 'ladd':
    case 'lsub':
    case 'lmul':
      return void selector.emit(
        ({ ladd: 'LADD', lsub: 'LSUB', lmul: 'LMUL' } as const)[node.op],
        [second, first],
        uses,
      );
    case 'maccu':
    case 'maccs': {
      const [low, high, x, y] = uses;
      const op = node.op === 'maccu' ? 'MACCU' : 'MACCS';
      return void selector.emit(op, [second, first], [high, low, x, y], undefined, overwritesFirstTwo);
    }
    case 'ldivu':
      return void selector.emit('LDIVU', [first, second], [uses[1], uses[0], uses[2]]);
    case 'crc32':
      return void selector.emit('CRC', [first], uses, undefined, overwritesFirst);
    case 'crc8':
      return void selector.emit('CRC8', [first, second], uses, undefined, overwritesFirst);
  }
}
