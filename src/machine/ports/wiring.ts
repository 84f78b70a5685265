// What lies outside the chip: nets that join pins to each other and to probes. A pin that nobody watches or drives
// has no net, and so costs nothing.
//
// Ports and probes meet nets through buses, which are the nets of a word's bits. A change is resolved on all of a
// bus's nets before any listener hears of it, so nobody sees half a word.

import { error, Refusal } from '../../source/diagnostic';
import type { Pin } from '../../platform/pins';
import type { Machine } from '../machine';

/** The most changes that one change may cause in no time at all. */
const LONGEST_CHAIN = 100_000;

interface Tap {
  readonly bus: Bus;
  /** The net's bit in the bus's words. */
  readonly bit: number;
}

export class Net {
  readonly taps: Tap[] = [];
  /** Whether something other than the ports of one pin can change it. */
  exposed = false;

  /** Drivers beat resistors, and a resistor outside the chip beats one inside it. */
  resolve(): void {
    let high = false;
    let low = false;
    let pull = 0;
    for (const { bus, bit } of this.taps) {
      if (bus.driven & bit) {
        if (bus.value & bit) high = true;
        else low = true;
      } else if ((bus.pulledUp | bus.pulledDown) & bit && bus.strength > Math.abs(pull)) {
        pull = bus.pulledUp & bit ? bus.strength : -bus.strength;
      }
    }
    const driven = high || low;
    const level = driven ? !low : pull > 0;
    for (const { bus, bit } of this.taps) bus.sense(bit, level, !driven && pull === 0, high && low);
  }
}

export class Bus {
  readonly nets: (Net | undefined)[] = [];
  /** The bits that have a net. */
  wired = 0;
  // What it puts on the nets.
  value = 0;
  driven = 0;
  pulledUp = 0;
  pulledDown = 0;
  // What it finds there. A bit that floats, or is driven both ways, reads as 0.
  level = 0;
  floating = 0;
  contested = 0;
  queued = false;

  constructor(
    private readonly wiring: Wiring,
    readonly listener: () => void,
    /** The strength of its resistors. */
    readonly strength: 1 | 2,
  ) {}

  drive(value: number, driven: number, pulledUp = this.pulledUp, pulledDown = this.pulledDown): void {
    const pulls = (pulledUp ^ this.pulledUp) | (pulledDown ^ this.pulledDown);
    const changed = (((value ^ this.value) & driven) | (driven ^ this.driven) | pulls) & this.wired;
    this.value = value;
    this.driven = driven;
    this.pulledUp = pulledUp;
    this.pulledDown = pulledDown;
    if (changed === 0) return;
    for (let rest = changed; rest; rest &= rest - 1) this.nets[31 - Math.clz32(rest & -rest)]?.resolve();
    this.wiring.notify();
  }

  tap(index: number, net: Net): void {
    this.nets[index] = net;
    this.wired |= 1 << index;
    net.taps.push({ bus: this, bit: 1 << index });
  }

  sense(bit: number, high: boolean, floats: boolean, contested: boolean): void {
    const flips = (high ? ~this.level : this.level) & bit;
    const floatFlips = (floats ? ~this.floating : this.floating) & bit;
    const contestFlips = (contested ? ~this.contested : this.contested) & bit;
    if ((flips | floatFlips | contestFlips) === 0) return;
    this.level ^= flips;
    this.floating ^= floatFlips;
    this.contested ^= contestFlips;
    this.wiring.enqueue(this);
  }
}

export class Wiring {
  private readonly nets = new Map<string, Net>();
  private readonly pending: Bus[] = [];
  private notifying = false;

  constructor(private readonly machine: Machine) {}

  join(a: Pin, b: Pin): void {
    const [kept, merged] = [this.netOf(a), this.netOf(b)];
    if (kept === merged) return;
    for (const { bus, bit } of merged.taps) bus.tap(31 - Math.clz32(bit), kept);
    for (const [key, net] of this.nets) if (net === merged) this.nets.set(key, kept);
    kept.exposed = true;
    kept.resolve();
    this.notify();
  }

  /** A probe's bus on some pins, least significant first. `listener` hears of each later change. */
  connect(pins: readonly Pin[], role: 'watches' | 'drives', listener: () => void = () => {}): Bus {
    const nets = pins.map((pin) => this.netOf(pin));
    const bus = new Bus(this, listener, 2);
    bus.queued = true;
    for (const [index, net] of nets.entries()) {
      bus.tap(index, net);
      net.exposed ||= role === 'drives';
      net.resolve();
    }
    bus.queued = false;
    this.notify();
    return bus;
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
    const key = `${pin.tile}:${pin.number}`;
    let net = this.nets.get(key);
    if (!net) {
      this.nets.set(key, (net = new Net()));
      for (const { port, bit } of this.machine.tiles[pin.tile].ports.over(pin.number)) port.wire(this, bit, net);
    }
    return net;
  }
}
