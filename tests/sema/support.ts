// Runs the front end and `sema` on text.

import { expect, test } from 'vitest';
import { analyse } from '../../src/sema/analyse';
import { parseText } from '../support/syntax';

/** Stands in for <xs1.h> and <platform.h>, which take longer to read than a test takes to run. */
const prelude = `
#define A 0x10200
#define B 0x10000
#define P4 0x40000
#define P8 0x80000
#define CLOCK 0x106
extern tileref tile[2];
void timerafter(unsigned); void pinseq(unsigned); void pinsneq(unsigned); void pinseq_at(unsigned, unsigned);
#line 1
`;

export function analysed(text, options = {}, bare = false) {
  const parsed = parseText(bare ? text : prelude + text);
  expect(parsed.diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message)).toEqual([]);
  const diagnostics = [];
  const unit = analyse(parsed.unit, (diagnostic) => diagnostics.push(diagnostic), options);
  return { unit, diagnostics, errors: diagnostics.filter(({ severity }) => severity === 'error') };
}

/** In `«wrong¦right»`, takes one side. */
export const side = (text, index) => text.replace(/«([^»]*)»/g, (_, both) => both.split('¦')[index]);

/**
 * Each row is a rule, a code, and a program with `«wrong¦right»` parts. The wrong program must get exactly one
 * error, with that code, and its near miss none.
 */
export function rules(rows) {
  test.each(rows)('%s', (_rule, code, text) => {
    // A rule that the driver can relax is reported as a warning.
    const said = (index) =>
      analysed(side(text, index)).diagnostics.filter((one) => one.severity === 'error' || one.code === code);
    expect(said(0).map((error) => error.code)).toEqual([code]);
    expect(said(1).map(({ message }) => message)).toEqual([]);
  });
}
