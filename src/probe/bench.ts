// Runs a JavaScript test bench against the pins. Whatever the bench throws ends the run as a failure.

import type { Machine, Probe } from '../machine/machine';
import type { Bus } from '../machine/ports/bus';
import type { Alarm } from '../machine/time';
import type { Pin } from '../platform/pins';
import { Refusal } from '../source/diagnostic';
import type { Bench, BenchMain, BenchPort, Process, Wait } from './bench-api';
import type { ProbeContext } from './context';
import * as messages from './messages';
import { requirePins } from './names';

/** Calls the bench's own code. */
type Guard = (action: () => void) => void;

interface Listener {
  readonly wanted: (value: number, before: number) => boolean;
  readonly then: (value: number) => void;
  readonly once: boolean;
}

class Connection implements BenchPort {
  readonly width: number;
  private readonly bus: Bus;
  private listeners: Listener[] = [];
  private announced: number;

  constructor(machine: Machine, pins: readonly Pin[], guard: Guard) {
    this.width = pins.length;
    this.bus = machine.wiring.connect(pins, 'drives', () => guard(() => this.announce()));
    this.announced = this.value;
  }

  get value(): number {
    return this.bus.level >>> 0;
  }

  get floating(): number {
    return this.bus.floating >>> 0;
  }

  drive(value: number): void {
    if (!Number.isInteger(+value)) throw new TypeError(messages.benchMisuse.drive(value));
    this.bus.drive(value | 0, -1);
  }

  release(): void {
    this.bus.drive(0, 0);
  }

  pull(direction: 'up' | 'down'): void {
    if (direction !== 'up' && direction !== 'down') throw new TypeError(messages.benchMisuse.pull);
    this.bus.drive(this.bus.value, this.bus.driven, direction === 'up' ? -1 : 0, direction === 'down' ? -1 : 0);
  }

  onChange(then: (value: number) => void): void {
    this.listeners.push({ wanted: () => true, then, once: false });
  }

  change(): Wait {
    return this.next(() => true);
  }

  rise(): Wait {
    return this.next((_, before) => before === 0);
  }

  fall(): Wait {
    return this.next((value) => value === 0);
  }

  private next(wanted: Listener['wanted']): Wait {
    return (then) => this.listeners.push({ wanted, then, once: true });
  }

  private announce(): void {
    const { value, announced } = this;
    if (value === announced) return;
    this.announced = value;
    const due = this.listeners.filter(({ wanted }) => wanted(value, announced));
    this.listeners = this.listeners.filter((listener) => !listener.once || !due.includes(listener));
    for (const { then } of due) then(value);
  }
}

/** Drives a process from each wait to the next. */
function resume(process: Process): void {
  const { done, value: wait } = process.next();
  if (done) return;
  if (typeof wait !== 'function') process.throw(new TypeError(messages.benchMisuse.yielded));
  else wait(() => resume(process));
}

function start(result: void | Process): void {
  if (typeof result !== 'object' || result === null) return;
  if (Symbol.asyncIterator in result || 'then' in result) throw new TypeError(messages.benchMisuse.asynchronous);
  if ('next' in result) resume(result);
}

/** Alarms are reused, since a bench may wait millions of times. */
function delays(machine: Machine, guard: Guard): (nanoseconds: number) => Wait {
  const idle: { readonly alarm: Alarm; then: () => void }[] = [];
  const create = (): (typeof idle)[number] => {
    const ring = (): void => {
      idle.push(timer);
      guard(timer.then);
    };
    const timer = { alarm: machine.stimulus(ring), then: () => {} };
    return timer;
  };
  return (nanoseconds) => {
    if (!(nanoseconds > 0)) throw new RangeError(messages.benchMisuse.delay(nanoseconds));
    return (then) => {
      const timer = idle.pop() ?? create();
      timer.then = then;
      timer.alarm.set(machine.now + Number(nanoseconds));
    };
  };
}

export function benchProbe(context: ProbeContext, path: string, main: BenchMain, argument: string): Probe {
  const endings: (() => void)[] = [];
  const attach = (machine: Machine): void => {
    const guard: Guard = (action) => {
      try {
        action();
      } catch (thrown) {
        context.report(thrown instanceof Refusal ? thrown.diagnostic : messages.benchFailed(path, thrown));
        if (machine.ending?.kind === 'exit' && machine.ending.status === 0) machine.ending = undefined;
        machine.end({ kind: 'exit', status: 1 });
      }
    };
    const bench: Bench = {
      get now() {
        return machine.now;
      },
      argument,
      port: (name) => new Connection(machine, requirePins(context, String(name)), guard),
      delay: delays(machine, guard),
      spawn: (process) => start(process()),
      print: (line) => context.print(new TextEncoder().encode(`${line}\n`)),
      exit: (status) => machine.end({ kind: 'exit', status: status | 0 }),
      atEnd: (action) => endings.push(() => guard(action)),
    };
    guard(() => start(main(bench)));
  };
  return { attach, finish: () => endings.forEach((action) => action()) };
}
