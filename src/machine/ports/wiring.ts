// What lies outside the chip: nets that join pins to each other and to probes. A pin that nobody watches or drives
// has no net, and so costs nothing.
//
// A change is resolved on all of a bus's nets before any listener hears of it, so nobody sees half a word.

import { error, Refusal } from '../../source/diagnostic';
import { pinsOf, type Pin } from '../../platform/pins';
import type { Machine } from '../machine';
import { Bus, Net } from './bus';
import type { ClockedPort } from './clocked-port';

/** The most changes that one change may cause in no time at all. */
const LONGEST_CHAIN = 100_000;

function keyOf({ tile, number }: Pin): string {
  return `${tile}:${number}`;
}

export class Wiring {
  private readonly nets = new Map<string, Net>();
  private readonly pending: Bus[] = [];
  private notifying = false;

  constructor(private readonly machine: Machine) {}

  join(a: Pin, b: Pin): void {
    const [kept, merged] = [this.netOf(a), this.netOf(b)];
    if (kept === merged) return;
    for (const { bus, bit } of merged.taps) bus.tap(bit, kept);
    for (const [key, net] of this.nets) if (net === merged) this.nets.set(key, kept);
    kept.exposed = true;
    this.notify();
  }

  /** A probe's bus on some pins, least significant first. `listener` hears of each later change. */
  connect(pins: readonly Pin[], role: 'watches' | 'drives', listener: () => void = () => {}): Bus {
    const nets = pins.map((pin) => this.netOf(pin));
    const bus = new Bus(this, listener, undefined);
    bus.queued = true;
    for (const [index, net] of nets.entries()) {
      bus.tap(index, net);
      net.exposed ||= role === 'drives';
    }
    bus.queued = false;
    this.notify();
    return bus;
  }

  /** Puts a port that is switched on onto the nets of its pins. Those that never are cost the nets nothing. */
  wirePort(port: ClockedPort): void {
    if (this.nets.size === 0) return;
    for (const [bit, number] of pinsOf(port.id).entries()) {
      const net = this.nets.get(keyOf({ tile: port.tile.index, number }));
      if (net && !port.pads.bus?.nets[bit]) port.wire(bit, net);
    }
    this.notify();
  }

  enqueue(bus: Bus): void {
    if (bus.queued) return;
    bus.queued = true;
    this.pending.push(bus);
  }

  /** Tells the buses that have changed. What their listeners change in turn joins the same queue. */
  notify(): void {
    if (this.notifying) return;
    this.notifying = true;
    const { pending } = this;
    for (let index = 0; index < pending.length; index++) {
      if (index > LONGEST_CHAIN) {
        throw new Refusal(error('bench', undefined, 'pins are wired so that they keep changing in no time at all'));
      }
      pending[index].queued = false;
      pending[index].listener();
    }
    while (pending.length) pending.pop();
    this.notifying = false;
  }

  private netOf(pin: Pin): Net {
    const key = keyOf(pin);
    let net = this.nets.get(key);
    if (!net) {
      this.nets.set(key, (net = new Net()));
      for (const port of this.machine.tiles[pin.tile].ports.all) if (port.inUse) this.wirePort(port);
    }
    return net;
  }
}
