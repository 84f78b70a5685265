// What an instruction costs, in thread cycles. The simulator and the timing analyser both count with these functions.
//
// A thread buffers up to four halfwords of code. Each instruction has one memory access, which fetches code unless the
// instruction needs it for data. When the next instruction is not wholly buffered, the thread spends a cycle on a fetch
// no-op. The model is inferred from the manuals, and has not been compared with a chip.
//
// To run `instruction` at `address` with `buffered` halfwords at hand costs
//   fetchNoOps(buffered, address, size) + 1, or + DIVIDE_CYCLES if it divides,
// and leaves `bufferedAfter(...)` halfwords, or `bufferedAfterBranch(...)` if it branches. A branch that loads
// pays its second cycle as a no-op at its target.

import type { Instruction } from './forms';
import type { Opcode } from './table';

/** With n threads running, each issues once in max(n, PIPELINE_STAGES) core cycles: that is one thread cycle. */
export const PIPELINE_STAGES = 4;

/** The thread cycles for which a division holds the tile's one divider. */
export const DIVIDE_CYCLES = 32;

/** An event, an interrupt, an exception and a new thread all start with an empty buffer. */
export const EMPTY_BUFFER = 0;

const BUFFER_HALFWORDS = 4;

const divisions = new Set<Opcode>(['DIVS', 'DIVU', 'REMS', 'REMU', 'LDIVU']);

// prettier-ignore
const memoryAccesses = new Set<Opcode>([
  'LDW', 'LDWI', 'LD16S', 'LD8U', 'LDWDP', 'LDWSP', 'LDWCP', 'LDWCPL', 'STW', 'STWI', 'ST16', 'ST8', 'STWDP', 'STWSP',
  'LDSPC', 'LDSSR', 'LDSED', 'LDET', 'STSPC', 'STSSR', 'STSED', 'STET', 'BLACP', 'BLAT', 'KENTSP', 'KRESTSP',
]);

export function divides(name: Opcode): boolean {
  return divisions.has(name);
}

/** Whether the instruction uses its memory access for data, and so fetches no code. */
export function accessesMemory({ form: { name }, operands }: Instruction): boolean {
  return name === 'ENTSP' || name === 'RETSP' ? operands[0] !== 0 : memoryAccesses.has(name);
}

/** Fetches are of aligned words, so the first one at an address in mid-word brings only one halfword. */
function afterFetch(buffered: number, address: number): number {
  return buffered === 0 && address & 2 ? 1 : buffered + 2;
}

/** The fetch no-ops (0, 1 or 2) before an instruction of `size` bytes can issue. */
export function fetchNoOps(buffered: number, address: number, size: number): number {
  if (2 * buffered >= size) return 0;
  return 2 * afterFetch(buffered, address) >= size ? 1 : 2;
}

/** The halfwords buffered once an instruction has had its no-ops and has issued, if it does not branch. */
export function bufferedAfter(buffered: number, address: number, instruction: Instruction): number {
  const halfwords = instruction.form.size / 2;
  while (buffered < halfwords) buffered = afterFetch(buffered, address);
  const left = buffered - halfwords;
  return accessesMemory(instruction) || left + 2 > BUFFER_HALFWORDS ? left : left + 2;
}

/** The halfwords buffered after a taken branch. */
export function bufferedAfterBranch(instruction: Instruction, target: number): number {
  return accessesMemory(instruction) ? EMPTY_BUFFER : afterFetch(EMPTY_BUFFER, target);
}
