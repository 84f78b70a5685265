// The shape of a select: its cases with the calls of select functions in this file written out.

import type { Expression, FunctionSymbol, Replicator, SelectCase, Variable } from '../sema/tree';
import { casesOf, forEachOperand } from '../sema/walk';
import { unsupported } from './messages';

/** A case with a body. `path` holds the calls of select functions through which it is reached, outermost first. */
export interface Arm {
  readonly index: number;
  /** This arm does not run the body: it reads what has arrived at the case's interface end, and starts over. */
  readonly receives: boolean;
  readonly source: SelectCase;
  readonly path: readonly SelectCase[];
}

/** What is enabled in one go, under the replicator and guard of `source`. */
export type Step = { readonly source: SelectCase } & (
  | { readonly kind: 'event' | 'default'; readonly arm: Arm }
  /** Unguarded cases for one interface end, which share one test of what its client asks for. */
  | { readonly kind: 'methods'; readonly end: Expression; readonly arms: Arm[]; readonly receiver: Arm }
  | { readonly kind: 'expansion'; readonly steps: readonly Step[] }
  | { readonly kind: 'call' }
);

export interface SelectPlan {
  readonly steps: readonly Step[];
  readonly arms: readonly Arm[];
  /** The steps other than expansions, each with the most times that it can be enabled. */
  readonly leaves: readonly { readonly step: Step; readonly times: number }[];
}

/** A tile has no more resources of one kind, so a replicator whose count is not known can enable no more. */
export const mostResources = 32;

/** The resource on which a case waits. */
export function resourceIn({ trigger }: SelectCase): Expression | undefined {
  if (trigger.kind === 'input') return trigger.resource;
  if (trigger.kind === 'transaction') return trigger.transactor;
  return trigger.kind === 'handler' ? trigger.call.args[0] : undefined;
}

export function planSelect(cases: readonly SelectCase[], within?: FunctionSymbol): SelectPlan {
  const arms: Arm[] = [];
  const leaves: { step: Step; times: number }[] = [];
  const names = new Map<Variable, number>();

  function plan(sources: readonly SelectCase[], path: readonly SelectCase[], outer: Replicator | undefined): Step[] {
    const steps: Step[] = [];
    const groups = new Map<string, Arm[]>();
    for (const source of sources) {
      const { trigger, replicator = outer } = source;
      if (outer && source.replicator) throw unsupported(source.span, 'a replicated case within a replicated call');
      const newArm = (receives = false): Arm => arms[arms.push({ index: arms.length, receives, source, path }) - 1];
      const addLeaf = (step: Step): void => {
        steps.push(step);
        leaves.push({ step, times: replicator ? Math.min(replicator.count ?? mostResources, mostResources) : 1 });
      };
      if (trigger.kind === 'selectFunction') {
        const { callee } = trigger.call;
        const recurs =
          callee === within || path.some((step) => 'call' in step.trigger && step.trigger.call.callee === callee);
        if (!callee.definition || recurs) addLeaf({ kind: 'call', source });
        else
          steps.push({
            kind: 'expansion',
            source,
            steps: plan(casesOf(callee.definition.body), [...path, source], replicator),
          });
      } else if (trigger.kind === 'method') {
        const key = source.guard ? undefined : endKey(source, trigger.end, names);
        const group = (key && groups.get(key)) || [];
        if (!group.length) addLeaf({ kind: 'methods', source, end: trigger.end, arms: group, receiver: newArm(true) });
        group.push(newArm());
        if (key) groups.set(key, group);
      } else addLeaf({ kind: trigger.kind === 'default' ? 'default' : 'event', source, arm: newArm() });
    }
    return steps;
  }
  return { steps: plan(cases, [], undefined), arms, leaves };
}

/** Text that is equal for two cases if they range over the same ends in the same way. */
function endKey({ replicator }: SelectCase, end: Expression, names: Map<Variable, number>): string {
  const parts: unknown[] = [replicator?.step];
  const describe = (expression: Expression): void => {
    parts.push(expression.kind);
    if (expression.kind === 'variable' && expression.variable !== replicator?.variable) {
      if (!names.has(expression.variable)) names.set(expression.variable, names.size);
      parts.push(names.get(expression.variable));
    } else if (expression.kind === 'integer') parts.push(expression.value);
    else if (expression.kind === 'member') parts.push(expression.member.name);
    else if (expression.kind === 'call') parts.push(expression.callee.name);
    else if ('operator' in expression) parts.push(expression.operator);
    forEachOperand(expression, describe);
  };
  [end, replicator?.start, replicator?.condition].forEach((expression) => expression && describe(expression));
  return parts.join(' ');
}
