// The first half of a select: evaluating its guards and enabling its cases.

import type { Block, Value } from '../ir/ir';
import type { Call, Expression, Input, Replicator, SelectCase, Variable } from '../sema/tree';
import { isResource } from '../sema/type-relations';
import { forEachOperand, rootVariable } from '../sema/walk';
import { packArguments } from './abi';
import { argumentsOf, resourceOf } from './arguments';
import type { Context } from './context';
import { branchOn, truthOf, unsignedOf, wordOf } from './expressions';
import { bindParameters } from './functions';
import { prepareInput } from './input-output';
import { enableMethods } from './interface-server';
import { calleeName } from './library-calls';
import { newPlace, store } from './places';
import { controls } from './resources';
import { extend } from './scalars';
import { Claims } from './select-claims';
import { resourceIn, type Arm, type SelectPlan, type Step } from './select-plan';
import type { Wiring } from './select-wiring';
import { recordStaticArguments } from './static-parameters';
import { usageOf } from './usage';

export function bindReplicator(cx: Context, { variable, step }: Replicator, start: Value, turn: Value): void {
  const place = newPlace(cx, variable.type, variable.name, cx.addressed.has(variable));
  cx.places.set(variable, place);
  store(cx, place, [extend(cx, cx.binary('add', cx.binary('mul', turn, step), start), variable.type)]);
}

export function bindSelectFunction(cx: Context, call: Call): void {
  const { callee, args } = call;
  const { parameters, body } = callee.definition!;
  recordStaticArguments(cx.module, call);
  for (const variable of usageOf(body).addressed) cx.addressed.add(variable);
  bindParameters(cx, parameters, argumentsOf(cx, callee.type, args));
}

/** Whether evaluating an expression can neither trap nor take long. */
function isHarmless(expression: Expression): boolean {
  const { kind, type } = expression;
  if (!['variable', 'member', 'integer', 'convert', 'unary', 'binary', 'compare'].includes(kind)) return false;
  const declared = kind === 'variable' ? expression.variable.type : type;
  if ('nullable' in declared && declared.nullable) return false;
  if (type.kind === 'floating' || (kind === 'binary' && '/%'.includes(expression.operator))) return false;
  let harmless = true;
  forEachOperand(expression, (operand) => (harmless &&= isHarmless(operand)));
  return harmless;
}

/** Emits the enabling of every step. `enableDefault` is called where a default's guards have passed. */
export function enableCases(
  cx: Context,
  plan: SelectPlan,
  wiring: Wiring,
  enableDefault: (arm: Arm, turn?: Value) => void,
): void {
  const rivals = new Map<Variable | undefined, SelectCase[]>();
  for (const { source } of plan.arms) {
    const resource = resourceIn(source);
    if (resource) rivals.set(rootVariable(resource), [...(rivals.get(rootVariable(resource)) ?? []), source]);
  }

  const claims = new Claims(cx, rivals);

  /** The parameters of select functions whose arguments may turn out to be another case's resource. */
  const doubtful = new Set<Variable | undefined>();

  /** The resource of a case, if it is certain to exist and to be no other case's, whatever the guard says. */
  function ownResource({ kind, source }: Step): Expression | undefined {
    const resource = kind === 'event' ? resourceIn(source) : undefined;
    if (!resource || !isHarmless(resource)) return undefined;
    const root = rootVariable(resource);
    return rivals.get(root)!.length === 1 && !doubtful.has(root) ? resource : undefined;
  }

  /** Setting up a port or a transaction's channel has effects; anything else is set up whatever the guard says. */
  function needsNoBranch({ trigger }: SelectCase, { type }: Expression): boolean {
    if (!wiring.takesConditions || cx.around.lastOut || isResource(type, 'port')) return false;
    const time = trigger.kind === 'input' ? trigger.condition?.value : undefined;
    return !time || isHarmless(time);
  }

  function enableEvent({ index, source }: Arm, turn: Value | undefined, condition: Value | undefined): void {
    const { trigger, span } = source;
    const expression = resourceIn(source)!;
    const resource = resourceOf(cx, expression);
    cx.span = span;
    if (trigger.kind === 'input' && wiring.deadline && isTimerInput(trigger))
      return wiring.deadline(resource, deadlineOf(cx, trigger, resource), index, turn);
    claims.add(expression, resource);
    if (trigger.kind === 'input') prepareInput(cx, trigger, resource);
    wiring.enable(resource, index, turn, condition);
  }

  function enableGuarded(step: Step, turn: Value | undefined): void {
    const { guard, trigger, span } = step.source;
    // Copies of a case may share a resource, and one whose guard fails must not disable it.
    const own = guard && !turn ? ownResource(step) : undefined;
    if (guard && own && step.kind === 'event') {
      if (needsNoBranch(step.source, own)) return enableEvent(step.arm, turn, truthOf(cx, guard));
      if (cx.around.continue) wiring.aim?.(resourceOf(cx, own), step.arm.index);
    }
    const [enabled, next] = [cx.newBlock(), cx.newBlock()];
    if (guard) {
      branchOn(cx, guard, enabled, next);
      cx.enter(enabled);
    }
    cx.span = span;
    if (step.kind === 'event') enableEvent(step.arm, turn, undefined);
    else if (step.kind === 'default') enableDefault(step.arm, turn);
    else if (step.kind === 'methods') enableMethods(cx, wiring, step, turn);
    else if (trigger.kind === 'selectFunction') {
      const { callee, args } = trigger.call;
      if (step.kind === 'expansion') {
        bindSelectFunction(cx, trigger.call);
        callee.definition!.parameters.forEach((parameter, i) => {
          if (!isHarmless(args[i]) || doubtful.has(rootVariable(args[i]))) doubtful.add(parameter);
        });
        step.steps.forEach((inner) => enableStep(inner, turn));
      } else
        wiring.call!(calleeName(cx, trigger.call), packArguments(callee.type, [], argumentsOf(cx, callee.type, args)));
    }
    if (guard) cx.enter(next);
  }

  function enableStep(step: Step, outerTurn: Value | undefined): void {
    const { replicator } = step.source;
    if (!cx.reachable) return;
    if (!replicator) return enableGuarded(step, outerTurn);
    const start = wordOf(cx, replicator.start);
    const [turns, enabled, after] = [new Map<Block, Value>(), cx.newBlock(), cx.newBlock()];
    cx.write(turns, 0);
    const header = cx.enterLoop();
    const turn = cx.read(turns);
    bindReplicator(cx, replicator, start, turn);
    branchOn(cx, replicator.condition, enabled, after);
    cx.enter(enabled);
    enableGuarded(step, turn);
    cx.write(turns, cx.binary('add', turn, 1));
    cx.jump(header);
    cx.enter(after);
  }
  plan.steps.forEach((step) => enableStep(step, undefined));
}

export function isTimerInput({ resource: { type } }: Input): boolean {
  return type.kind === 'resource' && type.resource === 'timer';
}

function deadlineOf(cx: Context, { condition }: Input, timer: Value): Value {
  if (condition) return unsignedOf(cx, condition.value);
  cx.machine('setc', [timer, controls.unconditional]);
  return cx.binary('sub', cx.machine('in', [timer]), 1);
}
