// Chooses instructions for the operations on resources. Most are one instruction with the same operands.

import type { NodeOf } from '../../ir/ir';
import type { MachineOperation } from '../../ir/operations';
import { formFor } from '../../isa/forms';
import { R11 } from '../../isa/registers';
import type { Opcode } from '../../isa/table';
import { constrain } from '../code';
import { NO_REGISTER } from '../registers';
import { numberOf, overwritesFirst } from './arithmetic';
import { selectCondition } from './conditions';
import type { Selector } from './selector';

export const definesR11 = constrain({ clobbers: 1 << R11, fixedDefs: [R11] });
const readsR11 = constrain({ clobbers: 1 << R11, fixedUses: [NO_REGISTER, R11] });

/** The instructions that can hold the last operand as an immediate. */
const immediateOpcodes: Partial<Record<MachineOperation, Opcode>> = {
  getr: 'GETR',
  setc: 'SETCI',
  outct: 'OUTCTI',
  chkct: 'CHKCTI',
  inpw: 'INPW',
  outpw: 'OUTPW',
  getsr: 'GETSR',
  setsr: 'SETSR',
  clrsr: 'CLRSR',
};

export function selectMachine(selector: Selector, node: NodeOf<'machine'>): void {
  const { args } = node;
  const { operation } = node.data;
  const defs = selector.results(node);
  const useAll = (end: number): number[] => args.slice(0, end).map((arg) => selector.use(arg));
  const opcode = operation.toUpperCase() as Opcode;
  const constraints = operation === 'geted' || operation === 'getid' || operation === 'getsr' ? definesR11 : undefined;

  const immediateOpcode = immediateOpcodes[operation];
  const last = immediateOpcode && numberOf(args[args.length - 1]);
  if (last !== undefined && formFor(immediateOpcode!, last))
    return selector.perform(node, immediateOpcode!, defs, useAll(-1), last, constraints);

  switch (operation) {
    case 'inpw':
    case 'outpw':
      selector.emit('SETPSC', [], [selector.use(args[0]), selector.use(args[args.length - 1])]);
      return selector.perform(node, operation === 'inpw' ? 'IN' : 'OUT', defs, useAll(-1));
    case 'inshr':
    case 'outshr':
      return selector.perform(node, opcode, defs, useAll(2).reverse(), undefined, overwritesFirst);
    case 'setv':
    case 'setev':
      return selector.perform(node, opcode, [], [selector.use(args[0]), selector.pass(args[1])], undefined, readsR11);
    case 'eet': {
      const { register, inverted } = selectCondition(selector, args[1]);
      return selector.perform(node, inverted ? 'EEF' : 'EET', [], [register, selector.use(args[0])]);
    }
    default:
      return selector.perform(node, opcode, defs, useAll(args.length), undefined, constraints);
  }
}

export function selectVector(selector: Selector, { args, data }: NodeOf<'vector'>): void {
  const address = selector.compute('LDAPF', [], { kind: 'vector', ...data }, definesR11);
  selector.emit('SETV', [], [selector.use(args[0]), address], undefined, readsR11);
}
