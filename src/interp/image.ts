// One tile's share of a program: the functions and data that its entry reaches, each with an address.
//
// Data lies where the chip's memory is. After it come a heap of the same size and the stacks, each of a generous
// fixed size, since IR says nothing of what the compiled code would need. Functions have addresses outside memory.

import type { Constructor, Global, IrFunction, Module } from '../ir/ir';
import { forEachNode } from '../ir/uses';
import type { Tile } from '../machine/tile';
import { Trap } from '../machine/trap';
import { tileSymbols } from '../platform/platform';
import { ramBase, ramSize } from '../platform/resources';
import { Refusal } from '../source/diagnostic';
import type { Span } from '../source/span';
import type { Callable, Native, Routine } from './frame';
import { LinkValues } from './link-values';
import * as messages from './messages';
import type { Definition, Symbols } from './symbols';

export const STACK_SIZE = 1 << 17;
const MOST_STACKS = 1024;
const HEAP = ramBase + ramSize;
const STACKS = HEAP + ramSize;
const FIRST_FUNCTION = 0x40000000;

interface Environment {
  readonly symbols: Symbols;
  readonly natives: ReadonlyMap<string, Native>;
  /** The clock block on which ports start. */
  readonly defaultClock: number;
}

export class TileImage {
  /** In the order of their modules. */
  readonly constructors: (readonly [Constructor, Module])[] = [];
  readonly linkValues: LinkValues;
  private readonly addresses = new Map<Definition | string, number>();
  private readonly callables: Callable[] = [];
  private readonly unvisited: Definition[] = [];
  private dataEnd = ramBase;
  private readonly stacks = new Map<number, number>();

  /** Throws a `Refusal` if anything that `entry` reaches cannot be interpreted. */
  constructor(
    readonly tile: Tile,
    private readonly environment: Environment,
    entry: string,
  ) {
    this.linkValues = new LinkValues(environment.symbols, tile.machine.platform);
    this.address(entry, undefined, undefined);
    const kept = new Set<Constructor>();
    while (this.unvisited.length) {
      for (let next = this.unvisited.pop(); next; next = this.unvisited.pop()) this.visit(next);
      for (const module of environment.symbols.modules) {
        for (const constructor of module.constructors.filter((each) => this.needs(each, module))) {
          kept.add(constructor);
          this.address(constructor.callee, module, undefined);
        }
      }
    }
    for (const module of environment.symbols.modules) {
      for (const constructor of module.constructors)
        if (kept.has(constructor)) this.constructors.push([constructor, module]);
    }
  }

  /** The address of what `module` means by a name. The first use of something adds it to the image. */
  address(name: string, module: Module | undefined, use: Span | undefined): number {
    const { symbols, natives } = this.environment;
    const key = natives.has(name) ? name : (symbols.find(name, module) ?? name);
    let address = this.addresses.get(key);
    if (address === undefined) {
      address = typeof key === 'string' ? this.provide(key, use) : this.place(key);
      this.addresses.set(key, address);
    }
    return address;
  }

  callableAt(address: number): Callable {
    const callable = address & 3 ? undefined : this.callables[(address - FIRST_FUNCTION) >> 2];
    if (!callable) throw new Trap('ILLEGAL_PC', address, 'call of something that is not a function');
    return callable;
  }

  callable(name: string, module: Module | undefined): Callable {
    return this.callableAt(this.address(name, module, undefined));
  }

  /** The lowest address of the stack that belongs to `key`: a thread's number, or the top of a context. */
  stackFor(key: number): number {
    const { stacks } = this;
    if (!stacks.has(key)) {
      if (stacks.size === MOST_STACKS) throw new Trap('LOAD_STORE', 0, `more than ${MOST_STACKS} tasks on one tile`);
      stacks.set(key, STACKS + stacks.size * STACK_SIZE);
      this.tile.memory.extend(STACKS + stacks.size * STACK_SIZE);
    }
    return stacks.get(key) as number;
  }

  private needs({ tile, global }: Constructor, module: Module): boolean {
    if (tile !== undefined) return tile === this.tile.index;
    const definition = this.environment.symbols.find(global, module);
    return definition !== undefined && this.addresses.has(definition);
  }

  private place(definition: Definition): number {
    const { item, module } = definition;
    this.unvisited.push(definition);
    if (!('blocks' in item)) return this.reserve(item.size, item.name, item.span);
    const routine: Routine = { fn: item, module, body: undefined };
    return FIRST_FUNCTION + 4 * (this.callables.push(routine) - 1);
  }

  /** What the linker and the start-up code would define. */
  private provide(name: string, use: Span | undefined): number {
    const native = this.environment.natives.get(name);
    if (native) return FIRST_FUNCTION + 4 * (this.callables.push(native) - 1);
    if (name === '__xc_heap_start') return HEAP;
    if (name === '__xc_heap_end') return STACKS;
    const { machine, memory } = this.tile;
    const words =
      name === '__xc_default_clock' ? [this.environment.defaultClock] : tileSymbols(machine.platform).get(name);
    if (!words) throw new Refusal(messages.undefinedSymbol(use, name));
    const address = this.reserve(4 * words.length, name, use);
    words.forEach((word, index) => memory.storeWord(address + 4 * index, word));
    return address;
  }

  private reserve(size: number, name: string, span: Span | undefined): number {
    const address = this.dataEnd;
    this.dataEnd += Math.ceil(Math.max(size, 1) / 4) * 4;
    if (this.dataEnd > HEAP) throw new Refusal(messages.tooMuchData(span, name, this.tile.name, ramSize));
    return address;
  }

  private visit(definition: Definition): void {
    const { item, module } = definition;
    if ('blocks' in item) this.visitFunction(item, module);
    else this.initialise(item, module, this.addresses.get(definition) as number);
  }

  private visitFunction(fn: IrFunction, module: Module): void {
    if (fn.selectDescriptor) this.address(fn.selectDescriptor, module, fn.span);
    forEachNode(fn, (node) => {
      const span = node.span ?? fn.span;
      if (node.op === 'asm') throw new Refusal(messages.inlineAssembly(span, fn.name));
      if (node.op === 'call') this.address(node.data.callee, module, span);
      if (node.op === 'par') for (const { callee } of node.data.branches) this.address(callee, module, span);
      for (const argument of node.args) {
        if (argument.op === 'symbol') this.address(argument.data, module, span);
        if (argument.op === 'linkValue') this.linkValues.evaluate(argument.data, module, span);
      }
    });
  }

  private initialise(global: Global, module: Module, address: number): void {
    const { memory } = this.tile;
    if (global.bytes) memory.write(address, global.bytes);
    for (const { offset, symbol } of global.addresses) {
      memory.storeWord(address + offset, memory.loadWord(address + offset) + this.address(symbol, module, global.span));
    }
  }
}
