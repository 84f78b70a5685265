// The main select of a combined or distributed task, which gives way to the runtime instead of waiting.

import type { Block, Value } from '../ir/ir';
import type { Context } from './context';
import { mostResources, type SelectPlan } from './select-plan';
import { RecordList, type Landings, type WaitingWiring } from './select-wiring';
import { taskCase, taskOutcomes, taskRuntime } from './task-runtime';

export function taskWiring(cx: Context, landings: Landings, { leaves }: SelectPlan, again: Block): WaitingWiring {
  const { span } = cx;
  const timesOf = (ends: boolean): number =>
    leaves.reduce((sum, { step, times }) => sum + ((step.kind === 'methods') === ends ? times : 0), 0);
  const ends = timesOf(true);
  const words = (timesOf(false) + Math.min(ends, mostResources)) * taskCase.words;
  const list = new RecordList(cx, cx.slot('cases', 4 * words), words);
  const targets = new Set<number>();
  const add = (resource: Value, deadline: Value | undefined, target: number, payload: Value | undefined): void => {
    targets.add(target);
    list.append([resource, deadline ? 1 : 0, deadline ?? 0, target, payload ?? 0]);
  };
  return {
    enable: (resource, target, payload) => add(resource, undefined, target, payload),
    listen(resource, target, payload) {
      const isListed =
        ends > mostResources ? cx.call(taskRuntime.isListed, [list.start, list.end, resource], 1)[0] : cx.value(0);
      cx.choose(
        isListed,
        () => {},
        () => add(resource, undefined, target, payload),
      );
    },
    deadline: add,
    take: (target, payload) => landings.go(target, payload),
    wait(blocking, idle) {
      cx.span = span;
      const [outcome] = cx.call(taskRuntime.select, [list.start, list.end, blocking], 1);
      const [ready, cancelled, nothing] = [cx.newBlock(), cx.newBlock(), cx.newBlock()];
      cx.switch(
        outcome,
        [
          [taskOutcomes.again, nothing],
          [taskOutcomes.cancelled, cancelled],
        ],
        ready,
      );
      cx.enter(nothing);
      cx.branch(blocking, again, idle);
      cx.enter(cancelled);
      cx.around.return!([]);
      cx.enter(ready);
      landings.goBy(cx.offset(outcome, 4 * taskCase.target), targets);
    },
  };
}

/** The cases of another file's select function cannot be listed, so the task looks at them each time that it runs. */
export function pollingWiring(cx: Context, wiring: WaitingWiring, again: Block): WaitingWiring {
  return {
    ...wiring,
    wait(blocking, idle) {
      const nothing = cx.newBlock();
      wiring.wait(cx.value(0), nothing);
      cx.enter(nothing);
      const [outcome] = cx.call(taskRuntime.pause, [], 1);
      cx.choose(cx.binary('eq', outcome, taskOutcomes.cancelled), () => cx.around.return!([]));
      cx.branch(blocking, again, idle);
    },
  };
}
