// The interface of a JavaScript test bench, as given to `xsim --plugin ./bench.mjs`. Times are nanoseconds of
// simulated time. Nothing that a bench does takes any.

/** A bench module's default export. It is called once, before the program starts, and may be a generator. */
export type BenchMain = (bench: Bench) => void | Process;

/** A generator that yields what it waits for: `yield bench.delay(100)`, `yield clock.rise()`. */
export type Process = Generator<Wait, void, void>;

/** A future moment. Call it with a function to have that called then, once; or yield it from a process. */
export type Wait = (then: () => void) => void;

export interface Bench {
  readonly now: number;
  /** The word that followed the module's path on the command line, or ''. */
  readonly argument: string;
  /** A connection to the pins of a port, named as for `--loopback`. Each connection drives on its own. */
  port(name: string): BenchPort;
  delay(nanoseconds: number): Wait;
  /** Starts another process, which runs at once until its first `yield`. */
  spawn(process: () => Process): void;
  /** Writes a line to standard output, in order with the program's own output. */
  print(line: string): void;
  /** Ends the run. To fail with a message, throw an Error. */
  exit(status: number): void;
  /** Calls `action` when the run ends, however it does. If that throws, the run fails. */
  atEnd(action: () => void): void;
}

export interface BenchPort {
  readonly width: number;
  /** The level of the pins, unsigned. A pin that floats, or is driven both ways, reads as 0. */
  readonly value: number;
  /** One bit for each pin that nothing drives or pulls. */
  readonly floating: number;
  drive(value: number): void;
  release(): void;
  /** Fits a resistor to each pin. It is stronger than the chip's own. */
  pull(direction: 'up' | 'down'): void;
  /** Calls `listener` at each change of `value`. */
  onChange(listener: (value: number) => void): void;
  /** The next change of `value`; the next from zero; and the next to zero. */
  change(): Wait;
  rise(): Wait;
  fall(): Wait;
}
