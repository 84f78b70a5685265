// Translates what a thread does up to its next ordered instruction, as one small function: an instruction on a
// resource, if one comes first, and a few private ones. Threads that talk to one another take turns of just that
// length, too short to repay a region's way in and out. A burst has no loops and keeps the registers in their array.
// It hands the core the entry that follows it, and ends the turn itself if that one must wait.

import { flowOf } from '../../isa/flow';
import type { Opcode } from '../../isa/table';
import { EEBLE, IEBLE } from '../../machine/resource';
import type { Code } from '../code';
import { NO_ENTRY, OUTCOME, type Translation } from '../entries';
import { FETCHED, type Operation } from '../operation';
import type { ResourceCall } from '../resource-calls';
import { compile } from './compile';
import { branchTest, effectOf, translatable } from './templates';

const MOST_INSTRUCTIONS = 24;

/** These may complete and yet pause the thread, or let events in. With events off, no other instruction can. */
const changesStatus = new Set<Opcode | undefined>(['SETSR', 'SSYNC', 'FREET']);

/** A place on a path through a burst, with what the path has spent. */
interface Position {
  readonly address: number;
  readonly state: number;
  readonly slots: number;
  readonly instructions: number;
}

const charge = ({ slots, instructions }: Position): string =>
  `thread.slot += ${slots}; thread.instructions += ${instructions};`;
const arrive = (at: Position): string => `${charge(at)} core.pc = ${at.address}; core.fetchState = ${at.state};`;

class BurstWriter {
  /** Whether every path that has been seen to run ends at an instruction on a resource. */
  whole = true;
  private budget = MOST_INSTRUCTIONS;

  constructor(private readonly code: Code) {}

  /** An attempt that pauses or traps has used its slot, and leaves the thread where it was. */
  call(operation: Operation, state: number, { args, result }: ResourceCall): string {
    const { instruction, next } = operation;
    const after = { address: next, state: operation.stateAfter(state), slots: 0, instructions: 1 };
    const texts = args.map(({ kind, value }) => (kind === 'register' ? `r${value}` : value));
    const name = instruction?.form.name;
    const stop = `core.entry = ${NO_ENTRY}; return thread.running ? ${OUTCOME.carryOn} : ${OUTCOME.endTurn};`;
    const waits = name !== undefined && flowOf(name).endsWith('wait');
    const interrupted = `!thread.running || (thread.status & ${EEBLE | IEBLE}) !== 0`;
    return `thread.slot++;
t = perform(thread, ${texts.join(', ')});
if (t === undefined) { ${waits ? stop : `return ${OUTCOME.endTurn};`} }
${result === undefined ? '' : `r${result} = t;`}
${changesStatus.has(name) ? `if (${interrupted}) { ${arrive(after)} ${stop} }` : ''}
${this.from(after)}`;
  }

  from(at: Position): string {
    const { address, state } = at;
    const operation = this.code.known(address);
    if (operation?.ordered) return this.handOver(operation, at);
    const leave = (outcome: number): string => `${arrive(at)} core.entry = ${NO_ENTRY}; return ${outcome};\n`;
    if (!operation?.instruction || !translatable(operation) || this.budget-- <= 0) {
      if (operation) this.whole = false;
      return leave(OUTCOME.carryOn);
    }

    const effect = effectOf(operation, `{ ${leave(OUTCOME.step)} }`, '');
    const spent = { slots: at.slots + operation.noOps(state) + 1, instructions: at.instructions + 1 };
    const onward = (): string => this.from({ address: operation.next, state: operation.stateAfter(state), ...spent });
    const flow = flowOf(operation.instruction.form.name);
    if (flow === 'next') return `${effect}\n${onward()}`;
    const jump = (target: number): string =>
      this.jump(address, { address: target, state: operation.stateAfterBranch(target), ...spent });
    if (flow === 'branch') {
      // The budget goes first to the side that has run more.
      const heatAt = (start: number): number => this.code.known(start)?.heat ?? 0;
      const early = heatAt(operation.next) > heatAt(operation.target) ? onward() : undefined;
      return `if (${branchTest(operation)}) {\n${jump(operation.target)}}\n${early ?? onward()}`;
    }
    if (operation.target) return `${effect}\n${jump(operation.target)}`;
    const cases = (operation.destinations ?? []).map((target) => `if (target === ${target}) {\n${jump(target)}}\n`);
    const landing = `target & 2 ? ${operation.stateAfterBranch(2)} : ${operation.stateAfterBranch(0)}`;
    return `${effect}\n${cases.join('')}${charge({ ...at, ...spent })}
core.pc = target; core.fetchState = ${landing}; core.entry = ${NO_ENTRY};
return target <= ${address} && thread.slot >= schedule.reach ? ${OUTCOME.endTurn} : ${OUTCOME.carryOn};\n`;
  }

  private jump(source: number, to: Position): string {
    if (to.address > source) return this.from(to);
    const late = `{ ${arrive(to)} core.entry = ${NO_ENTRY}; return ${OUTCOME.endTurn}; }`;
    return `if (thread.slot + ${to.slots} >= schedule.reach) ${late}\n${this.from(to)}`;
  }

  private handOver(operation: Operation, at: Position): string {
    const noOps = operation.noOps(at.state);
    const state = noOps ? at.state | FETCHED : at.state;
    if (!operation.call) this.whole = false;
    const entry = this.code.entries.numberOf(operation, state);
    return `${arrive({ ...at, state, slots: at.slots + noOps })} core.entry = ${entry};
return schedule.admit(thread.slot) ? ${OUTCOME.carryOn} : ${OUTCOME.endTurn};\n`;
  }
}

/** Gives nothing for a private instruction whose paths are too long, and so are better served by a region. */
export function emitBurst(code: Code, opening: Operation, state: number): Translation | undefined {
  const { address, call } = opening;
  const writer = new BurstWriter(code);
  const body = call ? writer.call(opening, state, call) : writer.from({ address, state, slots: 0, instructions: 0 });
  if (!call && !writer.whole) return undefined;
  const source = `const { registers, thread } = core;
let target = 0, t = 0, u = 0;
${body.replace(/\br(\d+)\b/g, 'registers[$1]')}`;
  return compile(`burst_${address.toString(16)}`, source, code.tile, { perform: call?.perform });
}
