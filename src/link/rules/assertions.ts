// `.assert`: the assertion fails if its symbol is not zero. One whose symbol has no value cannot be tested, and passes.

import { displayText } from '../../source/decode';
import { error, type Report, warning } from '../../source/diagnostic';
import type { Program } from '../program';

export function checkAssertions({ facts, tiles }: Program, report: Report): void {
  for (const { kind, operands, file } of facts) {
    if (kind !== 'assert') continue;
    const [isError, condition, message] = operands;
    const fails = tiles.some(({ values }) => {
      const value = typeof condition === 'object' ? values.of(condition) : { number: condition, unknown: undefined };
      return value.number !== 0 && !value.unknown;
    });
    if (fails) report((isError ? error : warning)('link-assertion', { path: file.path }, displayText(`${message}`)));
  }
}
