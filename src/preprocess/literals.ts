// The values of number, character and string tokens, for `#if` and for the parser.

import { toSourceText } from '../source/decode';
import type { Report } from '../source/diagnostic';
import * as messages from './messages';
import type { Token } from './token';

export interface IntegerValue {
  readonly value: bigint;
  readonly decimal: boolean;
  readonly unsigned: boolean;
  readonly longs: 0 | 1 | 2;
}

export interface FloatValue {
  readonly value: number;
  readonly suffix: '' | 'f' | 'l';
}

const SHORT_DECIMAL = /^(?:0|[1-9]\d{0,8})$/;
const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i;
const DECIMAL_FLOAT = /^((?:\d+\.\d*|\.\d+)(?:e[+-]?\d+)?|\d+e[+-]?\d+)([fl]?)$/;
const HEXADECIMAL_FLOAT = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)p([+-]?\d+)([fl]?)$/;
const LONGEST_NUMBER = 2000;

export function isFloating({ text }: Token): boolean {
  return /^0x.*[.p]|^(?!0[xb])\d*[.e]/i.test(text);
}

export function integerValue(token: Token, report: Report): IntegerValue {
  if (SHORT_DECIMAL.test(token.text)) return { value: BigInt(+token.text), decimal: true, unsigned: false, longs: 0 };
  const match = token.text.length <= LONGEST_NUMBER ? INTEGER.exec(token.text) : null;
  if (!match) {
    report(messages.badNumber(token));
    return { value: 0n, decimal: true, unsigned: false, longs: 0 };
  }
  const digits = match[1];
  const suffix = match[2].toLowerCase();
  const decimal = digits[0] !== '0' || digits.length === 1;
  const value = BigInt(decimal || digits[1] > '9' ? digits : `0o${digits}`);
  if (digits.length > 16 && value >> 64n) report(messages.hugeInteger(token));
  const longs = suffix.includes('ll') ? 2 : suffix.includes('l') ? 1 : 0;
  return { value, decimal, unsigned: suffix.includes('u'), longs };
}

/** The value nearest to a fraction, ties to even, that has `precision` bits and no bit below 2 ** `lowestBit`. */
function rounded(numerator: bigint, denominator: bigint, precision: number, lowestBit: number): number {
  const scaled = (bit: number): [bigint, bigint] =>
    bit < 0 ? [numerator << BigInt(-bit), denominator] : [numerator, denominator << BigInt(bit)];
  let bit = Math.max(numerator.toString(2).length - denominator.toString(2).length - precision, lowestBit);
  if ((scaled(bit)[0] / scaled(bit)[1]) >> BigInt(precision)) bit++;
  const [top, bottom] = scaled(bit);
  const [whole, twiceRest] = [top / bottom, (top % bottom) * 2n];
  const up = twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n);
  return Number(up ? whole + 1n : whole) * 2 ** bit;
}

/** Rounds once, from the exact value, since rounding to `double` and then to `float` can be a bit off. */
export function floatValue(token: Token, report: Report): FloatValue {
  const text = token.text.length <= LONGEST_NUMBER ? token.text.toLowerCase() : '';
  const decimal = DECIMAL_FLOAT.exec(text);
  const hexadecimal = HEXADECIMAL_FLOAT.exec(text);
  const suffix = (decimal?.[2] ?? hexadecimal?.[4] ?? '') as FloatValue['suffix'];
  const scale = (digits: bigint, base: bigint, exponent: number): FloatValue => {
    const power = base ** BigInt(Math.min(Math.abs(exponent), 5 * LONGEST_NUMBER));
    const [numerator, denominator] = exponent < 0 ? [digits, power] : [digits * power, 1n];
    if (!digits) return { value: 0, suffix };
    if (suffix === 'f') return { value: Math.fround(rounded(numerator, denominator, 24, -149)), suffix };
    return { value: rounded(numerator, denominator, 53, -1074), suffix };
  };
  if (hexadecimal) {
    const [, whole, fraction, exponent] = hexadecimal;
    return scale(BigInt(`0x${whole}${fraction}`), 2n, Number(exponent) - 4 * fraction.length);
  }
  if (decimal) {
    const [mantissa, exponent = '0'] = decimal[1].split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return scale(BigInt(whole + fraction), 10n, Number(exponent) - fraction.length);
  }
  report(messages.badNumber(token));
  return { value: 0, suffix };
}

const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]+)|(u[\da-fA-F]{4}|U00(?:0[\da-fA-F]|10)[\da-fA-F]{4})|(.))/g;
const NAMED_ESCAPES: Readonly<Record<string, string>> = {
  ...{ n: '\n', t: '\t', v: '\v', b: '\b', r: '\r', f: '\f', a: '\x07', e: '\x1b' },
  ...{ '\\': '\\', '?': '?', "'": "'", '"': '"' },
};

/** The bytes between the quotes of a string or character token. */
export function literalBytes(token: Token, report: Report): string {
  const decode = (escape: string, octal?: string, hexadecimal?: string, universal?: string, letter = ''): string => {
    if (universal) return toSourceText(String.fromCodePoint(parseInt(universal.slice(1), 16)));
    if (letter) {
      if (!(letter in NAMED_ESCAPES)) report(messages.unknownEscape(token, escape));
      return NAMED_ESCAPES[letter] ?? letter;
    }
    const value = octal ? parseInt(octal, 8) : parseInt(hexadecimal ?? '', 16);
    if (value > 255) report(messages.hugeEscape(token, escape));
    return String.fromCharCode(octal ? value & 255 : parseInt(escape.slice(-2).replace('x', ''), 16));
  };
  return token.text.slice(1, -1).replace(ESCAPE, decode);
}

/** `char` is unsigned, and of several characters the first counts. */
export function characterValue(token: Token, report: Report): number {
  const bytes = literalBytes(token, report);
  if (bytes.length !== 1) report(bytes ? messages.severalCharacters(token) : messages.emptyCharacter(token));
  return bytes ? bytes.charCodeAt(0) : 0;
}
