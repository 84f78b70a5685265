// What the actions share.

import type { Token } from '../../preprocess/token';
import type { ArithmeticOperator, Name } from '../ast';

export const same = <T>(value: T): T => value;

export const nameOf = (token: Token): Name => ({ text: token.text, span: token });

/** A word without the underscores of its GNU spelling. The grammar has made sure that it is one of `Word`. */
export const plainWord = <Word extends string>({ text }: Token): Word =>
  (text.startsWith('__') ? text.replace(/^__|__$/g, '') : text) as Word;

/** The `+` of `+=`, and nothing for `=`. */
export const operatorOf = ({ text }: Token): ArithmeticOperator | undefined =>
  text === '=' ? undefined : (text.slice(0, -1) as ArithmeticOperator);
