// Tokens, and the two ends of an open route.

/** A token is a byte, with this bit set if it is a control token. */
export const CONTROL = 0x100;
export const END = CONTROL | 1;
export const PAUSE = CONTROL | 2;

/** The low byte of a destination that is a switch's registers rather than a chanend. */
export const CONFIGURATION_TYPE = 12;

export interface Sender {
  /** What it queued for is now its own, or its receiver has more room. */
  proceed(): void;
}

export interface Receiver {
  /** How many more tokens it can take now. */
  readonly room: number;
  /** Opens a route, or queues the sender for its turn. A sender that is queued may ask again. */
  claim(sender: Sender): boolean;
  /** END and PAUSE close the route. */
  receive(token: number): void;
  /** Four data tokens, the top byte first. */
  receiveWord(word: number): void;
}

/** Where tokens go that have nowhere to go. */
export const nowhere: Receiver = { room: Infinity, claim: () => true, receive() {}, receiveWord() {} };

/** Lets a limited number of routes through at once. The others wait, first come first served. */
export class Gate {
  private held = 0;
  /** Those who wait. The first `granted` of them have been given a place, and have yet to ask again. */
  private readonly queue: Sender[] = [];
  private granted = 0;

  constructor(
    /** For reports, in the plural: "the links from tile[0] to its switch". */
    readonly name: string,
    public capacity: number,
  ) {}

  claim(sender: Sender): boolean {
    const { queue } = this;
    const position = queue.length === 0 ? -1 : queue.indexOf(sender);
    if (position < 0) {
      const free = this.held < this.capacity;
      if (free) this.held++;
      else queue.push(sender);
      return free;
    }
    if (position >= this.granted) return false;
    queue.splice(position, 1);
    this.granted--;
    return true;
  }

  release(): void {
    if (this.granted < this.queue.length) this.queue[this.granted++].proceed();
    else this.held--;
  }
}
