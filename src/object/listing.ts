// Disassembly, for xobjdump. A linked image shows addresses, with the symbols that they lead to. An object shows the
// operands of its relocations as they were written.

import { decodeAt } from '../isa/decode';
import { type Instruction, relativeTarget } from '../isa/forms';
import { fillSyntax, isImmediate, printInstruction } from '../isa/print';
import { registerNames } from '../isa/registers';
import { displayText } from '../source/decode';
import type { Place } from '../source/span';
import { type ElfSymbol, SHF_ALLOC, SHF_EXECINSTR } from './elf';
import type { Image } from './image';
import type { ObjectFile, ObjectSymbol, Relocation, Section } from './model';
import { lineAt } from './object-lines';
import { lastAtOrBefore } from './search';

/** The text of a source line, if its file can be found. Without this function no source is shown. */
export type SourceLines = (path: string, line: number) => string | undefined;

interface Label {
  readonly name: string;
  readonly value: number;
  readonly type: string;
}

/** A section of code, whether linked or not. */
interface Code {
  readonly name: string;
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly labels: readonly Label[];
  readonly describe: (instruction: Instruction, address: number) => string;
  readonly placeAt: (address: number) => Place | undefined;
}

const COMMENT_COLUMN = 30;
const MAX_FORMULA_DEPTH = 3;

export const hex = (value: number, digits = 8): string => (value >>> 0).toString(16).padStart(digits, '0');

function listCode(
  { name, address: base, bytes, labels, describe, placeAt }: Code,
  sourceLines: SourceLines | undefined,
): string[] {
  const lines = ['', `Disassembly of section ${displayText(name)}:`];
  const ordered = labels.filter(({ value }) => value >= base).sort((a, b) => a.value - b.value);
  let [next, isData, shown] = [0, false, ''];
  for (let offset = 0; offset < bytes.length;) {
    const address = base + offset;
    for (; ordered[next]?.value <= address; next++) {
      const label = ordered[next];
      if (label.name.startsWith('.L')) lines.push(`${displayText(label.name)}:`);
      else lines.push('', `${hex(label.value)} <${displayText(label.name)}>:`);
      isData = label.type === 'object';
    }
    const place = sourceLines && !isData ? placeAt(address) : undefined;
    if (place?.line && shown !== (shown = `${place.path}:${place.line}`))
      lines.push(`// ${shown}: ${sourceLines!(place.path, place.line)?.trim() ?? ''}`.replace(/: $/, ''));

    const limit = Math.min(bytes.length, (ordered[next]?.value ?? Infinity) - base);
    const instruction = isData || address & 1 ? undefined : decodeAt(bytes.subarray(0, limit), offset);
    const size =
      instruction?.form.size ?? [isData ? 4 : 2, 2, 1].find((each) => address % each === 0 && offset + each <= limit)!;
    const stored = [...bytes.subarray(offset, offset + size)].map((byte) => hex(byte, 2));
    const text = instruction
      ? describe(instruction, address)
      : `.${['byte', 'short', 'word'][size >> 1]} 0x${stored.toReversed().join('')}`;
    lines.push(`${address.toString(16).padStart(8)}:  ${stored.join(' ').padEnd(12)}  ${text}`);
    offset += size;
  }
  return lines;
}

export function listImage(image: Image, sourceLines?: SourceLines): string[] {
  const { sections } = image.elf;
  const labels = image.symbols
    .filter(({ section }) => sections[section]?.flags & SHF_ALLOC)
    .sort((a, b) => a.value - b.value);
  const bases: Partial<Record<string, ElfSymbol>> = { dp: image.symbol('_dp'), cp: image.symbol('_cp') };
  const showAddress = (address: number): string => {
    const label = labels[lastAtOrBefore(labels, address, ({ value }) => value)];
    const offset = label ? address - label.value : 0;
    const isWithin =
      label && (offset < label.size || !offset || (!label.size && sections[label.section].flags & SHF_EXECINSTR));
    return `0x${address.toString(16)}${isWithin ? ` <${displayText(label.name)}${offset ? `+${offset}` : ''}>` : ''}`;
  };
  const describe = (instruction: Instruction, address: number): string => {
    const base = bases[/([cd]p)\[U/.exec(instruction.form.syntax)?.[1] ?? ''];
    const target = base ? base.value + 4 * instruction.operands.at(-1)! : relativeTarget(instruction, address);
    const text = printInstruction(instruction);
    return target === undefined ? text : `${text.padEnd(COMMENT_COLUMN)} // ${showAddress(target)}`;
  };
  return sections.flatMap((section, index) => {
    const code = {
      ...section,
      labels: labels.filter((label) => label.section === index),
      describe,
      placeAt: (address: number) => image.placeAt(address),
    };
    return section.flags & SHF_EXECINSTR && section.bytes.length ? listCode(code, sourceLines) : [];
  });
}

function showOperand(operand: ObjectSymbol | number, depth = 0): string {
  if (typeof operand === 'number' || operand.name)
    return typeof operand === 'number' ? `${operand}` : displayText(operand.name);
  if (!operand.formula) return `.(0x${operand.value.toString(16)})`;
  const { operator, operands } = operand.formula;
  if (depth === MAX_FORMULA_DEPTH || operator === '?' || operator === '$D') return '(...)';
  return `(${showOperand(operands[0], depth + 1)} ${operator} ${showOperand(operands[1], depth + 1)})`;
}

function objectCode(section: Section, labels: readonly Label[]): Code {
  const relocations = new Map<number, Relocation>(
    section.pieces.flatMap((piece) => piece.relocations.map((each) => [each.offset, each])),
  );
  const describe = (instruction: Instruction, offset: number): string => {
    const relocation = relocations.get(offset);
    if (!relocation) return printInstruction(instruction);
    const { form, operands } = instruction;
    const { symbol, addend } = relocation;
    const operand = `${showOperand(symbol)}${addend > 0 ? '+' : ''}${addend || ''}`;
    const syntax = form.direction ? form.syntax.replace('-', '') : form.syntax;
    return fillSyntax({ ...form, syntax }, (index) =>
      isImmediate(form, index) ? operand : registerNames[operands[index]],
    );
  };
  return {
    name: section.name,
    address: 0,
    bytes: section.bytes,
    labels,
    describe,
    placeAt: (offset) => lineAt(section, offset),
  };
}

export function listObject({ sections, symbols }: ObjectFile, sourceLines?: SourceLines): string[] {
  return sections
    .filter(({ flags, bytes }) => flags & SHF_EXECINSTR && bytes.length)
    .flatMap((section) =>
      listCode(
        objectCode(
          section,
          symbols.filter(({ name, piece }) => name && piece?.section === section),
        ),
        sourceLines,
      ),
    );
}
