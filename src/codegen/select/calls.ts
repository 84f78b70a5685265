// The calling convention (ABI sections 4, 8 and 9), and `par`.
//
// Four words go each way in registers. The caller's frame ends with the callee's link at sp[0], then the further
// arguments, then room for the further results.

import type { Expression } from '../../asm/statement';
import type { NodeOf, Par, Value } from '../../ir/ir';
import { Refusal } from '../../source/diagnostic';
import { type Constraints, constrain, inFrame, type Step } from '../code';
import { sum, times } from '../link-expressions';
import { variadicResults } from '../messages';
import { ARGUMENT_REGISTERS, CALLER_SAVED } from '../registers';
import { definesR11 } from './machine';
import type { Selector } from './selector';

const IN_REGISTERS = ARGUMENT_REGISTERS.length;
const SYNCHRONISER = 3;

const onStack = (words: number): number => Math.max(words - IN_REGISTERS, 0);

function convention(clobbers: number, argumentCount: number, resultCount: number): Constraints {
  return constrain({
    clobbers: clobbers | ((1 << Math.min(Math.max(argumentCount, resultCount), IN_REGISTERS)) - 1),
    fixedUses: ARGUMENT_REGISTERS,
    fixedDefs: ARGUMENT_REGISTERS,
  });
}

function call(selector: Selector, callee: string, args: number[], results: number[]): Step {
  const { code, surroundings } = selector;
  const firstResult = 1 + onStack(args.length);
  code.outgoingWords = Math.max(code.outgoingWords, firstResult + onStack(results.length));
  args.slice(IN_REGISTERS).forEach((arg, index) => selector.emit('STWSP', [], [arg], 1 + index));
  const constraints = convention(surroundings.clobbers.get(callee) ?? CALLER_SAVED, args.length, results.length);
  const step = selector.emit('call', results.slice(0, IN_REGISTERS), args.slice(0, IN_REGISTERS), callee, constraints);
  results.slice(IN_REGISTERS).forEach((result, index) => selector.emit('LDWSP', [result], [], firstResult + index));
  return step;
}

const passAll = (selector: Selector, values: Value[]): number[] =>
  values.map((value, index) => (index < IN_REGISTERS ? selector.pass(value) : selector.use(value)));

export function selectCall(selector: Selector, node: NodeOf<'call'>): void {
  call(selector, node.data.callee, passAll(selector, node.args), selector.results(node)).node = node;
}

export function callHelper(selector: Selector, callee: string, args: number[]): void {
  selector.code.helpers.add(callee);
  call(selector, callee, args, []);
}

/** Defines the parameters that arrive in registers and are used. The others have recipes. */
export function selectEntry(selector: Selector): void {
  const defs: number[] = [];
  const fixedDefs: number[] = [];
  for (const leaf of selector.code.fn.leaves.values()) {
    if (leaf.op !== 'parameter' || !selector.isNeeded(leaf)) continue;
    defs.push(selector.define(leaf));
    fixedDefs.push(leaf.data);
  }
  selector.emit('entry', defs, [], undefined, constrain({ clobbers: 0b1111, fixedDefs }));
}

export function selectReturn(selector: Selector, values: Value[]): void {
  const { fn, incoming } = selector.code;
  if (fn.variadic && onStack(values.length)) throw new Refusal(variadicResults(fn.span, fn.name));
  const results = passAll(selector, values);
  const first = onStack(fn.parameters.length);
  results.slice(IN_REGISTERS).forEach((result, index) => {
    selector.emit('STWSP', [], [result], inFrame(incoming, first + index));
  });
  selector.emit('return', [], results.slice(0, IN_REGISTERS), undefined, convention(0, 0, results.length));
}

/** The stack that branches of a `par` on other threads take together: each has a link word and its frames. */
export function slaveWords(branches: Par['branches']): Expression {
  const counts = new Map<string, number>();
  for (const { callee } of branches) counts.set(callee, (counts.get(callee) ?? 0) + 1);
  return sum([...[...counts].map(([callee, count]) => times(count, `${callee}.nstackwords`)), branches.length]);
}

/** Each slave is given this function's `sp`, and lowers it past the stacks of the slaves before. */
export function selectPar(selector: Selector, node: NodeOf<'par'>): void {
  const { fn, threadStarts } = selector.code;
  const slaves = node.data.branches.slice(0, -1);
  const { callee } = node.data.branches[slaves.length];
  if (!slaves.length) return void call(selector, callee, passAll(selector, node.args), []);

  const synchroniser = selector.compute('GETR', [], SYNCHRONISER);
  const stack = selector.once({ op: 'LDAWSP', immediate: 0 });
  let next = 0;
  slaves.forEach((slave, index) => {
    const thread = selector.compute('GETST', [synchroniser]);
    selector.emit('TINITSP', [], [thread, stack]);
    const label = `.L${fn.name}.thread${threadStarts.length}`;
    const skippedWords = slaveWords(slaves.slice(0, index));
    threadStarts.push({ label, callee: slave.callee, skippedWords, span: slave.span ?? node.span });
    selector.emit('TINITPC', [], [thread, selector.compute('LDAPF', [], label, definesR11)]);
    for (let register = 0; register < slave.argumentCount; register++)
      selector.emit('TSETR', [], [thread, selector.use(node.args[next++])], register);
  });
  selector.emit('MSYNC', [], [synchroniser]);
  const own = call(selector, callee, passAll(selector, node.args.slice(next)), []);
  own.op = 'parCall';
  own.node = node;
  selector.emit('MJOIN', [], [synchroniser]);
  selector.emit('FREER', [], [synchroniser]);
}
