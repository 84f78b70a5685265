// What a port is going to put on a wire, told to the one port at the other end so that no alarm need ring for each
// change. It covers the rest of the word being sent, or all the edges of a clock output.
//
// While it is open, the wire lags with the receiver, which replays the changes as it catches up. So the receiver must
// be patient: nothing that it does before its next alarm may depend on its pins. Clock blocks that a clock output feeds
// take over that clock's oscillation. Whatever breaks these terms closes the forecast first, so results are the same.

import type { ClockedPort } from './clocked-port';
import { CONTROL } from './control-words';
import type { Oscillation } from './oscillation';
import { Condition } from './shifter';

/** The edges of its own clock after which an idle port has forgotten what came before: more than two words. */
const MEMORY = 2 * (2 * 32 + 2);

export class Forecast {
  /** Present while it is open. */
  private receiver: ClockedPort | undefined = undefined;
  private oscillation: Oscillation | undefined = undefined;
  /** Whether it is of a clock output, and not of a word. */
  private ticks = false;
  /** The edge of the sender's clock that makes the next change. */
  private edge = 0;
  /** Of a word: the first edge that it does not cover, and the bits from those on the wire upward. */
  private end = 0;
  private word = 0;

  constructor(private readonly sender: ClockedPort) {}

  get isOpen(): boolean {
    return this.receiver !== undefined;
  }

  /** Whether it is open, and still says all that the sender has to show after this many edges. */
  covers(edges: number): boolean {
    if (this.receiver === undefined || this.oscillation !== this.sender.clock.oscillation) return false;
    return this.ticks || edges < this.end;
  }

  /** Opens it if it can be. The sender is a clock output or is serialising, has seen `edges`, and shows its pins. */
  open(edges: number): void {
    const { shifter, modes, clock, pads, feeds, observers } = this.sender;
    const { oscillation } = clock;
    const ticks = modes.role === CONTROL.CLOCK_PORT;
    if (this.receiver !== undefined || oscillation === undefined || feeds.length + observers.length > 0) return;
    const receiver = pads.partner();
    this.ticks = ticks;
    if (receiver === undefined || !this.suits(receiver)) return;
    receiver.catchUp();
    receiver.expected = this;
    this.receiver = receiver;
    this.oscillation = oscillation;
    this.edge = edges + (ticks || edges & 1 ? 1 : 2);
    this.end = this.edge + 2 * (shifter.count - 1);
    this.word = shifter.shift;
    if (ticks) for (const block of receiver.feeds) block.follow(oscillation);
  }

  /** The sender may do something unforeseen at `edge`. Gives the edge at which it must next show its pins. */
  endBy(edge: number): number {
    return !this.ticks && edge >= this.end ? this.end : (this.end = edge);
  }

  /** Whether a port is patient enough to be the receiver. */
  suits(receiver: ClockedPort): boolean {
    const { shifter, modes, clock, feeds, observers } = receiver;
    if (modes.role !== CONTROL.DATA_PORT || shifter.output || shifter.condition !== Condition.None) return false;
    if (clock.oscillation === undefined || observers.length > 0) return false;
    if (!this.ticks) return feeds.length === 0;
    return shifter.idle && !receiver.listening && feeds.every((block) => block.canFollow(receiver));
  }

  /** Brings the wire up to date, and leaves it to the sender again. */
  close(): void {
    const { receiver } = this;
    if (receiver === undefined) return;
    receiver.catchUp();
    this.receiver = receiver.expected = undefined;
    if (this.ticks) for (const block of receiver.feeds) block.follow(undefined);
  }

  /** Closes it, for anyone but the sender. */
  cancel(): void {
    if (this.receiver === undefined) return;
    this.sender.updateSoon();
    this.close();
  }

  /** Takes the receiver through the changes up to now. A sample at the moment of a change gets the old level. */
  replay(receiver: ClockedPort): void {
    const sent = this.oscillation as Oscillation;
    const present = sent.edgesBy(receiver.tile.machine.now);
    if (this.edge > present) return;
    const own = receiver.clock.oscillation as Oscillation;
    if (this.ticks) this.replayClock(receiver, sent, own, present);
    else this.replayWord(receiver, sent, own, present < this.end ? present : this.end - 1);
    this.sender.pads.haveCarried(this.word & this.sender.shifter.mask, receiver.pads);
  }

  private replayWord(receiver: ClockedPort, sent: Oscillation, own: Oscillation, last: number): void {
    const { width, pads } = this.sender;
    const inStep = own === sent && receiver.width === width && pads.wired === receiver.shifter.mask;
    for (; this.edge <= last; this.edge += 2) {
      this.word >>= width;
      receiver.advanceTo(own === sent ? this.edge : own.edgesAt(sent.timeOf(this.edge)));
      const run = inStep ? receiver.sampleRun(this.word, (last - this.edge) >> 1) : 0;
      this.word >>= run * width;
      this.edge += 2 * run;
      receiver.shifter.pins = this.word & pads.wired;
    }
  }

  /** A clock may have run for hours unread. Whole periods are dropped, so that the wire keeps its level. */
  private replayClock(receiver: ClockedPort, sent: Oscillation, own: Oscillation, last: number): void {
    const forgotten = sent.edgesAt(own.timeOf(receiver.clock.edges - MEMORY)) - this.edge;
    if (forgotten > 0) this.edge += forgotten - (forgotten % 2);
    for (; this.edge <= last; this.edge++) {
      receiver.advanceTo(own.edgesAt(sent.timeOf(this.edge)));
      receiver.shifter.pins = this.word = this.edge & 1;
    }
  }
}
