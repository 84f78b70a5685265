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
  /** Opens a route, or queues the sender for its turn. Asking again changes nothing. */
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
  readonly holders: Sender[] = [];
  private readonly queue: Sender[] = [];

  constructor(
    /** For reports, in the plural: "the links from tile[0] to its switch". */
    readonly name: string,
    public capacity: number,
  ) {}

  claim(sender: Sender): boolean {
    const { holders, queue } = this;
    if (holders.includes(sender)) return true;
    const free = holders.length < this.capacity;
    if (free) holders.push(sender);
    else if (!queue.includes(sender)) queue.push(sender);
    return free;
  }

  release(sender: Sender): void {
    const last = this.holders.pop() as Sender;
    if (last !== sender) this.holders[this.holders.indexOf(sender)] = last;
    const next = this.queue.shift();
    if (!next) return;
    this.holders.push(next);
    next.proceed();
  }
}
