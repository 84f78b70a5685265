// Recognises a load that polls: it lies on a short loop which only another thread's store can end. Such a load, and
// later stores to its word, wait for their turn in time, so that a flag in shared memory is seen in the right cycle.

import { decodeAt } from '../isa/decode';
import { flowOf } from '../isa/flow';
import { type Instruction, relativeTarget } from '../isa/forms';
import { R11 } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { accessesMemory } from '../isa/timing';
import { GUARD } from '../machine/memory';
import type { Tile } from '../machine/tile';
import { ramBase } from '../platform/resources';
import { dataAddress } from './data-address';
import type { Execute } from './operation';
import { privateInstructions } from './private-instructions';

const LONGEST_LOOP = 12;
const sharedLoads = new Set<Opcode>(['LDW', 'LDWI', 'LD16S', 'LD8U', 'LDWDP']);
const updatesInPlace = new Set<Opcode>(['ANDNOT', 'SEXT', 'SEXTI', 'ZEXT', 'ZEXTI', 'CRC']);

/** The register that an instruction sets and those that it reads; nothing if it does more than that, or branching. */
function dataFlow({
  form,
  operands,
}: Instruction): { result: number | undefined; sources: readonly number[] } | undefined {
  const { name, syntax } = form;
  const registers = form.hasImmediate ? operands.slice(0, -1) : operands;
  const flow = flowOf(name);
  if (flow === 'branch' || flow === 'jump') return { result: undefined, sources: registers };
  if (name === 'ECALLF' || name === 'ECALLT') return { result: undefined, sources: [] };
  if (!(name in privateInstructions)) return undefined;
  if (/^\w+ r11, /.test(syntax)) return { result: R11, sources: [] };
  if (!/^\w+ D, (?!E)/.test(syntax)) return undefined;
  return { result: registers[0], sources: updatesInPlace.has(name) ? registers : registers.slice(1) };
}

/** Whether the loop's addresses and conditions are the same on every turn, as long as memory is. */
function isSteady(loop: readonly Instruction[]): boolean {
  const flows = loop.map(dataFlow);
  const varying = new Set(flows.map((flow) => flow?.result));
  // The first turn finds which registers are carried round; the second judges.
  return [...flows, ...flows].every((flow, index) => {
    const varies = flow?.sources.some((source) => varying.has(source));
    if (varies) varying.add(flow?.result);
    else varying.delete(flow?.result);
    const decides = flow?.result === undefined || accessesMemory(loop[index % loop.length]);
    return index < loop.length || !(varies && decides);
  });
}

export function isPollingLoad(bytes: Uint8Array, address: number, load: Instruction): boolean {
  const search = (at: number, path: readonly Instruction[]): boolean => {
    if (at === address) return isSteady(path);
    const instruction = path.length < LONGEST_LOOP ? decodeAt(bytes, at - ramBase) : undefined;
    if (!instruction || !dataFlow(instruction)) return false;
    const flow = flowOf(instruction.form.name);
    const longer = [...path, instruction];
    if (flow !== 'next' && search(relativeTarget(instruction, at) as number, longer)) return true;
    return flow !== 'jump' && search(at + instruction.form.size, longer);
  };
  return sharedLoads.has(load.form.name) && search(address + load.form.size, [load]);
}

/** Makes a polling load guard the word that it reads. */
export function watching(load: Execute): Execute {
  return (r, operation, core) => {
    const address = dataAddress(core, operation) as number;
    load(r, operation, core);
    core.memory.guards[(address - ramBase) >> 2] |= GUARD.polled;
  };
}

/** Thrown by a store to a polled word, if the thread has run ahead of time. */
export const TOO_EARLY = Symbol('too early');

/** The thread's slot has already moved past its store. The loader, which writes between turns, need not wait. */
export function orderStore({ machine, schedule, threads }: Tile): void {
  if (machine.current === schedule && !schedule.admit(threads[schedule.turn].slot - 1)) throw TOO_EARLY;
}
