// Wires pins to each other, for `--loopback` and for the LoopbackPort plugin. A wire has no direction and no delay.

import type { Probe } from '../machine/machine';
import type { Pin } from '../platform/pins';
import { Refusal } from '../source/diagnostic';
import type { ProbeContext } from './context';
import * as messages from './messages';
import { requirePins } from './names';
import { Words } from './words';

interface End {
  readonly name: string;
  readonly pins: readonly Pin[];
}

function wire(a: End, b: End): Probe {
  if (a.pins.length !== b.pins.length) {
    throw new Refusal(messages.unequalWidths(a.name, a.pins.length, b.name, b.pins.length));
  }
  return { attach: ({ wiring }) => a.pins.forEach((pin, index) => wiring.join(pin, b.pins[index])) };
}

export function loopback(context: ProbeContext, a: string, b: string): Probe {
  return wire({ name: a, pins: requirePins(context, a) }, { name: b, pins: requirePins(context, b) });
}

/** `-pin package X0D12`, `-port name count offset` or `-port tile name count offset`. */
function readEnd(context: ProbeContext, words: Words): End {
  const kind = words.next("another '-port' or '-pin', to make a pair");
  if (kind === '-pin') {
    words.next('a package');
    const name = words.next('a pin');
    return { name, pins: requirePins(context, name) };
  }
  if (kind !== '-port') throw words.unexpected(kind, "'-port' or '-pin'");
  const hasTile = !/^\d{1,2}$/.test(words.peek(1) ?? '0');
  const name = (hasTile ? `${words.next('a tile')}:` : '') + words.next('a port');
  const pins = requirePins(context, name);
  const [count, offset] = [words.number('a number of pins'), words.number('an offset')];
  if (count < 1 || offset + count > pins.length)
    throw new Refusal(messages.tooFewPins(name, pins.length, count, offset));
  return { name, pins: pins.slice(offset, offset + count) };
}

export function loopbackPlugin(context: ProbeContext, text: string): Probe[] {
  const words = new Words('--plugin LoopbackPort', text);
  const wires: Probe[] = [];
  do wires.push(wire(readEnd(context, words), readEnd(context, words)));
  while (words.peek());
  return wires;
}
