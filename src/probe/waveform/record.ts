// `--waveform`: records what the pins of each port do, and has it drawn when the run ends.

import type { Machine, Probe } from '../../machine/machine';
import { CONTROL } from '../../machine/ports/control-words';
import type { Time } from '../../machine/time';
import { portName } from '../../platform/resources';
import { Refusal } from '../../source/diagnostic';
import type { OutputFile, ProbeContext } from '../context';
import { watchPorts } from '../levels';
import * as messages from '../messages';
import { labelOf } from '../names';
import { parseTime } from '../times';
import { drawWaveform, type Row, type Window } from './draw';

/** Far more than a picture can show. The diagram ends where the record does. */
const MOST_CHANGES = 500_000;

interface RecordedRow extends Row {
  readonly changes: Row['changes'][number][];
  readonly order: number;
  isClock: boolean;
}

/** `from:to`, where either may be left out. */
export function parseWindow(text: string): Partial<Window> {
  const parts = text.split(':');
  const [from, to] = parts.map((part) => (part ? parseTime(part) : undefined));
  if (parts.length === 2 && (from ?? 0) < (to ?? Infinity)) return { from, to };
  throw new Refusal(messages.wrongWord('--waveform-range', text, 'two rising times, such as 10us:25us'));
}

/** From the first change to the last, with a margin. A clock that runs on does not stretch the picture. */
function activeWindow(rows: readonly RecordedRow[], end: Time): Window {
  const data = rows.some(({ isClock }) => !isClock) ? rows.filter(({ isClock }) => !isClock) : rows;
  if (!data.length) return { from: 0, to: Math.max(end, 1) };
  const first = Math.min(...data.map(({ changes }) => changes[0].time));
  const last = Math.max(...data.map(({ changes }) => changes[changes.length - 1].time));
  const margin = Math.max((last - first) / 16, 20);
  return { from: Math.max(0, first - margin / 4), to: Math.max(Math.min(last + margin, end), last + margin / 4) };
}

export function waveform(context: ProbeContext, file: OutputFile, range: Partial<Window>): Probe {
  const rows: RecordedRow[] = [];
  let recorded = 0;
  let end: (() => Time) | undefined;
  let cutAt: Time | undefined;

  const record = ({ changes }: RecordedRow, time: Time, levels: string): void => {
    if (time > (cutAt ?? range.to ?? Infinity)) return;
    const last = changes.at(-1);
    if (last && (last.time === time || time <= (range.from ?? 0))) changes.pop();
    if (levels === (changes.at(-1)?.levels ?? 'z'.repeat(levels.length))) return;
    changes.push({ time, levels });
    if (time > (range.from ?? 0) && ++recorded === MOST_CHANGES) cutAt = time;
  };

  const attach = (machine: Machine): void => {
    end = () => cutAt ?? machine.now;
    for (const tile of machine.tiles) {
      watchPorts(tile, (port) => {
        const place = (machine.tiles.length > 1 ? `${tile.name} ` : '') + portName(port.id);
        const label = labelOf(context, tile.index, port.id);
        const order = tile.index * 1000 + rows.length;
        const row = {
          name: label ?? place,
          detail: label && place,
          width: port.width,
          changes: [],
          order,
          isClock: false,
        };
        rows.push(row);
        return (levels) => {
          row.isClock ||= port.modes.role === CONTROL.CLOCK_PORT;
          record(row, machine.now, levels);
        };
      });
    }
  };

  const finish = (): void => {
    const shown = rows.filter(({ changes }) => changes.length).sort((a, b) => a.order - b.order);
    const active = activeWindow(shown, end?.() ?? 0);
    const from = range.from ?? (active.from < (range.to ?? Infinity) ? active.from : 0);
    const to = Math.min(range.to ?? active.to, cutAt ?? Infinity);
    if (cutAt !== undefined) context.report(messages.waveformCut(cutAt));
    file.close(drawWaveform(shown, { from, to: to > from ? to : from + 1 }, end?.() ?? 0));
  };
  return { attach, finish };
}
