// `asm` statements: what they ask of the register allocator, and their text once the registers are known.

import type { NodeOf, Value } from '../ir/ir';
import { registerNames } from '../isa/registers';
import { Refusal } from '../source/diagnostic';
import { constrain, type Step } from './code';
import { tooManyOperands } from './messages';
import { ALL, CALLER_SAVED, type RegisterSet, setOf, sizeOf } from './registers';
import type { Selector } from './select/selector';

const CALL = /(?:^|[\s;:])(?:bl|bla|blat|blrf|blrb|blacp)(?:_\w+)?\s/i;
const TOUCHES_LINK = /\b(?:lr|sp|entsp)\b/;

/** Real code often leaves out the clobbers, so a register that the text names is taken to be one. */
function namedRegisters(template: string): RegisterSet {
  return setOf((template.match(/\br(?:1[01]|\d)\b/g) ?? []).map((name) => Number(name.slice(1))));
}

export function selectAssembly(selector: Selector, node: NodeOf<'asm'>): void {
  const { template, outputs, inputs } = node.data;
  const ties = outputs.map(() => -1);
  const uses: number[] = [];
  inputs.forEach((input, index) => {
    if (typeof input === 'number') ties[input] = uses.length;
    if (input !== 'immediate') uses.push(selector.use(node.args[index]));
  });
  const early = outputs.reduce((mask, { earlyClobber }, index) => mask | (+earlyClobber << index), 0);
  const apart = outputs.filter(({ earlyClobber }, index) => earlyClobber && ties[index] < 0).length;
  const needed = Math.max(uses.length + apart, outputs.length);

  const declared = setOf(node.data.clobbers) & ALL;
  if (needed > sizeOf(ALL & ~declared)) throw new Refusal(tooManyOperands(node.span, needed, sizeOf(ALL & ~declared)));
  const calls = CALL.test(template);
  const suspected = declared | namedRegisters(template) | (calls ? CALLER_SAVED : 0);
  const clobbers = needed <= sizeOf(ALL & ~suspected) ? suspected : declared;
  if (calls || TOUCHES_LINK.test(template) || setOf(node.data.clobbers) & ~ALL)
    selector.code.outgoingWords = Math.max(selector.code.outgoingWords, 1);
  selector.perform(node, 'asm', selector.results(node), uses, undefined, constrain({ clobbers, ties, early }));
}

function immediateText(value: Value): string {
  if (value.op === 'constant' || value.op === 'symbol' || value.op === 'linkValue') return `${value.data}`;
  throw new Error('an immediate operand of asm is not a constant');
}

/** `serial` is what `%=` stands for. The escapes have been checked. */
export function assemblyText({ args, data }: NodeOf<'asm'>, { defs, uses }: Step, serial: number): string {
  let next = 0;
  const inputs = data.inputs.map((input, index) =>
    input === 'immediate' ? immediateText(args[index]) : registerNames[uses[next++]],
  );
  const operands = [...defs.map((register) => registerNames[register]), ...inputs];
  return data.template.replace(/%(\d+|[%=])/g, (_, name: string) =>
    name === '%' ? '%' : name === '=' ? `${serial}` : operands[Number(name)],
  );
}
