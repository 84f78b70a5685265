// The registers of a port, and what each clock edge does to them. Nothing here knows about time or threads.
//
// `step` is the definition: one edge. Most edges only count, or move bits along; `edgesToEvent` finds the next one
// that does more, and `skip` passes those before it in constant time. So `advance` costs as much as the words
// transferred, not the edges elapsed, and `edgesToEvent` also says when a port next needs an alarm.

export const NO_TIME = -1;

/** More edges than any event is away. It is not Infinity, so that all the arithmetic here stays in integers. */
export const NEVER = 1 << 28;

export enum Condition {
  None,
  Equal,
  Unequal,
}

const COUNTER_MASK = 0xffff;

export class Shifter {
  /** One bit for each pin. */
  readonly mask: number;
  /** The transfer width, in bits and in samples. */
  bits: number;
  entries = 1;
  buffered = false;
  samplesOnFall = false;
  usesReadyIn = false;
  usesReadyOut = false;

  // What the port sees. The owner advances to the present before it changes any of these.
  pins = 0;
  readyPin = false;
  clockHigh = false;
  /** Whether a thread or an event waits for input. */
  listening = false;
  /** Whether each change of `level` counts as an event. */
  watched = false;

  output = false;
  /** Whether `level` is on the pins. An output port starts to drive with its first bits. */
  driving = false;
  level = 0;
  /** An input is wanted, so an output port lets go of its pins once it has nothing to send. */
  turning = false;
  readyIn = false;
  readyOut = false;

  counter = 0;
  time = NO_TIME;
  timestamp = 0;
  condition = Condition.None;
  comparison = 0;

  shift = 0;
  /** Samples in the shift register. On output, that includes the one on the pins. */
  count = 0;
  /** The shift count of the word being input, or of the word waiting to be output. */
  limit = 1;
  /** The shift register holds a finished input, and takes no more until the transfer register is free. */
  stalled = false;
  transfer = 0;
  full = false;
  /** The transfer register holds the input that was asked for, and must keep it until it is read. */
  held = false;
  /** An unread word has been lost. */
  overrun = false;

  constructor(readonly width: number) {
    this.mask = (-1 >>> (32 - width)) | 0;
    this.bits = width;
  }

  setTransferWidth(bits: number): void {
    this.bits = bits;
    this.limit = this.entries = (bits / this.width) | 0;
  }

  /** Whether an input would complete. */
  get inputReady(): boolean {
    if (this.output || !this.full) return false;
    if (this.held) return true;
    if (this.time !== NO_TIME) return false;
    return this.condition === Condition.None || (!this.buffered && this.matches(this.transfer));
  }

  /** Whether all output has been driven, and has lasted a clock. */
  get drained(): boolean {
    return !this.output || (!this.full && this.count === 0);
  }

  /** Whether each fall until the next event moves the word's next bits onto the pins, and no sample sees them. */
  get serialising(): boolean {
    return this.count > 1 && this.output && this.strobed && !this.samplesOnFall;
  }

  /** Whether the next event of a port that is not watched is sure to empty its full transfer register. */
  get aboutToLoad(): boolean {
    return this.output && !this.usesReadyIn && !this.usesReadyOut && (this.time === NO_TIME || this.count === 0);
  }

  /** Whether an input port that nobody listens to is left with its latest samples, whatever came before them. */
  get idle(): boolean {
    return this.time === NO_TIME && !this.usesReadyIn && !this.usesReadyOut;
  }

  take(): number {
    const value = this.transfer;
    this.full = this.held = false;
    if (this.stalled) this.completeWord(this.counter);
    return value;
  }

  put(value: number): void {
    if (!this.output) {
      this.count = 0;
      this.held = this.stalled = false;
      this.output = true;
    }
    this.turning = false;
    this.transfer = value;
    this.full = true;
  }

  clear(): void {
    this.full = this.held = this.stalled = this.readyOut = this.overrun = false;
    this.count = 0;
    this.limit = this.entries;
    this.output = this.driving;
  }

