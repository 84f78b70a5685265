// A serial receiver, for `--uart-rx`. It samples the middle of each bit, and prints each byte as it is.

import type { Machine, Probe } from '../machine/machine';
import type { Pin } from '../platform/pins';
import { Refusal } from '../source/diagnostic';
import type { ProbeContext } from './context';
import * as messages from './messages';
import { requirePins } from './names';

const OPTION = '--uart-rx';
const DATA_BITS = 8;
const parities = ['none', 'even', 'odd'];

interface Settings {
  readonly name: string;
  readonly pins: readonly Pin[];
  readonly bitrate: number;
  readonly parity: string;
}

function readSettings(context: ProbeContext, text: string): Settings {
  const given = new Map([
    ['port', ''],
    ['bitrate', '115200'],
    ['parity', 'none'],
  ]);
  for (const setting of text.split(',')) {
    const [key, value] = setting.split('=').map((part) => part.trim());
    if (!given.has(key) || !value) throw new Refusal(messages.wrongWord(OPTION, setting, 'port=, bitrate= or parity='));
    given.set(key, value);
  }
  const [name, rate, parity] = given.values();
  if (!name) throw new Refusal(messages.missingWord(OPTION, 'port='));
  const bitrate = Number(rate);
  if (!(bitrate >= 1 && bitrate <= 1e9))
    throw new Refusal(messages.wrongWord(OPTION, rate, 'a number of bits a second'));
  if (!parities.includes(parity)) throw new Refusal(messages.wrongWord(OPTION, parity, 'none, even or odd'));
  const pins = requirePins(context, name);
  if (pins.length > 1) throw new Refusal(messages.needsOnePin(OPTION, name, pins.length));
  return { name, pins, bitrate, parity };
}

export function uartReceiver(context: ProbeContext, text: string): Probe {
  const { name, pins, bitrate, parity } = readSettings(context, text);
  const bitTime = 1e9 / bitrate;
  const stopBit = 1 + DATA_BITS + (parity === 'none' ? 0 : 1);
  /** The bits of the frame so far, from the start bit on. */
  let frame: number[] | undefined;

  const deliver = (bits: readonly number[], time: number): void => {
    const byte = bits.slice(1, 1 + DATA_BITS).reduce((sum, bit, index) => sum | (bit << index), 0);
    const ones = bits.slice(1, stopBit).reduce((sum, bit) => sum + bit);
    if (bits[stopBit] === 0) context.report(messages.badFrame(name, time, 'has no stop bit'));
    else if (parity !== 'none' && ones % 2 !== (parity === 'odd' ? 1 : 0)) {
      context.report(messages.badFrame(name, time, 'has the wrong parity'));
    } else context.print(Uint8Array.of(byte));
  };

  let started = 0;
  const attach = (machine: Machine): void => {
    // A line that nobody drives is idle.
    const level = (): number => bus.level | bus.floating;
    const alarm = machine.alarm(() => {
      if (!frame) return;
      frame.push(level());
      if (frame.length <= stopBit && frame[0] === 0) return alarm.set(started + (frame.length + 0.5) * bitTime);
      if (frame[0] === 0) deliver(frame, started);
      frame = undefined;
    });
    const bus = machine.wiring.connect(pins, 'watches', () => {
      // A start bit that ends before its middle was noise.
      if (frame?.length === 0 && level()) frame = undefined;
      if (frame || level()) return;
      frame = [];
      started = machine.now;
      alarm.set(started + bitTime / 2);
    });
  };

  // A program may exit as soon as it has begun its last stop bit.
  return { attach, finish: () => frame?.length === stopBit && deliver(frame, started) };
}
