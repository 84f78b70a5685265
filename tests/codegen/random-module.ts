// Makes IR that is hard on the register allocator: many live values, tangled and irreducible loops, swaps, calls with
// words on the stack, two-address instructions, switches, and selects that are waited for in several places.

import { terminate } from '../../src/ir/control-flow';
import * as nodes from '../../src/ir/nodes';
import { binaryOperations, unaryOperations, wideOperations } from '../../src/ir/operations';
import { removeTrivialPhis, SsaVariables } from '../../src/ir/variables';
import { randomChoices } from './random';

const held = { timers: 0, chanends: 0 };
const access = (width, signed = false) => ({ width, signed, mode: 'plain' });
const constants = [0, 1, 2, 3, 4, 5, 8, 11, 12, 16, 24, 31, 32, 44, 63, 64, 255, 256, 1023, 65535, 65536];
const limits = [-1, -4, -11, -12, -48, -256, 0x7fffffff, -0x80000000];

class FunctionMaker {
  constructor(random, header, callees) {
    Object.assign(this, { random, callees, fn: nodes.createFunction({ linkage: 'external', ...header }) });
    this.ssa = new SsaVariables(this.fn);
    this.block = this.newBlock();
  }

  newBlock() {
    const block = nodes.createBlock(this.fn);
    if (this.fn.blocks.push(block) > 1) this.ssa.keepOpen(block);
    return block;
  }

  add(op, args, data) {
    const operands = args.map((arg) => (typeof arg === 'number' ? nodes.constant(this.fn, arg) : arg));
    const node = nodes.createNode(this.fn, op, operands, data, this.block, undefined);
    this.block.instructions.push(node);
    return node;
  }

  results(node) {
    const count = nodes.resultCount(node);
    return count === 1 ? [node] : Array.from({ length: count }, (_, index) => this.add('result', [node], index));
  }

  end(op, args, data, successors) {
    terminate(this.fn, this.block, op, args, data, undefined);
    for (const successor of successors) nodes.addEdge(this.block, successor);
  }

  machine = (operation, ...args) => this.add('machine', args, { operation });
  read = (variable = this.random.pick(this.variables)) => this.ssa.read(variable, this.block);
  write = (value, variable = this.random.pick(this.variables)) => variable.set(this.block, value);
  number = () => (this.random.chance(15) ? this.random.word() : this.random.pick([...constants, ...limits]));
  operand = () => (this.random.chance(30) ? nodes.constant(this.fn, this.number()) : this.read());
  operands = (count) => Array.from({ length: count }, this.operand);

  expression(depth = 2) {
    const { random } = this;
    if (!depth || random.chance(20)) return this.operand();
    if (random.chance(15)) return this.add(random.pick(Object.keys(unaryOperations)), [this.expression(depth - 1)]);
    const op = random.chance(40) ? random.pick(['add', 'xor', 'sub']) : random.pick(Object.keys(binaryOperations));
    const [x, y] = [this.expression(depth - 1), this.expression(depth - 1)];
    return this.add(op, [x, /^(div|rem)/.test(op) ? this.add('add', [this.add('and', [y, 255]), 1]) : y]);
  }

  condition() {
    const op = this.random.pick(['eq', 'ne', 'lts', 'les', 'ltu', 'leu', 'and']);
    return this.add(op, op === 'and' ? [this.read(), 1 << this.random.below(8)] : this.operands(2));
  }

  address(width, reads) {
    const { random, fn } = this;
    const name = reads && random.chance(25) ? 'table' : 'data';
    const base = random.chance(40) ? nodes.slotAddress(fn, this.slot) : nodes.symbol(fn, name);
    if (random.chance(40)) return this.add('offset', [base, width * random.below(16)]);
    const index = this.add('add', [this.add('and', [this.read(), 7]), random.below(8)]);
    return this.add('offset', [base, width > 1 ? this.add('shl', [index, width >> 1]) : index]);
  }

  statement() {
    const { random } = this;
    const [kind, width] = [random.below(20), random.pick([1, 2, 4, 4])];
    if (kind < 8) this.write(this.add('add', [this.expression(), this.read()]));
    else if (kind < 10) this.write(this.operand());
    else if (kind < 12) {
      const [a, b] = [random.pick(this.variables), random.pick(this.variables)];
      const [x, y] = [this.read(a), this.read(b)];
      this.write(y, a);
      this.write(x, b);
    } else if (kind < 14) this.write(this.add('load', [this.address(width, true)], access(width, random.chance(50))));
    else if (kind < 16) this.add('store', [this.address(width), this.expression()], access(width));
    else if (kind < 18) {
      const op = random.pick(Object.keys(wideOperations).filter((name) => name !== 'ldivu'));
      this.results(this.add(op, this.operands(wideOperations[op].operands))).forEach((result) => this.write(result));
    } else if (this.callees.length) {
      const { name, parameters, results } = random.pick(this.callees);
      const call = this.add('call', this.operands(parameters.length), { callee: name, results, held });
      this.results(call).forEach((result) => this.write(result));
    }
  }

  /** Starts a block that does a little and then goes to `target`. */
  detour(block, target) {
    this.block = block;
    while (this.random.chance(50)) this.statement();
    this.end('jump', [], undefined, [target]);
  }

