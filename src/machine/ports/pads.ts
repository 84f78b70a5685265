// What stands between a port's registers and its pins: inversion, open-drain outputs, resistors, the input delay,
// and the loss of pins to narrower ports.

import type { Machine } from '../machine';
import type { Time } from '../time';
import { Bus, type Net } from './bus';
import { DelayLine } from './delay-line';

export class Pads {
  /** The pins that this port has: none while it is off, and not those of a narrower port that is on. */
  owned = 0;
  /** 1 to invert. */
  inversion = 0;
  /** With a resistor, a 1 is output by letting go of the pin. */
  resistor: 'up' | 'down' | undefined = undefined;
  delay: Time = 0;
  bus: Bus | undefined = undefined;
  /** What the port reads from the pins, and what it would read if it drove none itself. */
  level = 0;
  undrivenLevel = 0;
  /** The level of the bus, as it is after the delay. */
  private arrived = 0;
  private value = 0;
  private driven = 0;

  /** `beforeChange` and `afterChange` bracket each change that comes from outside. */
  constructor(
    private readonly machine: Machine,
    private readonly beforeChange: () => void,
    private readonly afterChange: () => void,
  ) {}

  /** Whether something outside the port can change what it reads. */
  get exposed(): boolean {
    return this.bus !== undefined && this.bus.nets.some((net) => net?.exposed);
  }

  wire(bit: number, net: Net): void {
    if (!this.bus) {
      const line = new DelayLine(this.machine, (level) => this.arrive(level));
      const hear = (): void => (this.delay === 0 && line.empty ? this.arrive(bus.level) : line.send(bus.level, this.delay));
      const bus: Bus = new Bus(this.machine.wiring, hear, 'chip');
      this.bus = bus;
    }
    this.bus.tap(bit, net);
  }

  reset(): void {
    this.inversion = this.delay = 0;
    this.resistor = undefined;
  }

  /** Must also be called after any change of the settings. */
  put(value: number, driving: boolean): void {
    this.value = value ^ this.inversion;
    this.driven = driving ? this.owned & (this.resistor ? ~this.value : -1) : 0;
    this.read();
    const { owned, resistor } = this;
    this.bus?.drive(this.value, this.driven, resistor === 'up' ? owned : 0, resistor === 'down' ? owned : 0);
  }

  private read(): void {
    const wired = this.bus ? this.bus.wired : 0;
    const undriven = (this.resistor === 'up' ? ~wired : 0) | this.arrived;
    const { driven } = this;
    this.undrivenLevel = (undriven & this.owned) ^ this.inversion;
    this.level = (((undriven & ~driven) | (this.value & driven)) & this.owned) ^ this.inversion;
  }

  private arrive(level: number): void {
    const matters = ((level ^ this.arrived) & this.owned & ~this.driven) !== 0;
    if (matters) this.beforeChange();
    this.arrived = level;
    this.read();
    if (matters) this.afterChange();
  }
}
