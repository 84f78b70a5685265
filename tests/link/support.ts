// Small assembly programs, and ways to look at what they link to.

import { expect } from 'vitest';
import { decode } from '../../src/isa/decode';
import { relativeTarget } from '../../src/isa/forms';
import { Image } from '../../src/object/image';
import { readXe } from '../../src/object/xe';
import { buildAssembly, linkAssembly } from '../support/assembly';

export const block = (name, body) =>
  `.cc_top ${name}.block, ${name}\n${name}:\n${body}\n.size ${name}, . - ${name}\n.cc_bottom ${name}.block\n`;
export const func = (name, body = 'retsp 0') => `.text\n.globl ${name}\n.type ${name}, @function\n${block(name, body)}`;
export const datum = (section, name, body = '.word 0') =>
  `.section ${section}\n.globl ${name}\n.align 4\n${block(name, body)}`;

export function inspect(bytes) {
  const image = new Image(bytes, 'a.xe');
  const memory = new DataView(new ArrayBuffer(0x20004));
  for (const segment of image.segments) new Uint8Array(memory.buffer).set(segment.bytes, segment.address);
  const address = (name) => image.symbol(name)?.value;
  const at = (where) => {
    const instruction = decode(memory.getUint16(where, true), memory.getUint16(where + 2, true));
    return {
      ...instruction,
      name: instruction.form.name,
      size: instruction.form.size,
      address: where,
      target: relativeTarget(instruction, where),
    };
  };
  const code = (name) => {
    const [{ value, size }, list] = [image.symbol(name), []];
    for (let where = value; where < value + size; where += list.at(-1).size) list.push(at(where));
    return list;
  };
  const words = (name, count = 1) =>
    Array.from({ length: count }, (_, index) => memory.getInt32(address(name) + 4 * index, true));
  return { image, address, at, code, words };
}

export const imagesOf = (sources, options = {}) =>
  readXe(buildAssembly(sources, options), 'a.xe')
    .filter(({ kind }) => kind === 'elf')
    .map(({ bytes }) => inspect(bytes));
export const linked = (sources, options = {}) => imagesOf(sources, options).at(-1);

/** The first error with its notes and help, one to a line. */
export function refusal(sources, options = {}) {
  const { xe, diagnostics } = linkAssembly(sources, options);
  expect(xe).toBeUndefined();
  const [{ notes = [], help }] = diagnostics;
  return [diagnostics[0], ...notes]
    .map(({ at, message }) => `${at?.path}:${at?.line}: ${message}`)
    .concat(help ?? [])
    .join('\n');
}
