// What stands between a port's registers and its pins: inversion, open-drain outputs, resistors, the input delay,
// and the loss of pins to narrower ports.

import type { Time } from '../time';
import { Bus, type Net } from './bus';
import type { ClockedPort } from './clocked-port';
import { DelayLine } from './delay-line';

export enum Resistor {
  None,
  Up,
  Down,
}

export class Pads {
  /** The pins that this port has: none while it is off, and not those of a narrower port that is on. */
  owned = 0;
  /** 1 to invert. */
  inversion = 0;
  /** With a resistor, a 1 is output by letting go of the pin. */
  resistor = Resistor.None;
  delay: Time = 0;
  bus: Bus | undefined = undefined;
  /** What the port reads from the pins, and what it would read if it drove none itself. */
  level = 0;
  undrivenLevel = 0;
  /** The pins that it drives. */
  driven = 0;
  /** The level of the bus, as it is after the delay. */
  private arrived = 0;
  private value = 0;
  private line: DelayLine | undefined = undefined;

  constructor(private readonly port: ClockedPort) {}

  get wired(): number {
    return this.bus === undefined ? 0 : this.bus.wired;
  }

  /** Whether something outside the port can change what it reads. */
  get exposed(): boolean {
    return this.bus !== undefined && this.bus.nets.some((net) => net?.exposed);
  }

  wire(bit: number, net: Net): void {
    if (!this.bus) {
      const { machine } = this.port.tile;
      const line = (this.line = new DelayLine(machine, (level) => this.arrive(level)));
      const hear = (): void =>
        this.delay === 0 && line.empty ? this.arrive(bus.level) : line.send(bus.level, this.delay);
      const bus: Bus = new Bus(machine.wiring, hear, this.port);
      this.bus = bus;
    }
    this.bus.tap(bit, net);
  }

  reset(): void {
    this.inversion = this.delay = 0;
    this.resistor = Resistor.None;
  }

  /** Must also be called after any change of the settings. */
  put(value: number, driving: boolean): void {
    this.value = value ^ this.inversion;
    this.driven = driving ? this.owned & (this.resistor === Resistor.None ? -1 : ~this.value) : 0;
    this.read();
    const { owned, resistor } = this;
    this.bus?.drive(
      this.value,
      this.driven,
      resistor === Resistor.Up ? owned : 0,
      resistor === Resistor.Down ? owned : 0,
    );
  }

  /** The one other port on its pins, if each of the two reads just what is on the wire, and has heard all of it. */
  partner(): ClockedPort | undefined {
    const port = this.bus?.partner()?.port;
    return port !== undefined && this.transparent && port.pads.transparent ? port : undefined;
  }

  private get transparent(): boolean {
    const { bus, line } = this;
    if (bus === undefined || line === undefined || bus.queued || !line.empty || this.delay !== 0) return false;
    return (this.inversion | this.resistor | (bus.wired & ~this.owned)) === 0;
  }

  /** Takes note that `value` is on the wire to a partner, which has been told by other means. */
  haveCarried(value: number, partner: Pads): void {
    this.value = (this.bus as Bus).value = value;
    this.assume(value);
    partner.assume(value);
  }

  private assume(value: number): void {
    const bus = this.bus as Bus;
    this.arrived = bus.level = value & bus.wired;
    this.read();
  }

  private read(): void {
    const undriven = (this.resistor === Resistor.Up ? ~this.wired : 0) | this.arrived;
    const { driven } = this;
    this.undrivenLevel = (undriven & this.owned) ^ this.inversion;
    this.level = (((undriven & ~driven) | (this.value & driven)) & this.owned) ^ this.inversion;
  }

  private arrive(level: number): void {
    const matters = ((level ^ this.arrived) & this.owned & ~this.driven) !== 0;
    if (matters) this.port.catchUp();
    this.arrived = level;
    this.read();
    if (matters) this.port.pinsChanged();
  }
}
