// Appends instructions to one IR function.
//
// Code that control cannot reach goes into a block that never joins the function, so callers need not ask whether
// they are reachable. Operations on constants are folded at once, which keeps even unoptimised code plain.

import type { Access, Block, Failure, Instruction, IrFunction, NodeOf, Terminator, Value } from '../ir/ir';
import {
  addEdge,
  constant,
  createBlock,
  createNode,
  linkValue,
  resultCount,
  symbol,
  undefinedValue,
} from '../ir/nodes';
import { binaryOperations, isDivision, unaryOperations } from '../ir/operations';
import type { BinaryOperation, MachineOperation, UnaryOperation, WideOperation } from '../ir/operations';
import { removeTrivialPhis, SsaVariables, type SsaVariable } from '../ir/variables';
import type { Span } from '../source/span';

/** A number stands for that constant. */
export type Operand = Value | number;

const wordAccess: Access = { width: 4, signed: false, mode: 'plain' };
const keptByZero = new Set<BinaryOperation>(['add', 'sub', 'or', 'xor', 'shl', 'shr', 'ashr']);

export class Builder {
  /** The position that new instructions get. */
  span: Span | undefined;
  private block: Block;
  private live = true;
  private nowhere: Block | undefined;
  private readonly variables: SsaVariables;

  constructor(readonly fn: IrFunction) {
    this.span = fn.span;
    this.variables = new SsaVariables(fn);
    this.block = createBlock(fn);
    fn.blocks.push(this.block);
  }

  get reachable(): boolean {
    return this.live;
  }

  value(operand: Operand): Value {
    return typeof operand === 'number' ? constant(this.fn, operand) : operand;
  }

  symbol(name: string): Value {
    return symbol(this.fn, name);
  }

  linkValue(name: string): Value {
    return linkValue(this.fn, name);
  }

  emit<Op extends Instruction['op']>(op: Op, operands: readonly Operand[], data: NodeOf<Op>['data']): Instruction {
    const args = operands.map((operand) => this.value(operand));
    const instruction = createNode(this.fn, op, args, data, this.block, this.span) as Instruction;
    this.block.instructions.push(instruction);
    return instruction;
  }

  results(instruction: Instruction): Value[] {
    const length = resultCount(instruction);
    return length === 1 ? [instruction] : Array.from({ length }, (_, i) => this.emit('result', [instruction], i));
  }

  unary(op: UnaryOperation, x: Value): Value {
    return x.op === 'constant' ? this.value(unaryOperations[op](x.data)) : this.emit(op, [x], undefined);
  }

  binary(op: BinaryOperation, left: Operand, right: Operand): Value {
    const [x, y] = [this.value(left), this.value(right)];
    if (y.op === 'constant') {
      if (x.op === 'constant' && !(isDivision(op) && y.data <= 0))
        return this.value(binaryOperations[op](x.data, y.data));
      if (y.data === 0 ? keptByZero.has(op) : y.data === 1 && op === 'mul') return x;
      if (op === 'divu' && y.data > 0 && !(y.data & (y.data - 1))) return this.binary('shr', x, Math.log2(y.data));
    }
    return this.emit(op, [x, y], undefined);
  }

  wide(op: WideOperation, ...operands: Operand[]): Value[] {
    return this.results(this.emit(op, operands, undefined));
  }

  scale(count: Value, size: number): Value {
    const isPowerOfTwo = size > 0 && (size & (size - 1)) === 0;
    return isPowerOfTwo ? this.binary('shl', count, Math.log2(size)) : this.binary('mul', count, size);
  }

  offset(address: Value, bytes: Operand): Value {
    const distance = this.value(bytes);
    return distance.op === 'constant' && !distance.data ? address : this.emit('offset', [address, distance], undefined);
  }

  loadWord(address: Value, index = 0): Value {
    return this.emit('load', [this.offset(address, 4 * index)], wordAccess);
  }

  storeWords(address: Value, words: readonly Operand[], index = 0): void {
    words.forEach((word, i) => this.emit('store', [this.offset(address, 4 * (index + i)), word], wordAccess));
  }

  check(condition: Value, failure: Failure): void {
    if (condition.op !== 'constant' || !condition.data) this.emit('check', [condition], failure);
  }

