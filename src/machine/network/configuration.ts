// The messages that read and write the registers of a switch or a tile (XS1-L system specification 3.6.2, 9.2).

import { resourceCounts } from '../../platform/resources';
import { TYPE } from '../resource';
import type { Tile } from '../tile';
import { CONTROL, END, Gate, PAUSE, type Receiver, type Sender } from './endpoint';
import type { Outlet } from './outlet';

const WRITE = CONTROL | 0xc0;
const READ = CONTROL | 0xc1;
const ACK = CONTROL | 3;
const NACK = CONTROL | 4;
const NULL_CHANEND = 0xff;

/** The tokens before END: the command, three of return address, two of register number, and for a write four more. */
const READ_LENGTH = 6;
const WRITE_LENGTH = 10;

export interface Registers {
  /** Undefined if there is no such register. */
  read(register: number): number | undefined;
  write(register: number, value: number): boolean;
}

export class ConfigurationPort implements Receiver {
  readonly room = Infinity;
  private readonly gate = new Gate('the configuration registers', 1);
  private message: number[] = [];

  constructor(
    private readonly registers: Registers,
    private readonly replies: Outlet,
  ) {}

  claim(sender: Sender): boolean {
    return this.gate.claim(sender);
  }

  receive(token: number): void {
    if (token === END) this.obey();
    else if (token !== PAUSE && this.message.length <= WRITE_LENGTH) this.message.push(token);
    if (token === END || token === PAUSE) this.gate.release();
  }

  receiveWord(word: number): void {
    for (let shift = 24; shift >= 0; shift -= 8) this.receive((word >> shift) & 0xff);
  }

  private obey(): void {
    const { message, registers, replies } = this;
    this.message = [];
    if (message.length < 4) return;
    const field = (start: number, end: number): number =>
      message.slice(start, end).reduce((sum, byte) => (sum << 8) | byte, 0);
    const [command, register] = [message[0], field(4, 6)];
    const value = command === READ && message.length === READ_LENGTH ? registers.read(register) : undefined;
    const written = command === WRITE && message.length === WRITE_LENGTH && registers.write(register, field(6, 10));
    if (message[3] === NULL_CHANEND) return;
    replies.address((field(1, 4) << 8) | TYPE.CHANEND, 0);
    replies.receive(written || value !== undefined ? ACK : NACK);
    if (value !== undefined) replies.receiveWord(value);
    replies.receive(END);
  }
}

/** A tile's own registers. Those that control debugging, security and the clock keep their values and do nothing. */
export function tileRegisters(tile: Tile): Registers {
  const { threads, synchronisers, locks, chanends, timers, clockBlocks } = resourceCounts;
  const scratch = Array.from({ length: 8 }, (_, index) => 0x20 + index);
  const values = new Map([0x4, 0x5, 0x6, ...scratch].map((register) => [register, 0]));
  return {
    read(register) {
      if (register === 0x0) return (tile.routingId << 16) | 0x300;
      if (register === 0x1) return threads | (synchronisers << 8) | (locks << 16) | (chanends << 24);
      if (register === 0x2) return timers | (clockBlocks << 8);
      if (register === 0x7) return 0;
      if (register >> 3 === 0x60 >> 3) return tile.threads[register & 7].status;
      return values.get(register);
    },
    write(register, value) {
      if (values.has(register)) values.set(register, value);
      return values.has(register);
    },
  };
}