  /** Closes the word being input, and gives the number of bits that can still be read. */
  endInput(): number {
    const samples = this.count + (this.full ? this.entries : 0);
    if (!this.full) this.completeWord(this.counter);
    else if (this.count > 0) this.stalled = true;
    this.held = true;
    return samples * this.width;
  }

  advance(edges: number): void {
    while (edges > 2) {
      const plain = Math.min(this.edgesToEvent() - 1, edges) | 0;
      if (plain > 0) this.skip(plain);
      if (plain < edges) this.step();
      edges -= plain + 1;
    }
    for (; edges > 0; edges--) this.step();
  }

  /**
   * Passes up to `most` clock cycles, in each of which the pins have the next bits of `word`. It stops short of any
   * event and of the word's end, and gives how many it passed.
   */
  sampleRun(word: number, most: number): number {
    if (!this.sampling) return 0;
    const samples = Math.min(most, this.limit - this.count - 1, (this.edgesToEvent() - 1) >> 1);
    if (samples <= 0) return 0;
    this.shiftIn(word, samples * this.width);
    this.count += samples;
    this.counter = (this.counter + samples) & COUNTER_MASK;
    this.readyIn = this.readyPin;
    return samples;
  }

  step(): void {
    this.clockHigh = !this.clockHigh;
    if (!this.clockHigh) this.fall();
    if (this.clockHigh !== this.samplesOnFall) {
      this.readyIn = this.readyPin;
      if (this.sampling) this.sample();
    }
  }

  /** The number of edges up to and including the next that `skip` cannot handle; at least NEVER if there is none. */
  edgesToEvent(): number {
    let falls = this.output ? this.fallsToOutputEvent() : NEVER;
    let samples = this.sampling ? this.samplesToInputEvent() : NEVER;
    if (this.time !== NO_TIME && (this.output || this.usesReadyOut)) {
      falls = Math.min(falls, ((this.time - this.counter - 1) & COUNTER_MASK) + 1);
    }
    if (this.readyOut !== this.wantsReadyOut) falls = 1;
    if (this.usesReadyIn && this.readyIn !== this.readyPin) samples = 1;
    return Math.min(2 * falls - (this.clockHigh ? 1 : 0), 2 * samples - (this.samplesNext ? 1 : 0));
  }

  private get samplesNext(): boolean {
    return this.clockHigh === this.samplesOnFall;
  }

  private get strobed(): boolean {
    return this.readyIn || !this.usesReadyIn;
  }

  private get sampling(): boolean {
    if (this.output || this.stalled || !this.strobed) return false;
    return !this.usesReadyOut || (this.readyOut && this.time === NO_TIME);
  }

  private get wantsReadyOut(): boolean {
    if (!this.usesReadyOut) return false;
    return this.output ? this.count > 0 && this.strobed : this.time === NO_TIME && !this.stalled;
  }

  private matches(value: number): boolean {
    return this.condition === Condition.None || (value === this.comparison) === (this.condition === Condition.Equal);
  }

  private fall(): void {
    this.counter = (this.counter + 1) & COUNTER_MASK;
    if (this.counter === this.time && (this.output || this.usesReadyOut)) {
      this.time = NO_TIME;
      this.count = 0;
    }
    if (this.output && this.strobed) this.drive();
    this.readyOut = this.wantsReadyOut;
  }

  private drive(): void {
    if (this.count > 1) return this.shiftOut(1);
    this.count = 0;
    if (this.time !== NO_TIME) return;
    if (this.full) {
      this.shift = this.transfer;
      this.level = this.shift & this.mask;
      this.count = this.limit;
      this.limit = this.entries;
      this.timestamp = this.counter;
      this.full = false;
      this.driving = true;
    } else if (this.turning) {
      this.output = this.driving = this.turning = false;
      this.shift = 0;
    }
  }

  private shiftOut(samples: number): void {
    this.count -= samples;
    this.shift >>= samples * this.width;
    this.level = this.shift & this.mask;
  }

