import { describe, expect, test } from 'vitest';
import { decodeSource } from '../../src/source/decode';
import { error } from '../../src/source/diagnostic';
import { plainDiagnostic, renderDiagnostic } from '../../src/source/render';
import { sourceFile } from '../../src/source/span';
import { parseText } from '../support/syntax';

describe('decoding', () => {
  const text = 'a\n"é"\n';
  const utf16 = Buffer.from(text, 'utf16le');
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['a byte-order mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 without a mark', utf16],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
    ['Ctrl-Z', Buffer.from(`${text}\x1a`)],
  ])('%s', (_, bytes) => expect(decodeSource(bytes, 'a.xc')).toBe('a\n"\xc3\xa9"\n'));

  test('other bytes stay as they are', () => {
    expect(decodeSource(Uint8Array.of(0x93, 0xe9, 0x81), 'a.xc')).toBe('\x93\xe9\x81');
  });

  test('a binary file is refused', () => {
    expect(() => decodeSource(Buffer.from('\x7fELF\x01\0\0\0x'), 'a.xc')).toThrow("'a.xc' is a binary file");
  });
});

describe('rendering', () => {
  const file = sourceFile('main.xc', '\t"\xc3\xa9\xe9" + total;\n');
  const diagnostic = error('some-code', { file, start: 9, end: 14 }, 'wrong', {
    notes: [{ message: 'there', at: { path: 'other.xc', line: 2 } }, { message: 'nowhere' }],
    help: 'mend it',
  });

  test('counts characters, and lines the caret up after tabs and wide encodings', () => {
    expect(renderDiagnostic(diagnostic, { program: 'xcc', textOf: () => 'one\ntwo\n' }).split('\n')).toEqual([
      'main.xc:1:9: error: wrong [some-code]',
      '    1 |         "éé" + total;',
      '      |                ^~~~~',
      'other.xc:2: note: there',
      '    2 | two',
      'note: nowhere',
      'help: mend it',
      '',
    ]);
  });

  test('as data', () => {
    expect(plainDiagnostic(diagnostic)).toMatchObject({
      ...{ severity: 'error', code: 'some-code', file: 'main.xc', line: 1, column: 9, endColumn: 14 },
      notes: [{ message: 'there', file: 'other.xc', line: 2 }, { message: 'nowhere' }],
    });
  });

  test('colours only when asked, and passes on no control character', () => {
    const at = { file: sourceFile('a.xc', '\x1b[2J'), start: 0, end: 1 };
    expect(renderDiagnostic(error('a', at, '\x1b[2J'), { program: 'xcc' })).not.toContain('\x1b');
    expect(
      renderDiagnostic(error('a', at, 'b'), { program: 'xcc', style: (name, text) => `<${name}>${text}` }),
    ).toContain('<red>error:');
  });

  test('cuts a long line around the caret', () => {
    const at = { file: sourceFile('a.xc', `${'a'.repeat(5000)}X${'b'.repeat(5000)}`), start: 5000, end: 5001 };
    const [heading, line, caret] = renderDiagnostic(error('a', at, 'b'), { program: 'xcc' }).split('\n');
    expect(heading).toMatch(/^a.xc:1:5001:/);
    expect(line.length).toBeLessThan(200);
    expect(caret.indexOf('^')).toBe(line.indexOf('X'));
  });

  test('traces includes and macros', () => {
    const headers = { 'a.h': '\n#include "b.h"', 'b.h': '#define IN ]\n#define OUT IN\nint x = OUT;' };
    const [first] = parseText('#include "a.h"', headers).diagnostics;
    expect(
      renderDiagnostic(first, { program: 'xcc' })
        .split('\n')
        .filter((line) => /^\S/.test(line)),
    ).toEqual([
      'In file included from main.xc:1:',
      'In file included from a.h:2:',
      "b.h:3:9: error: expected an initialiser before ']' [syntax]",
      "b.h:2:13: note: in the expansion of macro 'OUT'",
      "b.h:1:12: note: in the expansion of macro 'IN'",
    ]);
  });
});
