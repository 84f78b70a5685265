// Names the characters that word processors and web pages put into code.

import { displayText } from './decode';
import { error, type Diagnostic } from './diagnostic';
import type { Span } from './span';

const LOOKALIKES: Readonly<Record<string, readonly [name: string, meant: string]>> = {
  '\u00a0': ['no-break space', 'an ordinary space'],
  '\u2009': ['thin space', 'an ordinary space'],
  '\u202f': ['narrow no-break space', 'an ordinary space'],
  '\u3000': ['ideographic space', 'an ordinary space'],
  '\u200b': ['zero-width space', 'nothing'],
  '\ufeff': ['byte-order mark', 'nothing'],
  '\u00ad': ['soft hyphen', 'nothing'],
  '\u2018': ['left curly single quote', "a straight quote (')"],
  '\u2019': ['right curly single quote', "a straight quote (')"],
  '\u201c': ['left curly double quote', 'a straight quote (")'],
  '\u201d': ['right curly double quote', 'a straight quote (")'],
  '\u2013': ['en dash', "'-'"],
  '\u2014': ['em dash', "'-'"],
  '\u2212': ['minus sign', "'-'"],
  '\u00d7': ['multiplication sign', "'*'"],
  '\u2026': ['ellipsis', "'...'"],
  '\u037e': ['Greek question mark', "';'"],
  '\uff1b': ['full-width semicolon', "';'"],
};

/** The error for a character, given as its bytes, that has no meaning in code. */
export function strayCharacter(at: Span, bytes: string): Diagnostic {
  const character = displayText(bytes);
  const point = character.codePointAt(0) ?? 0;
  const number = `U+${point.toString(16).toUpperCase().padStart(4, '0')}`;
  if (character in LOOKALIKES) {
    const [name, meant] = LOOKALIKES[character];
    return error('stray-character', at, `stray ${name} (${number}) in code`, { help: `replace it with ${meant}` });
  }
  const shown = /\p{C}/u.test(character) ? `character ${number}` : `'${character}'${point > 127 ? ` (${number})` : ''}`;
  return error('stray-character', at, `stray ${shown} in code`);
}
