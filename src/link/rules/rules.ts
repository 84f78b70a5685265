// The rules that can be checked only once all files are known.

import type { Report } from '../../source/diagnostic';
import type { Program } from '../program';
import { checkAssertions } from './assertions';

export function checkRules(program: Program, report: Report): void {
  checkAssertions(program, report);
}
