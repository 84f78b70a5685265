// Small pieces of text that the views share.

import { printInstruction } from '../../isa/print';
import { relativeTarget } from '../../isa/forms';
import type { Point } from '../flow';
import { addressText, type TileCode } from '../program';

/** Lines up rows of cells. The first `numbers` columns are set to the right. */
export function columns(rows: readonly (readonly string[])[], numbers = 0): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  const pad = (cell: string, index: number): string => cell[index < numbers ? 'padStart' : 'padEnd'](widths[index]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export const percentage = (part: number, whole: number): string => `${((100 * part) / (whole || 1)).toFixed(1)}%`;

/** With the address or the name of a branch's target in place of its offset. */
export function instructionText(tile: TileCode, { instruction, address }: Point): string {
  const text = printInstruction(instruction);
  const target = relativeTarget(instruction, address);
  if (target === undefined) return text;
  return text.replace(/-?\d+$/, () => (tile.startsFunction(target) ? tile.nameAt(target) : addressText(target)));
}
