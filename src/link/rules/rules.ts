// The rules that can be checked only once all files are known.

import { judge, reportingOnce } from '../../check/judge';
import { isDefined, type ObjectFile, type ObjectSymbol, type Operand } from '../../object/model';
import type { Report } from '../../source/diagnostic';
import type { Program } from '../program';
import { checkAssertions } from './assertions';
import { readSummary } from './summary';

export function checkRules(program: Program, report: Report): void {
  checkAssertions(program, report);
  judge(readSummary(program.facts), reportingOnce(report));
}

/** The safety checks alone, on objects that are not being linked, in which a name stands for its symbol. */
export function checkUnlinked(files: readonly ObjectFile[], report: Report): void {
  const globals = new Map<string, ObjectSymbol>();
  const resolve = (operand: Operand): Operand => {
    if (typeof operand !== 'object' || (operand.binding === 'local' && isDefined(operand))) return operand;
    if (!globals.has(operand.name)) globals.set(operand.name, operand);
    return globals.get(operand.name)!;
  };
  const facts = files.flatMap(({ facts }) => facts.map((fact) => ({ ...fact, operands: fact.operands.map(resolve) })));
  judge(readSummary(facts), reportingOnce(report));
}
