// The registers that `get ps[]` and `set ps[]` reach. Only the vector base has an effect; the rest keep their values.

import { ramBase } from '../platform/resources';
import { hex, Trap } from './trap';

const RAM_BASE = 0x0;
const VECTOR_BASE = 0x1;
/** The registers past this one are the debugger's. */
const LAST = 0xc;
/** The boot pins and status, and the ring oscillators' counters. */
const readOnly = [0x3, 0x4, 0x7, 0x8, 0x9, 0xa];

export class ProcessorState {
  private readonly registers = new Int32Array(LAST + 1);

  constructor() {
    this.registers[RAM_BASE] = this.registers[VECTOR_BASE] = ramBase;
  }

  /** Where an event goes: a resource holds only the lower half of its vector. */
  fullVector(vector: number): number {
    return (this.registers[VECTOR_BASE] & ~0xffff) | (vector & 0xffff);
  }

  get(id: number): number {
    return this.registers[registerNumber(id)];
  }

  set(id: number, value: number): void {
    const number = registerNumber(id);
    if (number === RAM_BASE && value !== ramBase) throw new Trap('ILLEGAL_PS', id, 'moving the RAM is not simulated');
    if (!readOnly.includes(number)) this.registers[number] = value;
  }
}

function registerNumber(id: number): number {
  if ((id & 0xff) === 0xb && id >>> 8 <= LAST) return id >>> 8;
  throw new Trap('ILLEGAL_PS', id, `${hex(id)} is not a processor-state register that a program can use`);
}
