// A tile's code: the image it came from, and each instruction that has run, decoded. A write to one of those
// instructions discards it, and with it all translated code.

import { decodeAt } from '../isa/decode';
import { LR } from '../isa/registers';
import { EMPTY_BUFFER } from '../isa/timing';
import { GUARD } from '../machine/memory';
import { systemCall } from '../machine/syscalls';
import type { Tile } from '../machine/tile';
import { hex, Trap } from '../machine/trap';
import { SHN_ABS } from '../object/elf';
import type { Image } from '../object/image';
import { ramBase, ramSize } from '../platform/resources';
import { Entries } from './entries';
import { type Execute, Operation } from './operation';
import { orderedInstructions } from './ordered-instructions';
import { isPollingLoad, orderStore, watching } from './polling';
import { privateInstructions } from './private-instructions';
import { executorOf, resourceCallOf } from './resource-calls';

export function isCodeAddress(address: number): boolean {
  return (address & (-ramSize | 1)) === ramBase;
}

export function illegalPc(address: number): Trap {
  const problem = address & 1 ? 'which is odd' : 'which is outside memory';
  return new Trap('ILLEGAL_PC', address, `jump to address ${hex(address)}, ${problem}`);
}

/** The symbols at which the host takes over. */
const hooks: Readonly<Record<string, Execute>> = {
  _DoSyscall(r, operation, core) {
    core.jump(operation, r[LR]);
    core.pc = operation.address; // A call that ends the run is reported as made from here.
    r[0] = systemCall(core.thread, r[0], r[1], r[2], r[3]);
    if (!core.thread.tile.machine.ending) core.pc = r[LR];
    core.fetchState = EMPTY_BUFFER;
  },
  _DoException: (_, operation, core) => core.stopAtException(operation),
};

const noInstruction: Execute = (_, { address }) => {
  if (!isCodeAddress(address)) throw illegalPc(address);
  throw new Trap('ILLEGAL_INSTRUCTION', 0, `the code at ${hex(address)} is not an instruction`);
};

export class Code {
  image: Image | undefined = undefined;
  readonly entries = new Entries();
  private readonly operations = new Array<Operation | undefined>(ramSize >> 1).fill(undefined);
  private readonly hooked = new Map<number, Execute>();

  constructor(readonly tile: Tile) {
    tile.memory.guardedWrite = (address) => {
      const guard = tile.memory.guards[(address - ramBase) >> 2];
      if (guard & GUARD.polled) orderStore(tile);
      if (guard & GUARD.code) this.discard(address);
    };
  }

  /** Takes note of an image whose segments have been written to memory. */
  adopt(image: Image | undefined): void {
    for (const address of this.hooked.keys()) this.discard(address & ~3);
    this.image = image;
    this.hooked.clear();
    for (const [name, execute] of Object.entries(hooks)) {
      const symbol = image?.symbol(name);
      if (!symbol || symbol.section === SHN_ABS || !isCodeAddress(symbol.value)) continue;
      this.hooked.set(symbol.value, execute);
      this.discard(symbol.value & ~3);
    }
  }

  at(address: number): Operation {
    return this.known(address) ?? this.decode(address);
  }

  /** The operation at an address, if it has run. */
  known(address: number): Operation | undefined {
    return isCodeAddress(address) ? this.operations[(address & (ramSize - 1)) >> 1] : undefined;
  }

  private decode(address: number): Operation {
    if (!isCodeAddress(address)) return new Operation(address, undefined, noInstruction, true);
    const { guards } = this.tile.memory;
    const operation = this.operationAt(address);
    guards[(address - ramBase) >> 2] |= GUARD.code;
    guards[(operation.next - ramBase - 1) >> 2] |= GUARD.code;
    return (this.operations[(address - ramBase) >> 1] = operation);
  }

  private operationAt(address: number): Operation {
    const { bytes } = this.tile.memory;
    const hook = this.hooked.get(address);
    const instruction = hook ? undefined : decodeAt(bytes, address - ramBase);
    if (!instruction) return new Operation(address, undefined, hook ?? noInstruction, true);
    const call = resourceCallOf(instruction);
    if (call) return new Operation(address, instruction, executorOf(call), true, call);
    const { name } = instruction.form;
    const execute = privateInstructions[name];
    if (!execute) return new Operation(address, instruction, orderedInstructions[name] ?? noInstruction, true);
    const polls = isPollingLoad(bytes, address, instruction);
    return new Operation(address, instruction, polls ? watching(execute) : execute, polls);
  }

  /** Forgets the instructions that overlap a word. */
  private discard(wordAddress: number): void {
    const index = (wordAddress - ramBase) >> 1;
    this.operations.fill(undefined, Math.max(index - 1, 0), index + 2);
    this.tile.memory.guards[index >> 1] &= ~GUARD.code;
    this.entries.discardAll();
  }
}
