// Writes IR as text, for `--emit=ir` and for the verifier's reports.
//
// `%7` is an instruction or phi, `%name` a parameter, `@name` a symbol, `$name` a slot and `b3` a block.

import { locate } from '../source/lines';
import type {
  Access,
  AnyNode,
  Block,
  Global,
  IrFunction,
  LinkExpression,
  Module,
  Resources,
  Select,
  Slot,
  Value,
} from './ir';
import { resultCount } from './nodes';

const label = (block: Block): string => `b${block.id}`;

function number(value: number): string {
  return Math.abs(value) < 0x10000 ? String(value) : `0x${(value >>> 0).toString(16)}`;
}

function access({ width, signed, mode }: Access): string {
  return (width === 4 ? '' : `.${signed ? 's' : 'u'}${8 * width}`) + (mode === 'plain' ? '' : `.${mode}`);
}

function resources(verb: string, { timers, chanends }: Resources): string {
  return timers || chanends ? ` ${verb}(timers ${timers}, chanends ${chanends})` : '';
}

function linkExpression(expression: LinkExpression): string {
  if (typeof expression !== 'object') return String(expression);
  if ('largestOf' in expression) return `largest(${expression.largestOf})`;
  return `(${linkExpression(expression.left)} ${expression.operator} ${linkExpression(expression.right)})`;
}

class FunctionPrinter {
  private readonly slots = new Map<Slot, string>();
  private readonly slotsCalled = new Map<string, number>();
  private readonly selects = new Map<Select, number>();

  constructor(private readonly fn: IrFunction) {}

  print(): string {
    const { fn } = this;
    const body = fn.blocks.flatMap((block) => this.block(block));
    const slots = [...this.slots].map(
      ([{ size, linkWords, lifetime }, name]) =>
        `  slot ${name}, ${size} bytes${linkWords === undefined ? '' : ` and ${linkExpression(linkWords)} words`}` +
        `${lifetime ? `, live ${lifetime.from}..${lifetime.to}` : ''}`,
    );
    const parameters = fn.parameters.map(
      ({ exclusive }, index) => (exclusive ? 'exclusive ' : '') + this.parameter(index),
    );
    if (fn.variadic) parameters.push('...');
    const header =
      `${fn.linkage} function @${fn.name}(${parameters.join(', ')})` +
      (fn.results ? ` -> ${fn.results}` : '') +
      (fn.inlining === 'default' ? '' : ` inlining(${fn.inlining})`) +
      (fn.selectDescriptor ? ` select(@${fn.selectDescriptor})` : '') +
      resources('peak', fn.peak);
    return [`${header} {`].concat(slots, body, '}\n').join('\n');
  }

  private block(block: Block): string[] {
    const from = block.predecessors.length ? `  ; from ${block.predecessors.map(label).join(', ')}` : '';
    const lines = [`${label(block)}:${block.unroll ? ` unroll ${block.unroll}` : ''}${from}`];
    let lastLine = 0;
    for (const node of [...block.phis, ...block.instructions, block.terminator]) {
      const defines = node !== block.terminator && resultCount(node as Value) > 0;
      const text = `  ${defines ? `%${node.id} = ` : ''}${this.node(node, block)}`.trimEnd();
      const line = node.span ? locate(node.span).line : lastLine;
      lines.push(line === lastLine ? text : `${text.padEnd(48)}  ; line ${line}`);
      lastLine = line;
    }
    return lines;
  }

  private node(node: AnyNode, block: Block): string {
    const operands = node.args.map((value) => this.value(value));
    const list = operands.join(', ');
    const targets = node === block.terminator ? block.successors.map(label) : [];
    switch (node.op) {
      case 'phi':
        return `phi ${operands.map((operand, index) => `[b${block.predecessors[index]?.id}: ${operand}]`).join(', ')}`;
      case 'result':
        return `result ${node.data} of ${list}`;
      case 'load':
      case 'store':
        return `${node.op}${access(node.data)} ${list}`;
      case 'copy':
      case 'clear':
        return `${node.op} ${list} align ${node.data}`;
      case 'check':
        return `check.${node.data} ${list}`;
      case 'call':
        return `call @${node.data.callee}(${list})${resources('holding', node.data.held)}`;
      case 'par': {
        const calls = node.data.branches.map(
          ({ callee, argumentCount }) => `@${callee}(${operands.splice(0, argumentCount).join(', ')})`,
        );
        return `par ${calls.join(' | ')}${resources('holding', node.data.held)}`;
      }
      case 'machine':
        return `${node.data.operation}! ${list}${node.data.endpoint ? ` endpoint "${node.data.endpoint}"` : ''}`;
      case 'vector':
        return `vector ${list} to case ${node.data.index} of ${this.select(node.data.select)}`;
      case 'asm':
        return `asm ${JSON.stringify(node.data.template)} ${list}`;
      case 'mark':
        return node.data.kind === 'label' ? `mark label "${node.data.name}"` : `mark loop ${node.data.count}`;
      case 'switch': {
        const cases = node.data.values.map((value, index) => `${number(value)}: ${targets[node.data.targets[index]]}`);
        return `switch ${list} [${cases.join(', ')}] else ${targets[0]}`;
      }
      case 'dispatch':
        return `dispatch ${this.select(node.data)} [${targets.join(', ')}]`;
      default:
        return `${node.op} ${operands.concat(targets).join(', ')}`;
    }
  }

  private value(value: Value): string {
    switch (value.op) {
      case 'constant':
        return number(value.data);
      case 'parameter':
        return this.parameter(value.data);
      case 'symbol':
        return `@${value.data}`;
      case 'linkValue':
        return `link(${value.data})`;
      case 'slot':
        return this.slot(value.data);
      case 'variadics':
      case 'undefined':
        return value.op;
      default:
        return `%${value.id}`;
    }
  }

  private parameter(index: number): string {
    const { parameters } = this.fn;
    const name = parameters[index]?.name || 'argument';
    return parameters.findIndex((other) => other.name === name) === index ? `%${name}` : `%${name}.${index}`;
  }

  private slot(slot: Slot): string {
    if (!this.slots.has(slot)) {
      const namesakes = this.slotsCalled.get(slot.name) ?? 0;
      this.slotsCalled.set(slot.name, namesakes + 1);
      this.slots.set(slot, `$${slot.name}${namesakes ? `.${namesakes}` : ''}`);
    }
    return this.slots.get(slot)!;
  }

  private select(select: Select): string {
    if (!this.selects.has(select)) this.selects.set(select, this.selects.size);
    return `select${this.selects.get(select)}`;
  }
}

function printGlobal({ name, linkage, kind, size, bytes, addresses }: Global): string {
  let text = `${linkage} ${kind} @${name}, ${size} bytes`;
  if (bytes && kind === 'string')
    text += ` = ${JSON.stringify(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))}`;
  else if (bytes) text += ` = ${Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ')}`;
  for (const { offset, symbol } of addresses) text += `, @${symbol} at ${offset}`;
  return `${text}\n`;
}

export function printFunction(fn: IrFunction): string {
  return new FunctionPrinter(fn).print();
}

export function printModule({ globals, constructors, linkSets = [], functions }: Module): string {
  const setUp = constructors.map(
    ({ callee, global, tile }) =>
      `constructor @${callee} of @${global}${tile === undefined ? '' : ` on tile ${tile}`}\n`,
  );
  const sets = linkSets.map(({ set, value }) => `set ${set} has ${linkExpression(value)}\n`);
  const data = globals.map(printGlobal).concat(setUp, sets).join('');
  return (data ? [data] : []).concat(functions.map(printFunction)).join('\n');
}
