// `select`: enables the cases, waits for an event, and runs the case that it belongs to.
//
// Nothing that a case needs is carried over the wait. Guards have no effects, so the case works out its resource,
// its replicator and the arguments of its select function a second time.

import type { Block, Reached, Value } from '../ir/ir';
import type { SsaVariable } from '../ir/variables';
import type { Select } from '../sema/tree';
import { irParameters } from './abi';
import { resourceOf } from './arguments';
import { lowerCall } from './calls';
import type { Context } from './context';
import { wordOf } from './expressions';
import { finishInput, prepareInput } from './input-output';
import { lowerMethodCase, receiveFrom } from './interface-server';
import { bindReplicator, bindSelectFunction, enableCases, isTimerInput } from './select-enable';
import { planSelect, type Arm, type SelectPlan } from './select-plan';
import { callingWiring, directWiring, Landings, type ListSizes } from './select-wiring';
import { lowerStatement } from './statements';
import { pollingWiring, taskWiring } from './task-wiring';
import { lowerTransaction } from './transaction';

export function listSizes(cx: Pick<Context, 'module'>, { leaves }: SelectPlan): ListSizes {
  const reaches: Reached[] = [];
  let [cases, listWords] = [0, 0];
  for (const { step, times } of leaves) {
    const { trigger } = step.source;
    if (trigger.kind === 'selectFunction') {
      const { callee } = trigger.call;
      reaches.push({ callee: cx.module.mention(callee), times });
      listWords += times * irParameters(callee.type, []).length;
    } else cases += times;
    listWords += 2 * times;
  }
  return { cases, listWords, reaches };
}

export function lowerSelect(cx: Context, select: Select): void {
  const plan = planSelect(select.cases);
  const sizes = listSizes(cx, plan);
  const isMain = cx.task?.select === select;
  const yields = isMain && !sizes.reaches.length;
  const after = cx.newBlock();
  const restarts = yields || sizes.reaches.length || plan.leaves.some(({ step }) => step.kind === 'methods');
  const top = restarts ? cx.enterLoop() : after;
  const landings = new Landings(cx, plan.arms.length);

  cx.within({ break: cx.exitTo(after) }, () => {
    const wiring = yields
      ? taskWiring(cx, landings, plan, top)
      : isMain
        ? pollingWiring(cx, callingWiring(cx, landings, sizes, top), top)
        : sizes.reaches.length
          ? callingWiring(cx, landings, sizes, top)
          : directWiring(cx, landings, select.ordered);

    const defaults = plan.arms.filter(({ source }) => source.trigger.kind === 'default');
    const [chosen, chosenTurn]: SsaVariable[] = [new Map(), new Map()];
    cx.write(chosen, -1);
    cx.forget(chosenTurn);
    enableCases(cx, plan, wiring, (arm, turn) => {
      cx.write(chosen, arm.index);
      if (turn) cx.write(chosenTurn, turn);
    });
    const isUnconditional = ({ source, path }: Arm): boolean =>
      [source, ...path].every((s) => !s.guard && !s.replicator);
    const idle = cx.newBlock();
    wiring.wait(
      defaults.some(isUnconditional)
        ? cx.value(0)
        : defaults.length
          ? cx.binary('lts', cx.read(chosen), 0)
          : cx.value(1),
      idle,
    );
    cx.enter(idle);
    if (cx.reachable) {
      cx.write(landings.payload, cx.read(chosenTurn));
      const [first, ...others] = defaults.map(({ index }): [number, Block] => [index, landings.blocks[index]]);
      cx.switch(cx.read(chosen), others, first[1]);
    }
    lowerArms(cx, plan, landings, top, yields);
  });
  cx.enter(after);
}

/** Fills the landings. An arm that runs a body leaves by the enclosing `break`. */
export function lowerArms(cx: Context, { arms }: SelectPlan, landings: Landings, restart: Block, yields = false): void {
  const exit = cx.around.break!;
  for (const arm of arms) {
    cx.enter(landings.blocks[arm.index]);
    if (!cx.reachable) continue;
    const payload = (): Value => cx.read(landings.payload);
    const leave = arm.path.length ? { return: () => cx.leave(exit) } : {};
    cx.within(leave, () => cx.scoped(() => lowerArm(cx, arm, payload, yields)));
    cx.jump(arm.receives ? restart : exit.target);
  }
}

function lowerArm(cx: Context, { source, path, receives }: Arm, turn: () => Value, yields: boolean): void {
  const again = <T>(evaluate: () => T): T => cx.within({ unchecked: true }, evaluate);
  for (const { replicator, trigger } of [...path, source]) {
    if (replicator)
      bindReplicator(
        cx,
        replicator,
        again(() => wordOf(cx, replicator.start)),
        turn(),
      );
    if (trigger.kind === 'selectFunction') again(() => bindSelectFunction(cx, trigger.call));
  }
  const { trigger, body, span } = source;
  cx.span = span;
  if (trigger.kind === 'input') {
    const resource = again(() => resourceOf(cx, trigger.resource));
    if (yields && isTimerInput(trigger)) prepareInput(cx, { ...trigger, condition: undefined }, resource);
    finishInput(cx, trigger, resource);
  } else if (trigger.kind === 'transaction') lowerTransaction(cx, trigger);
  else if (trigger.kind === 'handler') lowerCall(cx, trigger.call);
  else if (trigger.kind === 'method') {
    const connection = again(() => wordOf(cx, trigger.end));
    if (receives) return receiveFrom(cx, trigger, connection);
    lowerMethodCase(cx, trigger, body, connection);
  }
  lowerStatement(cx, body);
}