  /** Two timers that are always ready. At most one is enabled, so which fires is known. */
  select(targets) {
    const { random } = this;
    const select = { span: undefined };
    const timers = this.timers.map((timer) => this.read(timer));
    const [dispatch, first, second] = [this.newBlock(), this.newBlock(), this.newBlock()];
    this.machine('clre');
    timers.forEach((timer, index) => this.add('vector', [timer], { select, index }));
    while (random.chance(60)) {
      this.machine('eet', random.pick(timers), this.condition());
      const next = this.newBlock();
      this.end('poll', [], undefined, [dispatch, next]);
      this.block = next;
      this.write(this.expression(3), this.scratch);
    }
    this.machine('eeu', random.pick(timers));
    this.end('wait', [], undefined, [dispatch]);
    this.block = dispatch;
    this.end('dispatch', [], select, [first, second]);
    this.detour(first, targets());
    this.detour(second, targets());
  }

  switchTo(targets) {
    const { random } = this;
    const successors = [...new Set(Array.from({ length: 6 }, targets))];
    const [start, stride] = [random.pick([0, 0, 1, -5, 100]), random.pick([1, 1, 2, 9])];
    const values = Array.from({ length: random.pick([2, 5, 12, 50]) }, (_, index) => start + stride * index);
    const chosen = values.filter(() => random.chance(80));
    const value = this.add('add', [this.add('and', [this.read(), values.length > 12 ? 63 : 15]), start - 1]);
    this.end(
      'switch',
      [value],
      { values: chosen, targets: chosen.map(() => random.below(successors.length)) },
      successors,
    );
  }

  body() {
    const { random, fn } = this;
    this.variables = Array.from({ length: random.pick([2, 5, 9, 12, 16, 24]) }, () => new Map());
    this.slot = { name: 'local', size: 64 };
    this.timers = random.chance(30) ? [new Map(), new Map()] : [];
    this.scratch = new Map();
    const fuel = new Map();
    for (const variable of [...this.variables, this.scratch]) {
      const index = random.below(fn.parameters.length + 1);
      this.write(index ? nodes.parameter(fn, index - 1) : nodes.constant(fn, this.number()), variable);
    }
    this.write(nodes.constant(fn, 6), fuel);
    for (const timer of this.timers) this.write(this.machine('getr', 1), timer);
    for (let at = 0; at < 64; at += 16)
      this.add('clear', [this.add('offset', [nodes.slotAddress(fn, this.slot), at]), 16], 4);

    const blocks = Array.from({ length: 2 + random.below(9) }, () => this.newBlock());
    this.end('jump', [], undefined, [blocks[0]]);
    blocks.slice(0, -1).forEach((block, index) => {
      this.block = block;
      for (let count = random.below(8); count > 0; count--) this.statement();
      const [next, kind] = [blocks[index + 1], random.below(10)];
      let isFirst = true;
      const forward = () => (isFirst && !(isFirst = false) ? next : random.pick(blocks.slice(index + 1)));
      const other = random.pick(blocks.slice(index + 1));
      if (kind < 4) {
        this.write(this.add('add', [this.read(fuel), -1]), fuel);
        this.end('branch', [this.add('lts', [0, this.read(fuel)])], undefined, [blocks[random.below(index + 1)], next]);
      } else if (kind < 6 && this.timers.length) this.select(forward);
      else if (kind < 7) this.switchTo(forward);
      else if (other !== next) this.end('branch', [this.condition()], undefined, [next, other]);
      else this.end('jump', [], undefined, [next]);
    });

    this.block = blocks.at(-1);
    if (this.timers.length) this.machine('clre');
    for (const timer of this.timers) this.machine('freer', this.read(timer));
    const mix = (hash, variable) => this.add('add', [this.add('mul', [hash, 33]), this.read(variable)]);
    this.add('store', [this.address(4), this.variables.reduce(mix, 0)], access(4));
    this.end('return', this.operands(fn.results), undefined, []);
    return this.finish();
  }

  /** Calls the last function, then writes its results and the data as letters. */
  main() {
    const { name, parameters, results } = this.callees.at(-1);
    const [data, text] = [nodes.symbol(this.fn, 'data'), nodes.symbol(this.fn, 'text')];
    const words = this.results(this.add('call', parameters.map(this.random.word), { callee: name, results, held }));
    for (let at = 0; at < 64; at += 4) words.push(this.add('load', [this.add('offset', [data, at])], access(4)));
    words.forEach((word, index) => {
      const letters = this.add('add', [
        this.add('and', [this.add('xor', [word, this.add('shr', [word, 4])]), 0x0f0f0f0f]),
        0x61616161,
      ]);
      this.add('store', [this.add('offset', [text, 4 * index]), letters], access(4));
    });
    this.add('call', [6, 1, text, 4 * words.length], { callee: '_DoSyscall', results: 1, held });
    this.end('return', [nodes.constant(this.fn, 0)], undefined, []);
    return this.finish();
  }

  finish() {
    this.ssa.finish();
    removeTrivialPhis(this.fn);
    return this.fn;
  }
}

export function randomModule(seed) {
  const random = randomChoices(seed);
  const functions = [];
  for (let index = 0; index < 3; index++) {
    const parameters = Array.from({ length: random.below(8) }, (_, at) => ({ name: `p${at}`, exclusive: false }));
    const header = { name: `f${index}`, parameters, results: random.pick([0, 1, 1, 2, 6]), inlining: 'never' };
    functions.push(new FunctionMaker(random, header, functions.slice()).body());
  }
  functions.push(new FunctionMaker(random, { name: 'main', parameters: [], results: 1 }, functions.slice()).main());
  const global = (name, kind, size) => {
    const bytes = Uint8Array.from({ length: size }, random.word);
    return { name, kind, size, bytes, linkage: 'external', addresses: [] };
  };
  const globals = [global('data', 'variable', 64), global('table', 'constant', 64), global('text', 'variable', 96)];
  return { path: 'random.xc', functions, globals, declarations: new Map(), constructors: [], timingCommands: [] };
}
