// Draws a timing diagram as SVG. A single pin is a line; a wider port is a band with its value in it; a pin that
// floats is a dashed line at half height. Changes too close together to tell apart become one shaded block.

import type { Time } from '../../machine/time';
import type { Levels } from '../levels';
import { formatTime } from '../times';

export interface Row {
  readonly name: string;
  readonly detail: string | undefined;
  readonly width: number;
  /** The pins float until the first. */
  readonly changes: readonly { readonly time: Time; readonly levels: Levels }[];
}

export interface Window {
  readonly from: Time;
  readonly to: Time;
}

/** A stretch of a row, in pixels. A busy one has no levels. */
interface Stretch {
  readonly left: number;
  right: number;
  levels: Levels | undefined;
}

const PLOT_WIDTH = 960;
const MARGIN = 16;
const ROW_PITCH = 44;
const ROW_HEIGHT = 22;
const AXIS_HEIGHT = 28;
/** Of the 13-pixel monospaced font. */
const CHARACTER_WIDTH = 7.9;
const NARROWEST = 1.5;
const BEVEL = 3;
const TICK_SPACING = 90;

const STYLE = `
text { font: 13px ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace; fill: #1f2933 }
.detail, .time { font-size: 10px; fill: #6b7785 }
.value { font-size: 11px }
.value, .time { text-anchor: middle }
.grid { stroke: #e4e8ec }
.line, .band, .busy, .clash { stroke: #1565c0; stroke-width: 1.4; stroke-linejoin: round }
.line { fill: none }
.high { fill: #1565c0; opacity: 0.1 }
.band { fill: #e8f0f9 }
.busy { fill: #8db4e0 }
.clash { fill: #fbdcdc; stroke: #c62828 }
.after { fill: #fff; opacity: 0.6 }
.floating { stroke: #9aa5b1; stroke-width: 1.4; stroke-dasharray: 3 3 }
`;

function escape(text: string): string {
  return text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[^ -\ufffd]/g, '?');
}

function round(value: number): number {
  return Math.round(value * 10) / 10;
}

function text(style: string, x: number, y: number, content: string): string {
  return `<text${style && ` class="${style}"`} x="${round(x)}" y="${y}">${escape(content)}</text>`;
}

function stretches({ changes, width }: Row, { from, to }: Window, xOf: (time: Time) => number): Stretch[] {
  const all = [{ time: -Infinity, levels: 'z'.repeat(width) }, ...changes];
  const result: Stretch[] = [];
  let lastWasNarrow = false;
  for (const [index, { time, levels }] of all.entries()) {
    const [start, end] = [Math.max(time, from), Math.min(all.at(index + 1)?.time ?? to, to)];
    if (end <= start) continue;
    const [left, right] = [xOf(start), xOf(end)];
    const narrow = right - left < NARROWEST;
    if (narrow && lastWasNarrow) Object.assign(result[result.length - 1], { right, levels: undefined });
    else result.push({ left, right, levels });
    lastWasNarrow = narrow;
  }
  return result;
}

/** Hexadecimal, where a digit with a pin that floats or clashes is z or x. */
function valueText(levels: Levels): string {
  const digits = (levels.match(/.{4}/g) ?? []).map((bits) => /[xz]/.exec(bits)?.[0] ?? parseInt(bits, 2).toString(16));
  return digits.join('');
}

function band({ left, right, levels }: Stretch, top: number): string {
  const bevel = Math.min(BEVEL, (right - left) / 2);
  const [inner, outer, middle] = [round(left + bevel), round(right - bevel), top + ROW_HEIGHT / 2];
  if (levels === undefined) return `<path class="busy" d="M${left} ${top}H${right}v${ROW_HEIGHT}H${left}z"/>`;
  const outline = `M${left} ${middle}L${inner} ${top}H${outer}L${right} ${middle}L${outer} ${top + ROW_HEIGHT}H${inner}z`;
  const digits = valueText(levels);
  const label = [`0x${digits}`, digits].find((each) => digits && each.length * 7 + BEVEL < right - left);
  const shape = `<path class="${levels.includes('x') ? 'clash' : 'band'}" d="${outline}"/>`;
  return label ? shape + text('value', (left + right) / 2, middle + 4, label) : shape;
}

function drawRow(parts: readonly Stretch[], top: number): string[] {
  const shapes: string[] = [];
  let [line, shading, joined] = ['', '', false];
  for (const part of parts) {
    const { left, right, levels } = part;
    const isLine = levels === '0' || levels === '1';
    if (isLine) {
      const y = levels === '1' ? top : top + ROW_HEIGHT;
      line += `${joined ? 'V' : `M${left} `}${y}H${right}`;
      if (levels === '1') shading += `M${left} ${top}H${right}v${ROW_HEIGHT}H${left}z`;
    } else if (levels && /^z+$/.test(levels)) {
      shapes.push(`<path class="floating" d="M${left} ${top + ROW_HEIGHT / 2}H${right}"/>`);
    } else {
      shapes.push(band(part, top));
    }
    joined = isLine;
  }
  if (shading) shapes.push(`<path class="high" d="${shading}"/>`);
  if (line) shapes.push(`<path class="line" d="${line}"/>`);
  return shapes;
}

function axis({ from, to }: Window, xOf: (time: Time) => number, bottom: number): string[] {
  const least = ((to - from) * TICK_SPACING) / PLOT_WIDTH;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= least) ?? 10);
  const first = Math.ceil(from / step);
  const ticks = Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
  return ticks.map(
    (time) =>
      `<path class="grid" d="M${xOf(time)} ${MARGIN / 2}V${bottom}"/>` +
      text('time', xOf(time), bottom + 14, formatTime(time, to)),
  );
}

/** What lies after `end`, when the run stopped, is faded. */
export function drawWaveform(rows: readonly Row[], window: Window, end: Time): string {
  const longest = Math.max(8, ...rows.map(({ name, detail }) => Math.max(name.length, (detail?.length ?? 0) * 0.78)));
  const left = Math.ceil(2 * MARGIN + longest * CHARACTER_WIDTH);
  const xOf = (time: Time): number => round(left + ((time - window.from) / (window.to - window.from)) * PLOT_WIDTH);
  const bottom = MARGIN / 2 + Math.max(1, rows.length) * ROW_PITCH;
  const [width, height] = [left + PLOT_WIDTH + 2 * MARGIN, bottom + AXIS_HEIGHT];
  const drawn = rows.flatMap((row, index) => {
    const top = MARGIN + index * ROW_PITCH;
    const labels = row.detail
      ? [text('', MARGIN, top + 10, row.name), text('detail', MARGIN, top + 23, row.detail)]
      : [text('', MARGIN, top + 15, row.name)];
    return [...labels, ...drawRow(stretches(row, window, xOf), top)];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}">`,
    `<style>${STYLE}</style>`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    ...axis(window, xOf, bottom),
    ...(rows.length ? drawn : [text('', left, MARGIN + 15, 'No pin changed.')]),
    ...(end < window.to
      ? [`<path class="after" d="M${width} 0H${xOf(Math.max(end, window.from))}V${bottom}H${width}z"/>`]
      : []),
    '</svg>\n',
  ].join('\n');
}
