// Turns a file's bytes into source text, and source text into something to show. Source text holds one byte to a
// character, so that a string literal reaches the program as it stands in the file, whatever its encoding.

import { error, Refusal, type Location } from './diagnostic';

/** Few enough to be the arguments of one call. Past it, the host's own conversions are worth a test for ASCII. */
const CHUNK = 8192;

const isAscii = (text: string): boolean => !/[\x80-\uffff]/.test(text);

/** The bytes, one to a character. */
export function byteString(bytes: Uint8Array): string {
  const ascii = bytes.length > CHUNK ? new TextDecoder().decode(bytes) : '';
  if (ascii.length === bytes.length && isAscii(ascii)) return ascii;
  let text = '';
  for (let at = 0; at < bytes.length; at += CHUNK)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + CHUNK)) as string;
  return text;
}

/** The UTF-8 bytes of some text, one to a character. */
export function toSourceText(text: string): string {
  return isAscii(text) ? text : byteString(new TextEncoder().encode(text));
}

export function sourceBytes(text: string): Uint8Array {
  if (text.length > CHUNK && isAscii(text)) return new TextEncoder().encode(text);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

/** Without a byte-order mark, UTF-16 shows by the zero half of its first two characters. */
function utf16Order([a, b, c, d]: Uint8Array): 'le' | 'be' | undefined {
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return 'le';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return 'be';
  return undefined;
}

/** Drops a byte-order mark and a final Ctrl-Z, turns UTF-16 into UTF-8 and every line end into `\n`. Refuses binary. */
export function decodeSource(bytes: Uint8Array, path: string, at?: Location): string {
  const order = utf16Order(bytes);
  let text = order ? toSourceText(new TextDecoder(`utf-16${order}`).decode(bytes)) : byteString(bytes);
  if (text.startsWith('\xef\xbb\xbf')) text = text.slice(3);
  if (text.includes('\r')) text = text.replace(/\r\n?/g, '\n');
  let end = text.length;
  while (end > 0 && '\x1a\0\n'.includes(text[end - 1])) end--;
  if (end < text.length) text = text.slice(0, text[end] === '\n' ? end + 1 : end);
  if (text.includes('\0')) throw new Refusal(error('unreadable-file', at, `'${path}' is a binary file, not text`));
  return text;
}

const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const CHARACTER = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Reads source text as UTF-8 where it is that, and as Windows-1252 elsewhere. */
export function displayText(text: string): string {
  return text.replace(CHARACTER, (bytes) =>
    bytes.length > 1
      ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(sourceBytes(bytes))
      : (WINDOWS_1252[bytes.charCodeAt(0) - 0x80] ?? bytes),
  );
}

/** How many bytes make the character at an offset. */
export function characterLength(text: string, offset: number): number {
  return text.charCodeAt(offset) < 0x80 ? 1 : (text.slice(offset, offset + 4).match(CHARACTER)?.[0].length ?? 1);
}
