// Checks XC text. A rule's test is one program with a gap, `$`, and what breaks the rule there and what nearly does.

import { expect, test } from 'vitest';
import { check } from '../../src/check/check';
import { analyse } from '../../src/sema/analyse';
import { renderDiagnostic } from '../../src/source/render';
import { parseText } from '../support/syntax';

export const rendered = (diagnostics) => diagnostics.map((one) => renderDiagnostic(one, { program: 'xcc' })).join('');

/** The checkers' diagnostics. The earlier stages must find no error. */
export function checked(text) {
  const { unit: tree, diagnostics: earlier } = parseText(text);
  const unit = tree && analyse(tree, (diagnostic) => earlier.push(diagnostic));
  expect(rendered(earlier.filter(({ severity }) => severity === 'error'))).toBe('');
  const diagnostics = [];
  check(unit, (diagnostic) => diagnostics.push(diagnostic));
  return diagnostics;
}

const listOf = (texts) => [texts ?? []].flat();

/** Each row is `[what it shows, wrong, right]`; either may be a list. `code` may be followed by words of the message. */
export function rule(expected, program, rows) {
  const [code, ...words] = expected.split(' ');
  const filled = (text) => program.replace('$', () => text);
  test.each(rows)(`${code}: %s`, (_, wrong, right) => {
    for (const text of listOf(wrong)) {
      const diagnostics = checked(filled(text));
      expect(
        diagnostics.map((one) => one.code),
        `${text}\n${rendered(diagnostics)}`,
      ).toEqual([code]);
      expect(diagnostics[0].message).toContain(words.join(' '));
    }
    for (const text of listOf(right)) expect(rendered(checked(filled(text))), text).toBe('');
  });
}
