// Reads the words of a quoted option, such as the argument of `--vcd-tracing`.

import { Refusal } from '../source/diagnostic';
import * as messages from './messages';

export class Words {
  private readonly words: string[];

  /** Quotes keep the spaces of a path. */
  constructor(
    readonly option: string,
    text: string,
  ) {
    this.words = Array.from(text.matchAll(/"([^"]*)"|'([^']*)'|\S+/g), (match) => match[1] ?? match[2] ?? match[0]);
  }

  peek(ahead = 0): string | undefined {
    return this.words.at(ahead);
  }

  next(expected: string): string {
    const word = this.words.shift();
    if (word === undefined) throw new Refusal(messages.missingWord(this.option, expected));
    return word;
  }

  number(expected: string): number {
    const word = this.next(expected);
    if (!/^\d+$/.test(word)) throw this.unexpected(word, expected);
    return Number(word);
  }

  unexpected(word: string, expected: string): Refusal {
    return new Refusal(messages.wrongWord(this.option, word, expected));
  }
}
