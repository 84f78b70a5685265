// The rules that can be checked only once all files are known.

import { judge, reportingOnce } from '../../check/judge';
import type { Report } from '../../source/diagnostic';
import type { Program } from '../program';
import { checkAssertions } from './assertions';
import { readSummary } from './summary';

export function checkRules(program: Program, report: Report): void {
  checkAssertions(program, report);
  judge(readSummary(program.facts), reportingOnce(report));
}
