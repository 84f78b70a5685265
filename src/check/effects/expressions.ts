// Logs the effects of expressions.

import { libraryExits } from '../../sema/flow';
import type { Call, Expression, FunctionSymbol } from '../../sema/tree';
import { isAliasPointer, isReadOnly, isSafePointer } from '../../sema/type-relations';
import type { PointerType, Type } from '../../sema/types';
import { elementAddressed, forEachExpression, forEachOperand, rootVariable } from '../../sema/walk';
import type { Span } from '../../source/span';
import { checkArguments, demandUnaliased, type Passed } from '../rules/aliasing';
import { checkOutlives } from '../rules/lifetimes';
import { demandAnyOrder, storeOf } from '../rules/order';
import type { Invocation, Mode, Parameter, Routine } from '../summary';
import type { Context } from './context';
import { constantMode, isExempt, resourceMode } from './types';

const transfers: readonly string[] = [
  'in',
  'out',
  'int',
  'outt',
  'inct',
  'outct',
  'chkct',
  'inshr',
  'outshr',
  'inpw',
  'outpw',
];

/** Evaluates an expression for its value. */
export function evaluate(cx: Context, expression: Expression): void {
  switch (expression.kind) {
    case 'variable':
    case 'index':
    case 'member':
    case 'reinterpret':
    case 'dereference':
      return use(cx, expression, resourceMode(expression.type) ?? 'read');
    case 'address':
      if (expression.operand.kind === 'variable') cx.unit.addressed.add(expression.operand.variable);
      return locate(cx, expression.operand);
    case 'isnull':
      return isSafePointer(expression.operand.type) ? evaluate(cx, expression.operand) : locate(cx, expression.operand);
    case 'move':
      return use(cx, expression.operand, 'write');
    case 'binary':
    case 'compare':
      return evaluateInAnyOrder(cx, expression.span, chainOf(expression));
    case 'logical':
      return chainOf(expression).forEach((operand) => evaluate(cx, operand));
    case 'conditional': {
      let rest: Expression = expression;
      for (; rest.kind === 'conditional'; rest = rest.whenFalse)
        [rest.condition, rest.whenTrue].forEach((part) => evaluate(cx, part));
      return evaluate(cx, rest);
    }
    case 'assign':
    case 'update':
      return assign(cx, expression.target, expression.value, expression.span);
    case 'call':
      return call(cx, expression);
    case 'methodCall':
      useEnd(cx, expression.end, expression.method.notification ? 'server' : 'client');
      pass(cx, expression.span, expression.method.name, expression.method.type.parameters, expression.args, undefined);
      return communicate(cx, expression.span);
    case 'builtin':
      if (expression.name === 'length') return locate(cx, expression.args[0]);
      evaluateInAnyOrder(cx, expression.span, expression.args);
      if (transfers.includes(expression.name)) communicate(cx, expression.span);
      return;
    default:
      return forEachOperand(expression, (operand) => evaluate(cx, operand));
  }
}

/** The operands of a chain such as `a + b - c`, which may be too long to recurse over. */
function chainOf(expression: Expression): Expression[] {
  const isOrdered = expression.kind === 'logical';
  const operands: Expression[] = [];
  let rest = expression;
  for (; 'left' in rest && (rest.kind === 'logical') === isOrdered; rest = rest.left) operands.push(rest.right);
  operands.push(rest);
  return operands.reverse();
}

export function evaluateInAnyOrder(cx: Context, at: Span, operands: readonly Expression[]): void {
  inAnyOrder(cx, at, operands, (operand) => evaluate(cx, operand));
}

function inAnyOrder(
  cx: Context,
  at: Span,
  operands: readonly Expression[],
  walk: (operand: Expression, i: number) => void,
): void {
  const { changes, log } = cx;
  const cuts = [log.length];
  operands.forEach((operand, i) => {
    walk(operand, i);
    cuts.push(log.length);
  });
  if (cx.changes === changes || operands.length < 2) return;
  demandAnyOrder(
    cx,
    at,
    operands.map(({ span }, i) => ({ at: span, effects: log.slice(cuts[i], cuts[i + 1]) })),
  );
}

/** Evaluates what it takes to find an lvalue: its indices and pointers. Any other expression is simply evaluated. */
export function locate(cx: Context, lvalue: Expression): void {
  switch (lvalue.kind) {
    case 'variable':
      return;
    case 'index':
      if (lvalue.base.kind === 'variable') return evaluate(cx, lvalue.index);
      return inAnyOrder(cx, lvalue.span, [lvalue.base, lvalue.index], (part, i) => (i ? evaluate : locate)(cx, part));
    case 'member':
      return locate(cx, lvalue.base);
    case 'reinterpret':
      return locate(cx, lvalue.operand);
    case 'dereference':
      return evaluate(cx, lvalue.operand);
    case 'conditional':
      evaluate(cx, lvalue.condition);
      locate(cx, lvalue.whenTrue);
      return locate(cx, lvalue.whenFalse);
    default:
      return evaluate(cx, lvalue);
  }
}

export function use(cx: Context, lvalue: Expression, mode: Mode): void {
  locate(cx, lvalue);
  cx.access(cx.places.of(lvalue), mode, lvalue.span);
}