  machine(operation: MachineOperation, operands: readonly Operand[], endpoint?: string): Value {
    return this.emit('machine', operands, { operation, endpoint });
  }

  read(variable: SsaVariable): Value {
    return this.variables.read(variable, this.block);
  }

  write(variable: SsaVariable, value: Operand): void {
    variable.set(this.block, this.value(value));
  }

  /** Says that a variable has no value yet, so that no read of it searches further back than here. */
  forget(variable: SsaVariable): void {
    this.write(variable, undefinedValue(this.fn));
  }

  newBlock(): Block {
    return createBlock(this.fn);
  }

  /** Goes on in `block`, into which the current one falls. All other edges into it must exist by now. */
  enter(block: Block): void {
    this.jump(block);
    this.block = block;
    this.live = block.predecessors.length > 0;
    if (this.live) this.fn.blocks.push(block);
  }

  /** Goes on in a new block to which later code may jump back. */
  enterLoop(): Block {
    const header = this.newBlock();
    this.variables.keepOpen(header);
    this.enter(header);
    return header;
  }

  terminate<Op extends Terminator['op']>(
    op: Op,
    operands: readonly Operand[],
    data: NodeOf<Op>['data'],
    successors: readonly Block[] = [],
  ): void {
    if (!this.live) return;
    const args = operands.map((operand) => this.value(operand));
    this.block.terminator = createNode(this.fn, op, args, data, this.block, this.span) as Terminator;
    for (const successor of successors) addEdge(this.block, successor);
    this.block = this.nowhere ??= this.newBlock();
    this.live = false;
  }

  jump(target: Block): void {
    this.terminate('jump', [], undefined, [target]);
  }

  branch(condition: Value, whenTrue: Block, whenFalse: Block): void {
    if (condition.op === 'constant' || whenTrue === whenFalse) this.jump(condition.data ? whenTrue : whenFalse);
    else this.terminate('branch', [condition], undefined, [whenTrue, whenFalse]);
  }

  switch(value: Value, cases: readonly (readonly [number, Block])[], otherwise: Block): void {
    const indices = new Map([[otherwise, 0]]);
    for (const [, block] of cases) if (!indices.has(block)) indices.set(block, indices.size);
    if (indices.size === 1) return this.jump(otherwise);
    const data = { values: cases.map(([label]) => label), targets: cases.map(([, block]) => indices.get(block)!) };
    this.terminate('switch', [value], data, [...indices.keys()]);
  }

  /** Emits one of two pieces of code by `condition`, and gives the values of whichever ran. */
  choose(condition: Value, whenTrue: () => Value[] | void, whenFalse: () => Value[] | void = () => {}): Value[] {
    const arms = [this.newBlock(), this.newBlock()] as const;
    this.branch(condition, ...arms);
    return this.merge(arms, [whenTrue, whenFalse]);
  }

  /** Fills each of `blocks`, and goes on after them with the values of whichever ran. */
  merge(blocks: readonly Block[], arms: readonly (() => Value[] | void)[]): Value[] {
    const after = this.newBlock();
    const merged: SsaVariable[] = [];
    blocks.forEach((block, index) => {
      this.enter(block);
      (arms[index]() ?? []).forEach((value, i) => this.write((merged[i] ??= new Map()), value));
      this.jump(after);
    });
    this.enter(after);
    return merged.map((variable) => this.read(variable));
  }

  /** Emits `body` for each index below `count`: written out if that is short, otherwise as a loop. */
  repeat(count: Operand, body: (index: Value) => void): void {
    const limit = this.value(count);
    if (limit.op === 'constant' && limit.data <= 3) {
      for (let i = 0; i < limit.data; i++) body(this.value(i));
      return;
    }
    const [counter, turn, after] = [new Map<Block, Value>(), this.newBlock(), this.newBlock()];
    this.write(counter, 0);
    const header = this.enterLoop();
    const index = this.read(counter);
    this.branch(this.binary('ltu', index, limit), turn, after);
    this.enter(turn);
    body(index);
    this.write(counter, this.binary('add', index, 1));
    this.jump(header);
    this.enter(after);
  }

  finish(): void {
    this.variables.finish();
    removeTrivialPhis(this.fn);
  }
}
