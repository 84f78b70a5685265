// Translates an instruction on a resource, with the few private ones that follow it, as one small function. Threads
// that talk to one another take turns of just that length, too short to repay a region's way in and out. A burst has
// no loops, keeps the registers in their array, and ends the turn itself if the next ordered instruction must wait.

import { flowOf } from '../../isa/flow';
import { EEBLE, IEBLE } from '../../machine/resource';
import type { Code } from '../code';
import { type Entry, FETCHED, type Operation } from '../operation';
import { compile, OUTCOME } from './compile';
import { branchTest, effectOf, translatable } from './templates';

const MOST_INSTRUCTIONS = 24;

/** The instructions on resources neither jump nor take more than a slot. */
export function canStartBurst({ instruction }: Operation): boolean {
  return instruction !== undefined && /res\[|^(wait|clre)/.test(instruction.form.syntax);
}

export function emitBurst(code: Code, opening: Operation, openingState: number): Entry {
  let budget = MOST_INSTRUCTIONS;
  const arrive = (address: number, state: number, slots: number, count: number): string =>
    `thread.slot += ${slots}; thread.instructions += ${count}; core.pc = ${address}; core.fetchState = ${state};`;

  const from = (address: number, state: number, slots: number, count: number): string => {
    const operation = code.known(address);
    const here = arrive(address, state, slots, count);
    const noOps = operation?.noOps(state) ?? 0;
    if (operation?.ordered) {
      const fetched = arrive(address, noOps ? state | FETCHED : state, slots + noOps, count);
      return `${fetched} return schedule.admit(thread.slot) ? ${OUTCOME.carryOn} : ${OUTCOME.endTurn};\n`;
    }
    const flow = operation?.instruction && flowOf(operation.instruction.form.name);
    const direct = flow === 'next' || operation?.target;
    if (!operation || !translatable(operation) || !direct || budget-- <= 0) return `${here} return ${OUTCOME.carryOn};\n`;

    const effect = effectOf(operation, `{ ${here} return ${OUTCOME.step}; }`, '');
    const spent = [slots + noOps + 1, count + 1] as const;
    const onward = (): string => from(operation.next, operation.stateAfter(state), ...spent);
    if (flow === 'next') return `${effect}\n${onward()}`;
    const { target } = operation;
    const landing = operation.stateAfterBranch(target);
    const late = `if (thread.slot + ${spent[0]} >= schedule.reach) { ${arrive(target, landing, ...spent)} return ${OUTCOME.endTurn}; }\n`;
    const taken = (target <= address ? late : '') + from(target, landing, ...spent);
    return flow === 'branch' ? `if (${branchTest(operation)}) {\n${taken}}\n${onward()}` : `${effect}\n${taken}`;
  };

  const after = opening.stateAfter(openingState);
  const body = `const { registers, thread } = core;
let t = 0, u = 0;
core.beginIssue();
execute(registers, opening, core);
if (core.retrying) return thread.running ? ${OUTCOME.carryOn} : ${OUTCOME.endTurn};
if (thread.event !== undefined || (thread.status & ${EEBLE | IEBLE}) !== 0) { ${arrive(opening.next, after, 0, 1)} return ${OUTCOME.carryOn}; }
${from(opening.next, after, 0, 1).replace(/\br(\d+)\b/g, 'registers[$1]')}`;
  return { run: compile(`burst_${opening.address.toString(16)}`, body, code.tile, { opening, execute: opening.execute }), label: 0 };
}