/** Uses an interface. The role matters only for a connection, which has both ends. */
export function useEnd(cx: Context, end: Expression, role: 'client' | 'server'): void {
  use(cx, end, resourceMode(end.type) === 'interface' ? 'interface' : role);
}

export function communicate(cx: Context, at: Span): void {
  cx.log.push({ kind: 'communication', at });
}

function assign(cx: Context, target: Expression, value: Expression, at: Span): void {
  const { changes, log } = cx;
  const start = log.length;
  locate(cx, target);
  const middle = log.length;
  evaluate(cx, value);
  if (cx.changes !== changes) {
    const located = { at: target.span, effects: log.slice(start, middle) };
    demandAnyOrder(cx, at, [storeOf(cx, target), located, { at: value.span, effects: log.slice(middle) }]);
  }
  const holder = isSafePointer(value.type) ? rootVariable(target) : undefined;
  if (holder) checkOutlives(cx, holder, value);
  cx.access(cx.places.of(target), 'write', target.span);
}

function call(cx: Context, { callee, args, span }: Call): void {
  const routine = isExempt(callee) ? undefined : cx.unit.routineOf(callee);
  const passed = pass(cx, span, routine?.name ?? callee.name, callee.type.parameters, args, routine);
  if (!routine) {
    if (libraryExits.includes(callee.name)) cx.log.push({ kind: 'exit', at: span });
    if (transfersData(callee)) communicate(cx, span);
    return touchBuffers(cx, callee.type.parameters, args);
  }
  const invocation: Invocation = { kind: 'call', routine, at: span };
  cx.log.push(invocation);
  cx.changes++;
  demandUnaliased(cx, invocation, passed);
}

/** Whether a library function inputs or outputs. Those that do are inline, and call nothing that does not end. */
function transfersData({ definition, type }: FunctionSymbol, depth = 4): boolean {
  if (!definition || !depth || !type.parameters.some(({ kind }) => kind === 'resource')) return false;
  let found = false;
  forEachExpression(definition.body, (expression) => {
    if (expression.kind === 'builtin') found ||= transfers.includes(expression.name);
    if (expression.kind === 'call') found ||= transfersData(expression.callee, depth - 1);
  });
  return found;
}

/** An object that is named as the buffer of a function such as `memcpy` is used, although the pointer is unsafe. */
function touchBuffers(cx: Context, parameters: readonly Type[], args: readonly Expression[]): void {
  args.forEach((argument, i) => {
    while (argument.kind === 'convert') argument = argument.operand;
    const parameter = parameters.at(i) ?? argument.type;
    if (argument.kind !== 'address' || parameter.kind !== 'pointer' || parameter.safety !== 'unsafe') return;
    const fills = i < parameters.length && !isReadOnly(parameter.target);
    cx.access(cx.places.of(argument.operand), fills ? 'write' : 'read', argument.span);
  });
}

/** Evaluates arguments, then logs what the callee may do with those that it gets by reference. */
function pass(
  cx: Context,
  at: Span,
  name: string,
  parameters: readonly Type[],
  args: readonly Expression[],
  routine: Routine | undefined,
): Passed[] {
  const passed: Passed[] = [];
  inAnyOrder(cx, at, args, (argument, position) => {
    const parameter = parameters.at(position);
    const lentTo: Parameter | undefined = routine && { routine, position };
    if (parameter?.kind === 'pointer' && (parameter.safety === 'restrict' || parameter.safety === 'alias')) {
      evaluate(cx, argument);
      passed.push(pointerArgument(cx, argument, parameter, lentTo));
    } else if (parameter?.kind === 'reference' || (parameter && resourceMode(parameter))) {
      // Where an array or structure lies does not depend on what another argument does to it.
      const isScalar = argument.type.kind === 'integer' || argument.type.kind === 'floating';
      if (isScalar) use(cx, argument, 'read');
      else locate(cx, argument);
      const mode = modeOf(argument.type, parameter.kind === 'reference' ? parameter.target : parameter, lentTo);
      passed.push({ argument, lvalue: argument, places: cx.places.of(argument), mode, lentTo, mayAlias: false });
      if (isAliasPointer(argument.type)) passed.push(pointerArgument(cx, argument, argument.type, lentTo));
    } else evaluate(cx, argument);
  });
  for (const { argument, places, mode, lentTo } of passed)
    cx.access(places, mode, argument.span, mode === 'lend' ? lentTo : undefined);
  checkArguments(cx, name, passed);
  return passed;
}

function pointerArgument(
  cx: Context,
  argument: Expression,
  { target, safety }: PointerType,
  lentTo: Parameter | undefined,
): Passed {
  const mode = modeOf(target, target, lentTo);
  const element = safety === 'restrict' ? elementAddressed(argument) : undefined;
  return {
    argument,
    lvalue: undefined,
    places: cx.places.reachOf(argument),
    mode,
    lentTo,
    mayAlias: safety === 'alias',
    element: element && { lvalue: element, places: cx.places.of(element) },
  };
}

function modeOf(type: Type, seenAs: Type, lentTo: Parameter | undefined): Mode {
  return resourceMode(type, seenAs) ?? (isReadOnly(seenAs) ? constantMode(type) : lentTo ? 'lend' : 'write');
}
