// A bus is how a port or a probe meets the nets of its pins: it drives a word onto them, and senses a word there.
//
// Bits whose nets reach the same buses, at the same distance in their words, form a bundle and are resolved together.
// Two ports wired pin to pin are one bundle, so a change costs a few word operations whatever their width.

import type { ClockedPort } from './clocked-port';

interface Tap {
  readonly bus: Bus;
  readonly bit: number;
}

export class Net {
  readonly taps: Tap[] = [];
  /** Whether something other than the ports of one pin can change it. */
  exposed = false;
}

interface Bundle {
  bits: number;
  /** Bit n of the bundle's own bus is bit n + `offset` of each of these. */
  readonly peers: readonly { readonly bus: Bus; readonly offset: number }[];
}

interface Notifier {
  enqueue(bus: Bus): void;
  notify(): void;
}

function rotate(word: number, left: number): number {
  return (word << left) | (word >>> -left);
}

export class Bus {
  readonly nets: (Net | undefined)[] = [];
  /** The bits that have a net. */
  wired = 0;
  // What it puts on the nets.
  value = 0;
  driven = 0;
  private pulledUp = 0;
  private pulledDown = 0;
  // What it finds there. A bit that floats, or is driven both ways, reads as 0.
  level = 0;
  floating = 0;
  contested = 0;
  queued = false;
  private bundles: Bundle[] | undefined = undefined;

  constructor(
    private readonly notifier: Notifier,
    readonly listener: () => void,
    /** Absent from a probe's bus, which is on the board. */
    readonly port: ClockedPort | undefined,
  ) {}

  /** The only other bus on its nets, if the two are wired bit for bit and to nothing else. */
  partner(): Bus | undefined {
    const bundles = (this.bundles ??= this.findBundles());
    if (bundles.length !== 1 || bundles[0].peers.length !== 2) return undefined;
    const { peers } = bundles[0];
    const { bus, offset } = peers[peers[0].bus === this ? 1 : 0];
    return offset === 0 && bus.wired === this.wired ? bus : undefined;
  }

  drive(value: number, driven: number, pulledUp = this.pulledUp, pulledDown = this.pulledDown): void {
    const pulls = (pulledUp ^ this.pulledUp) | (pulledDown ^ this.pulledDown);
    const changed = (((value ^ this.value) & driven) | (driven ^ this.driven) | pulls) & this.wired;
    this.value = value;
    this.driven = driven;
    this.pulledUp = pulledUp;
    this.pulledDown = pulledDown;
    if (changed === 0) return;
    this.resolve(changed);
    this.notifier.notify();
  }

  /** Joins a net. The buses that this changes are queued, but not yet told. */
  tap(bit: number, net: Net): void {
    this.port?.endForecasts();
    for (const { bus } of net.taps) bus.port?.endForecasts();
    this.nets[bit] = net;
    this.wired |= 1 << bit;
    net.taps.push({ bus: this, bit });
    for (const { bus } of net.taps) bus.bundles = undefined;
    this.resolve(1 << bit);
  }

  private resolve(bits: number): void {
    const bundles = (this.bundles ??= this.findBundles());
    for (let index = 0; index < bundles.length; index++) {
      if (bundles[index].bits & bits) Bus.resolveBundle(bundles[index]);
    }
  }

  /** Drivers beat resistors, a resistor on the board beats one in the chip, and up beats down. */
  private static resolveBundle({ bits, peers }: Bundle): void {
    let high = 0;
    let low = 0;
    let pulled = 0;
    let chipUp = 0;
    let boardPulled = 0;
    let boardUp = 0;
    for (let index = 0; index < peers.length; index++) {
      const { bus, offset } = peers[index];
      high |= rotate(bus.value & bus.driven, -offset);
      low |= rotate(~bus.value & bus.driven, -offset);
      if ((bus.pulledUp | bus.pulledDown) === 0) continue;
      const [up, either] = [rotate(bus.pulledUp, -offset), rotate(bus.pulledUp | bus.pulledDown, -offset)];
      pulled |= either;
      if (bus.port !== undefined) chipUp |= up;
      else [boardUp, boardPulled] = [boardUp | up, boardPulled | either];
    }
    const level = (high | boardUp | (chipUp & ~boardPulled)) & ~low;
    const floating = ~(high | low | pulled);
    for (let index = 0; index < peers.length; index++) {
      const { bus, offset } = peers[index];
      bus.sense(rotate(bits, offset), rotate(level, offset), rotate(floating, offset), rotate(high & low, offset));
    }
  }

  private sense(bits: number, level: number, floating: number, contested: number): void {
    const levelFlips = (level ^ this.level) & bits;
    const floatFlips = (floating ^ this.floating) & bits;
    const contestFlips = (contested ^ this.contested) & bits;
    if ((levelFlips | floatFlips | contestFlips) === 0) return;
    this.level ^= levelFlips;
    this.floating ^= floatFlips;
    this.contested ^= contestFlips;
    this.notifier.enqueue(this);
  }

  private findBundles(): Bundle[] {
    const bundles: Bundle[] = [];
    this.nets.forEach((net, own) => {
      const peers = net?.taps.map(({ bus, bit }) => ({ bus, offset: bit - own })) ?? [];
      const alike = (bundle: Bundle): boolean =>
        bundle.peers.length === peers.length &&
        bundle.peers.every(({ bus, offset }, index) => bus === peers[index].bus && offset === peers[index].offset);
      const found = bundles.find(alike);
      if (found) found.bits |= 1 << own;
      else bundles.push({ bits: 1 << own, peers });
    });
    return bundles;
  }
}
