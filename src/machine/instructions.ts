// The instructions that act on resources and on a thread's status, under their mnemonics. Both executors issue them
// through this table. Each takes the resource's id and then its other operands, and gives its result (0 if it has
// none), or undefined if it has paused the thread and must be issued again.

import { Chanend } from './chanend';
import { CONTROL } from './network/endpoint';
import { EventSource, type Resource, TYPE } from './resource';
import { Synchroniser } from './synchroniser';
import { Thread } from './thread';
import { Trap } from './trap';

export type Perform = (thread: Thread, id: number, value: number, width: number) => number | undefined;

function any(thread: Thread, id: number): Resource {
  return thread.tile.use(id, thread);
}

function chanend(thread: Thread, id: number): Chanend {
  const usual = thread.tile.chanends[(id >> 8) & 31];
  if (usual.id === id && usual.inUse && usual.owner === thread) return usual;
  const resource = any(thread, id);
  if (resource instanceof Chanend) return resource;
  throw resource.illegal('is not a chanend');
}

function source(thread: Thread, id: number): EventSource {
  const resource = any(thread, id);
  if (resource instanceof EventSource) return resource;
  throw resource.illegal('cannot raise events');
}

function synchroniser(thread: Thread, id: number): Synchroniser {
  const resource = any(thread, id);
  if (resource instanceof Synchroniser) return resource;
  throw resource.illegal('is not a synchroniser');
}

export function otherThread(thread: Thread, id: number): Thread {
  const resource = any(thread, id);
  if (resource instanceof Thread) return resource;
  throw resource.illegal('is not a thread');
}

export function ownSynchroniser(thread: Thread): Synchroniser {
  if (thread.synchroniser) return thread.synchroniser;
  throw new Trap('ILLEGAL_INSTRUCTION', 0, `${thread.name} has no synchroniser, so it has no master`);
}

function start(thread: Thread, id: number): void {
  const other = otherThread(thread, id);
  if (other.synchroniser || !other.parked) throw other.illegal('is running already, or has a synchroniser');
  other.start();
}

function freet(thread: Thread): void {
  if (thread.synchroniser) throw new Trap('ILLEGAL_INSTRUCTION', 0, "a synchronised thread cannot end with 'freet'");
  thread.pause(undefined);
  thread.free();
}

/** Channels get a call site of their own in `in` and `out`, which the host can then inline. */
const isChanend = (id: number): boolean => (id & 0xff) === TYPE.CHANEND;
const done = (_result: unknown): number => 0;
const unlessPaused = (completed: boolean): number | undefined => (completed ? 0 : undefined);

export const resourceInstructions = {
  getr: (thread, type) => thread.tile.allocate(type, thread)?.id ?? 0,
  freer: (thread, id) => done(any(thread, id).freer()),
  setc(thread, id, word) {
    thread.tile.use(id, thread, true).setc(word);
    return unlessPaused(thread.running); // Stopping a clock waits for it to be low.
  },
  setd: (thread, id, value) => done(any(thread, id).setd(value)),
  getd: (thread, id) => any(thread, id).getd(),
  in: (thread, id) => (isChanend(id) ? chanend(thread, id).in(thread) : any(thread, id).in(thread)),
  out: (thread, id, value) =>
    unlessPaused(isChanend(id) ? chanend(thread, id).out(thread, value) : any(thread, id).out(thread, value)),

  int: (thread, id) => chanend(thread, id).inToken(thread, 0),
  inct: (thread, id) => chanend(thread, id).inToken(thread, CONTROL),
  outt: (thread, id, value) => unlessPaused(chanend(thread, id).outToken(thread, value & 0xff)),
  outct: (thread, id, value) => unlessPaused(chanend(thread, id).outToken(thread, CONTROL | (value & 0xff))),
  chkct: (thread, id, value) => chanend(thread, id).chkct(thread, value),
  testct: (thread, id) => chanend(thread, id).testct(thread),
  testwct: (thread, id) => chanend(thread, id).testwct(thread),
  testlcl: (thread, id) => +chanend(thread, id).isLocal(),
  setn: (thread, id, value) => done((chanend(thread, id).network = value & 3)),
  getn: (thread, id) => chanend(thread, id).network,

  inshr: (thread, id, register) => any(thread, id).inshr(thread, register),
  outshr: (thread, id, register) => any(thread, id).outshr(thread, register),
  inpw: (thread, id, bits) => any(thread, id).inpw(thread, bits),
  outpw: (thread, id, value, bits) => unlessPaused(any(thread, id).outpw(thread, value, bits)),
  setpsc: (thread, id, bits) => unlessPaused(any(thread, id).setpsc(thread, bits)),
  setpt: (thread, id, time) => unlessPaused(any(thread, id).setpt(thread, time)),
  syncr: (thread, id) => unlessPaused(any(thread, id).syncr(thread)),
  endin: (thread, id) => any(thread, id).endin(),
  peek: (thread, id) => any(thread, id).peek(),
  getts: (thread, id) => any(thread, id).getts(),
  clrpt: (thread, id) => done(any(thread, id).clrpt()),
  setclk: (thread, id, clock) => done(any(thread, id).setclk(clock)),
  setrdy: (thread, id, port) => done(any(thread, id).setrdy(port)),
  settw: (thread, id, bits) => done(any(thread, id).settw(bits)),

  setv: (thread, id, vector) => done((source(thread, id).vector = vector)),
  setev: (thread, id, value) => done((source(thread, id).environment = thread.tile.state.fullVector(value))),
  eeu: (thread, id) => done(source(thread, id).setEnabled(true)),
  edu: (thread, id) => done(source(thread, id).setEnabled(false)),
  eet: (thread, id, condition) => done(source(thread, id).setEnabled(condition !== 0)),
  eef: (thread, id, condition) => done(source(thread, id).setEnabled(condition === 0)),
  clre: (thread) => done(thread.clearEvents()),
  waiteu: (thread) => thread.waitForEvent(),
  waitet: (thread, condition) => (condition !== 0 ? thread.waitForEvent() : 0),
  waitef: (thread, condition) => (condition === 0 ? thread.waitForEvent() : 0),
  setsr: (thread, bits) => done(thread.setStatus(thread.status | bits)),
  clrsr: (thread, bits) => done(thread.setStatus(thread.status & ~bits)),
  getsr: (thread, bits) => thread.status & bits,

  getst: (thread, id) => synchroniser(thread, id).getst(thread)?.id ?? 0,
  msync: (thread, id) => unlessPaused(synchroniser(thread, id).msync(thread)),
  mjoin: (thread, id) => unlessPaused(synchroniser(thread, id).mjoin(thread)),
  ssync: (thread) => done(ownSynchroniser(thread).ssync(thread)),
  start: (thread, id) => done(start(thread, id)),
  freet: (thread) => done(freet(thread)),

  getps: (thread, id) => thread.tile.state.get(id),
  setps: (thread, id, value) => done(thread.tile.state.set(id, value)),
} satisfies Record<string, Perform>;