  private fallsToOutputEvent(): number {
    if (!this.strobed) return NEVER;
    if (this.count === 0) return (this.full || this.turning) && this.time === NO_TIME ? 1 : NEVER;
    if (!this.watched || this.count === 1) return this.count;
    const changes = this.shift ^ (this.shift >> this.width);
    if (changes === 0) return this.count;
    return Math.min(this.count, ((31 - Math.clz32(changes & -changes)) >> (31 - Math.clz32(this.width))) + 1);
  }

  private sample(): void {
    this.shiftIn(this.pins, this.width);
    this.count++;
    const matches = this.matches(this.pins);
    let wanted = false;
    if (this.time === NO_TIME) {
      wanted = this.condition !== Condition.None && matches && this.listening && !this.held;
    } else if (this.time === this.counter && (matches || this.buffered)) {
      this.time = NO_TIME;
      wanted = matches;
    }
    if (wanted) {
      if (this.buffered) this.condition = Condition.None;
      this.full = this.held = false;
      this.completeWord(this.counter);
      this.held = true;
    } else if (this.count >= this.limit) {
      if (this.usesReadyOut && this.inputReady) this.stalled = true;
      else this.completeWord(this.counter);
      this.held ||= this.listening && this.inputReady;
    }
  }

  private completeWord(timestamp: number): void {
    if (this.buffered && this.inputReady) this.overrun = true;
    this.count = 0;
    this.stalled = false;
    if (this.held) return;
    this.limit = this.entries;
    this.transfer = this.shift;
    this.timestamp = timestamp;
    this.full = true;
  }

  private shiftIn(fresh: number, moved: number): void {
    const { bits } = this;
    const word = moved === bits ? fresh : (this.shift >>> moved) | (fresh << (bits - moved));
    this.shift = word & (-1 >>> (32 - bits));
  }

  private shiftInRepeated(samples: number): void {
    const moved = Math.min(samples * this.width, this.bits);
    let fresh = this.pins;
    for (let have = this.width; have < moved; have *= 2) fresh |= fresh << have;
    this.shiftIn(fresh, moved);
  }

  private samplesToInputEvent(): number {
    const toWordEnd = Math.max(1, this.limit - this.count);
    if (this.time !== NO_TIME) {
      if (!this.buffered && !this.matches(this.pins)) return NEVER;
      const first = this.counter + (this.clockHigh || this.samplesOnFall ? 1 : 0);
      return ((this.time - first) & COUNTER_MASK) + 1;
    }
    const awaited = this.listening && !this.held;
    if (this.condition !== Condition.None && awaited) return this.matches(this.pins) ? 1 : NEVER;
    return awaited || (this.usesReadyOut && (this.held || this.condition === Condition.None)) ? toWordEnd : NEVER;
  }

  private skip(edges: number): void {
    const falls = (edges + (this.clockHigh ? 1 : 0)) >> 1;
    const samples = (edges + (this.samplesNext ? 1 : 0)) >> 1;
    this.clockHigh = this.clockHigh !== ((edges & 1) === 1);
    this.counter = (this.counter + falls) & COUNTER_MASK;
    if (this.output) {
      if (this.count > 0 && this.strobed) this.shiftOut(falls);
    } else if (samples > 0 && this.sampling) {
      this.skipSamples(samples);
    }
    if (samples > 0) this.readyIn = this.readyPin;
  }

  /** Of the words that end among these samples, only the last leaves a trace, unless it displaces another. */
  private skipSamples(samples: number): void {
    const toWordEnd = Math.max(1, this.limit - this.count);
    if (samples >= toWordEnd) {
      const rest = (samples - toWordEnd) % (this.held ? this.limit : this.entries);
      const lastCounter = this.counter - (this.clockHigh || this.samplesOnFall ? 0 : 1);
      if (samples - rest > toWordEnd) this.completeWord(0);
      this.shiftInRepeated(samples - rest);
      this.completeWord((lastCounter - rest) & COUNTER_MASK);
      samples = rest;
    }
    if (samples > 0) this.shiftInRepeated(samples);
    this.count += samples;
  }
}
