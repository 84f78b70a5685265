// Writes a module's static data and its constructor entries.

import { binary, comment, type Expression, label, quoted, quotedText } from '../../asm/statement';
import type { Constructor, Global, Linkage, Module } from '../../ir/ir';
import type { Output } from './output';

const WORDS_PER_LINE = 8;
const CHARACTERS_PER_LINE = 64;

/** Gives a name that this module defines its binding and its type string. */
export function declare(output: Output, module: Module, name: string, linkage: Linkage): void {
  const typeString = module.declarations.get(name)?.typeString;
  if (typeString) output.directive(linkage === 'internal' ? '.locl' : '.globl', name, quoted(typeString));
  else if (linkage !== 'internal') output.directive('.globl', name);
}

const isText = (bytes: Uint8Array): boolean =>
  bytes.length > 1 && bytes.indexOf(0) === bytes.length - 1 && bytes.every((byte) => byte < 127);

function writeText(output: Output, bytes: Uint8Array): void {
  for (let at = 0; at === 0 || at < bytes.length - 1; at += CHARACTERS_PER_LINE) {
    const end = Math.min(at + CHARACTERS_PER_LINE, bytes.length - 1);
    const text = String.fromCharCode(...bytes.subarray(at, end));
    output.directive(end === bytes.length - 1 ? '.asciiz' : '.ascii', quoted(text));
  }
}

/** Whole words, so that a small object is stored zero-extended as the ABI asks. */
function writeWords(output: Output, { size, bytes, addresses }: Global): void {
  const padded = new Uint8Array(Math.ceil(size / 4) * 4);
  if (bytes) padded.set(bytes.subarray(0, size));
  const view = new DataView(padded.buffer);
  const words = Array.from({ length: padded.length / 4 }, (_, index): Expression => view.getInt32(4 * index, true));
  for (const { offset, symbol } of addresses)
    words[offset / 4] = words[offset / 4] ? binary('+', symbol, words[offset / 4]) : symbol;
  for (let at = 0; at < words.length;) {
    let end = at;
    while (words[end] === 0) end++;
    const isGap = end - at >= WORDS_PER_LINE;
    if (isGap) output.directive('.space', 4 * (end - at));
    else output.directive('.word', ...words.slice(at, (end = at + WORDS_PER_LINE)));
    at = end;
  }
}

export function writeGlobal(output: Output, module: Module, global: Global): void {
  const { name, kind, size, bytes, addresses, linkage, bound } = global;
  output.add(comment());
  // The linker takes a mergeable string to end at its first zero.
  const text = bytes ?? (size === 1 ? new Uint8Array(1) : undefined);
  if (kind === 'string' && text?.indexOf(0) === size - 1) {
    output.enter('.cp.string');
    output.directive('.align', 4);
    output.add(label(name));
    return writeText(output, text);
  }
  const isZero = !addresses.length && (!bytes || bytes.every((byte) => byte === 0));
  output.enter(kind !== 'variable' ? '.cp.rodata' : isZero ? '.dp.bss' : '.dp.data');
  declare(output, module, name, linkage);
  output.declared(name, global.span);
  if (bound !== undefined && linkage === 'external') {
    output.directive('.globl', `${name}.globound`);
    output.directive('.set', `${name}.globound`, bound);
  }
  output.directive('.type', name, '@object');
  output.directive('.size', name, size);
  output.directive('.cc_top', `${name}.data`, name);
  output.directive('.align', 4);
  output.add(label(name));
  if (isZero) output.directive('.space', Math.ceil(size / 4) * 4);
  else if (size > 4 && bytes?.length === size && !addresses.length && isText(bytes)) writeText(output, bytes);
  else writeWords(output, global);
  output.directive('.cc_bottom', `${name}.data`);
}

/** An entry with no tile is kept on every tile that keeps its variable. */
export function writeConstructor(output: Output, { callee, global, tile, resources }: Constructor): void {
  output.add(comment());
  output.enter(tile === undefined ? '.ctors' : `.ctors.tile.${tile}`);
  if (tile === undefined) output.directive('.cc_top', `${callee}.entry`, global);
  output.directive('.align', 4);
  output.directive('.word', callee);
  const place = tile === undefined ? [] : [quoted(`tile[${tile}]`)];
  for (const { id, name } of resources) output.directive('.globalresource', id, quotedText(name), ...place);
  if (tile === undefined) output.directive('.cc_bottom', `${callee}.entry`);
}
