// Writes tokens back as text, each on its own source line: for `-E`, and for the assembler.

import { toSourceText } from '../source/decode';
import { locate } from '../source/lines';
import type { LineMark, SourceFile } from '../source/span';
import { tokensOf } from './lexer';
import { quoted, type Token } from './token';

/** More blank lines than this are left out, and a mark gives the line instead. */
const LONGEST_GAP = 8;

/** Whether two tokens that macro replacement brought together would read as something else without a space. */
function wouldJoin(left: Token, right: Token): boolean {
  if (!left.expansion && !right.expansion && left.end === right.start) return false;
  if (left.text === '.' && right.text === '.') return true;
  return tokensOf(left.text + right.text, true).at(0)?.text !== left.text;
}

function layOut(tokens: readonly Token[], mark: (mark: LineMark) => string): string {
  let text = '';
  let [path, line] = ['', 0];
  let previous: Token | undefined;
  for (const token of tokens) {
    if (token.kind === 'end') break;
    if (token.gap === 'line' || !previous || previous.kind === 'pragma') {
      const place = locate(token);
      const ahead = place.line - line;
      if (place.path === path && ahead > 0 && ahead <= LONGEST_GAP) text += '\n'.repeat(ahead);
      else {
        if (text) text += '\n';
        text += mark({ offset: text.length, line: place.line, path: place.path });
      }
      ({ path, line } = place);
      if (token.kind !== 'pragma') text += ' '.repeat(Math.min(place.column - 1, 200));
    } else if (token.gap === 'space' || wouldJoin(previous, token)) {
      const asWritten = !token.expansion && !previous.expansion && token.file === previous.file;
      const between = asWritten ? token.file.text.slice(previous.end, token.start) : '';
      text += /^[ \t]+$/.test(between) ? between : ' ';
    }
    text += token.text;
    previous = token;
  }
  return text && `${text}\n`;
}

/** Source text, with `# line "file"` marks if they are wanted. */
export function printTokens(tokens: readonly Token[], marks: boolean): string {
  return layOut(tokens, ({ line, path }) => (marks ? `# ${line} ${quoted(toSourceText(path))}\n` : ''));
}

/** The same text as a file, whose positions are those of the lines that it came from. */
export function tokensAsFile(path: string, tokens: readonly Token[]): SourceFile {
  const lineMarks: LineMark[] = [];
  const text = layOut(tokens, (mark) => {
    lineMarks.push(mark);
    return '';
  });
  return { path, text, system: false, lineMarks };
}
