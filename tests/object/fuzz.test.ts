// Seeded mutations of good files. Whatever they become, the tools give a result or a diagnostic, never an exception.

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assembleText } from '../../src/asm/assemble';
import { printMap } from '../../src/link/map';
import { printReport } from '../../src/link/report';
import { dump, splitXe } from '../../src/object/dump';
import { Image } from '../../src/object/image';
import { writeObject } from '../../src/object/write-object';
import { Refusal } from '../../src/source/diagnostic';
import { sourceFile } from '../../src/source/span';
import { linkAssembly } from '../support/assembly';

const RUNS = Number(process.env.FUZZ_RUNS ?? 120);
const read = (path) => new Uint8Array(readFileSync(new URL(path, import.meta.url)));
const [object, archive, xe] = ['o', 'a', 'xe'].map((suffix) => read(`fixtures/version1.${suffix}`));
const everything = { disassemble: true, syms: true, sectionHeaders: true, size: true, sourceLines: () => '' };

function random(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

function mutateBytes(bytes, below) {
  if (below(20) === 0) return bytes.subarray(0, below(bytes.length));
  const copy = bytes.slice();
  for (let count = 1 + below(3); count > 0; count--) {
    const at = below(copy.length);
    copy[at] = [below(256), below(16), copy[at] + 1, copy[at] - 1, 0, 255][below(6)];
  }
  return copy;
}

const tokensOf = (path) =>
  Buffer.from(read(path))
    .toString('latin1')
    .replace(/\/\/.*/g, '')
    .match(/"[^"\n]*"|[\w.$@]+|\n|\S/g);
const tokens = tokensOf('fixtures/main.s');
const extras =
  `- * / ( ) ? $: $D $A . 0 -1 65536 0x7fffffff 0xffffffff .weak .comm .set .size .assert .parbranch .fact .pushsection
  .popsection .text .ctors .init .dp.bss .debug_line .debug_info .uleb128 .byte .jmptable32 .max_reduce .xtabranch main.maxthreads
  main.tile.0 _start _dp extsp ldap bla BRFU_u6 "aM" "ax" @nobits`.split(/\s+/);
const vocabulary = [...tokens, ...tokensOf('../../runtime/start.S').slice(0, 200), ...extras, ...extras, ...extras];

function mutateText(below) {
  const copy = [...tokens];
  for (let count = 1 + below(2); count > 0; count--) {
    const at = below(copy.length);
    const isName = (token) => /^[\w.]/.test(token);
    const similar = vocabulary.filter((token) => isName(token) === isName(copy[at]));
    const line = copy.slice(copy.lastIndexOf('\n', at), copy.indexOf('\n', at + 1));
    if (below(4) === 0) copy.splice(copy.indexOf('\n', below(copy.length)), 0, ...line);
    else copy.splice(at, below(5) ? 1 : 0, ...(below(8) ? [similar[below(similar.length)]] : []));
  }
  return copy.join(' ');
}

function linkAll(inputs) {
  const { tiles, diagnostics } = linkAssembly(inputs);
  expect(tiles ? printReport(tiles) + printMap(tiles) : diagnostics.map(({ message }) => message).join()).not.toBe('');
}

function readImage(bytes) {
  dump(bytes, 'f', everything);
  const image = new Image(bytes, 'f');
  return [image.functionAt(image.entry), image.trapAt(image.entry), image.xtaMarks()];
}

function assembleAndLink(text) {
  const errors = [];
  const file = assembleText(sourceFile('f.s', text), (each) => errors.push(each));
  expect(file === undefined).toBe(errors.length > 0);
  if (file) expect(() => linkAll([writeObject(file), archive])).not.toThrow();
}

const image = splitXe(xe, 'f').get('image_n0c0.elf');

test.each([
  ['objects that are linked', (below) => linkAll([mutateBytes(object, below), archive])],
  ['objects that are dumped', (below) => dump(mutateBytes(object, below), 'f', everything)],
  ['archives', (below) => linkAll([object, mutateBytes(archive, below)])],
  ['executables', (below) => dump(mutateBytes(xe, below), 'f', everything)],
  ['images', (below) => readImage(mutateBytes(image, below))],
  ['assembly text', (below) => assembleAndLink(mutateText(below))],
])('survives mutated %s', { timeout: 100 * RUNS + 20000 }, (_, attempt) => {
  const failures = new Map();
  for (let seed = 0; seed < RUNS; seed++) {
    try {
      attempt(random(seed));
    } catch (failure) {
      if (!(failure instanceof Refusal)) failures.set(failure.stack.split('\n').slice(0, 3).join('\n'), seed);
    }
  }
  expect([...failures]).toEqual([]);
});
