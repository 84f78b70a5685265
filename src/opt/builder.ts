// Makes instructions in their simplest form. Every pass that computes something new does so through this.

import type { Access, Block, Instruction, IrFunction, NodeOf, Value } from '../ir/ir';
import { constant, createNode } from '../ir/nodes';
import type { BinaryOperation, UnaryOperation, WideOperation } from '../ir/operations';
import type { Span } from '../source/span';
import { foldBinary, foldOffset, foldUnary } from './scalar/algebra';

/** A number stands for that constant. */
export type Operand = Value | number;

const plainAccesses: Record<Access['width'], Access> = {
  1: { width: 1, signed: false, mode: 'plain' },
  2: { width: 2, signed: true, mode: 'plain' },
  4: { width: 4, signed: false, mode: 'plain' },
};

/** The access of this width that XS1 has an instruction for. */
export const nativeAccess = (width: Access['width']): Access => plainAccesses[width];

/** Appends to `block.instructions`. */
export class Builder {
  constructor(
    readonly fn: IrFunction,
    public block: Block,
    public span: Span | undefined = block.terminator.span,
  ) {}

  /** Whether the instruction being simplified is known to be the value's only user. */
  usedOnce(_value: Value): boolean {
    return false;
  }

  value(operand: Operand): Value {
    return typeof operand === 'number' ? constant(this.fn, operand) : operand;
  }

  emit<Op extends Instruction['op']>(op: Op, args: Value[], data: NodeOf<Op>['data']): Instruction {
    return this.append(createNode(this.fn, op, args, data, this.block, this.span) as Instruction);
  }

  /** Gives the instruction that holds the value. */
  append(instruction: Instruction): Instruction {
    instruction.block = this.block;
    this.block.instructions.push(instruction);
    return instruction;
  }

  unary(op: UnaryOperation, x: Value): Value {
    return foldUnary(this, op, x) ?? this.emit(op, [x], undefined);
  }

  binary(op: BinaryOperation, left: Operand, right: Operand): Value {
    const x = this.value(left);
    const y = this.value(right);
    return foldBinary(this, op, x, y) ?? this.emit(op, [x, y], undefined);
  }

  offset(address: Value, bytes: Operand): Value {
    const distance = this.value(bytes);
    return foldOffset(this, address, distance) ?? this.emit('offset', [address, distance], undefined);
  }

  /** Gives both results. */
  wide(op: Exclude<WideOperation, 'crc32'>, ...operands: Operand[]): [Value, Value] {
    const instruction = this.emit(
      op,
      operands.map((operand) => this.value(operand)),
      undefined,
    );
    return [this.emit('result', [instruction], 0), this.emit('result', [instruction], 1)];
  }

  /** What a load of this kind would give after a store of `value`. */
  extend(value: Value, { width, signed }: Access): Value {
    return width === 4 ? value : this.binary(signed ? 'sext' : 'zext', value, 8 * width);
  }

  /** Empties the block, so that the caller can append each of its instructions, or something in its place. */
  refill(block: Block): Instruction[] {
    const { instructions } = block;
    this.block = block;
    block.instructions = [];
    return instructions;
  }
}
