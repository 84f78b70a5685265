// One thread's registers, and the loop that steps it through machine code. Code that becomes hot is handed to the
// translator. Stepped or translated, a thread spends the same cycles and ends its turns at the same instructions.

import { LR, SP } from '../isa/registers';
import { EMPTY_BUFFER } from '../isa/timing';
import type { Memory } from '../machine/memory';
import { EEBLE, type EventSource, IEBLE, INK, SINK, WAITING } from '../machine/resource';
import type { Schedule } from '../machine/schedule';
import type { Frame, Runner, Thread } from '../machine/thread';
import { EXCEPTION_TYPES, Trap } from '../machine/trap';
import { type StackState, walkStack } from './call-stack';
import { type Code, illegalPc, isCodeAddress } from './code';
import { NO_ENTRY, OUTCOME, type Translation } from './entries';
import { FETCHED, type Operation } from './operation';
import { TOO_EARLY } from './polling';
import { translate } from './translate/translate';

const KERNEL_CALL_OFFSET = 64;

/** Sees every instruction of a thread, which therefore is never translated. */
export interface Observer {
  fetchNoOp?(core: Core, operation: Operation, round: number): void;
  before?(core: Core, operation: Operation): void;
  /** `round` is that of the issue. An attempt may also have paused or trapped. */
  after(core: Core, operation: Operation, round: number, result: 'done' | 'paused' | 'trapped'): void;
}

export interface CoreOptions {
  /** How often an instruction is stepped before it is translated. */
  hot: number;
  /** Whether every instruction waits for its turn in time, so that no thread runs ahead. */
  lockstep: boolean;
  observer: Observer | undefined;
}

export class Core implements Runner {
  readonly registers = new Int32Array(16);
  pc = 0;
  fetchState = EMPTY_BUFFER;
  /** The entry for that pc and state, if it is known, events are off, and the thread may issue there in its slot. */
  entry = NO_ENTRY;
  spc = 0;
  ssr = 0;
  sed = 0;
  et = 0;
  ed = 0;
  kep = 0;
  ksp = 0;
  /** The stack pointer that it started with. */
  stackTop = 0x7fffffff;
  readonly memory: Memory;
  private readonly schedule: Schedule;
  private readonly translations: readonly Translation[];
  private readonly labels: readonly number[];
  /** The fetch state in which the current instruction issued, and whether it must issue again. */
  private issueState = EMPTY_BUFFER;
  private retrying = false;
  /** The exception that is being handled. */
  private fault: (StackState & { readonly trap: Trap }) | undefined = undefined;

  constructor(
    readonly thread: Thread,
    readonly code: Code,
    private readonly options: CoreOptions,
  ) {
    this.memory = thread.tile.memory;
    this.schedule = thread.tile.schedule;
    this.translations = code.entries.translations;
    this.labels = code.entries.labels;
  }

  run(): void {
    for (;;) {
      if (this.entry === NO_ENTRY && !this.stepToEntry()) return;
      const translation = this.translations[this.entry];
      let outcome: number;
      try {
        outcome = translation(this, this.labels[this.entry]);
      } catch (thrown) {
        outcome = this.trapped(thrown);
      }
      if (outcome === OUTCOME.endTurn || (outcome === OUTCOME.step && !this.step(this.code.at(this.pc)))) return;
    }
  }

  /** Goes on from an address, as a new thread, an event or an exception does. */
  startAt(address: number): void {
    this.pc = address;
    this.fetchState = EMPTY_BUFFER;
    this.entry = NO_ENTRY;
  }

  /** Steps until translated code may take over. Returns whether the turn goes on. */
  private stepToEntry(): boolean {
    const { thread } = this;
    for (;;) {
      if (thread.event !== undefined) this.takeEvent(thread.event);
      const operation = this.code.at(this.pc);
      if ((thread.status & (EEBLE | IEBLE)) === 0) this.entry = this.code.entries.find(operation, this.fetchState);
      if (this.entry !== NO_ENTRY) return operation.call === undefined || this.schedule.admit(thread.slot);
      if (!this.stepCold(operation)) return false;
    }
  }

  /** In translated code, only the instruction that opens a burst can trap. */
  private trapped(thrown: unknown): number {
    if (!(thrown instanceof Trap)) throw thrown;
    this.takeException(thrown);
    return this.thread.running ? OUTCOME.carryOn : OUTCOME.endTurn;
  }

  /** Steps an instruction that has no translation, or makes one. Returns whether the turn goes on. */
  private stepCold(operation: Operation): boolean {
    const { hot } = this.options;
    if (operation.ordered && operation.noOps(this.fetchState) !== 0) return this.fetch(operation);
    operation.states |= 1 << this.fetchState;
    if (this.isExact() || ++operation.misses !== hot) return this.step(operation);
    translate(this.code, operation, this.fetchState, hot);
    return true;
  }

  /** An event may come between any two instructions of a thread that accepts one. */
  private isExact(): boolean {
    return this.options.lockstep || (this.thread.status & (EEBLE | IEBLE)) !== 0;
  }

  /** Returns whether the turn goes on. */
  private step(operation: Operation): boolean {
    const { thread, schedule } = this;
    const ordered = operation.ordered || this.isExact();
    if (operation.noOps(this.fetchState) !== 0 && !this.fetch(operation)) return false;
    if ((ordered && !schedule.admit(thread.slot)) || !this.issue(operation) || !thread.running) return false;
    return this.pc > operation.address || thread.slot < schedule.reach;
  }

  /** Spends the fetch no-ops before an instruction, unless that must wait. */
  private fetch(operation: Operation): boolean {
    const { thread } = this;
    if (this.isExact() && !this.schedule.admit(thread.slot)) return false;
    for (let left = operation.noOps(this.fetchState); left > 0; left--) {
      this.options.observer?.fetchNoOp?.(this, operation, thread.slot);
      thread.slot++;
    }
    this.fetchState |= FETCHED;
    return true;
  }

  callStack(): Frame[] {
    const { thread, registers } = this;
    if (this.fault && thread.tile.machine.ending?.kind === 'trap') return walkStack(this, this.fault);
    const afterSsync = thread.parked && thread.awaited === thread.synchroniser;
    return walkStack(this, { pc: afterSsync ? this.pc - 2 : this.pc, sp: registers[SP], lr: registers[LR] });
  }

  jump(operation: Operation, target: number): void {
    if (!isCodeAddress(target)) throw illegalPc(target);
    if (target !== operation.target) operation.noteDestination(target);
    this.pc = target;
    this.fetchState = operation.stateAfterBranch(target);
  }

  /** The current instruction has not completed. It has used its slot, and keeps its place in the buffer. */
  retry(operation: Operation): void {
    this.pc = operation.address;
    this.fetchState = this.issueState;
    this.retrying = true;
  }

  returnFromKernel(operation: Operation): void {
    this.jump(operation, this.spc);
    this.ed = this.sed;
    this.fault = undefined;
    this.thread.setStatus(this.ssr);
  }

  /** The program's handler has passed an exception to the host. */
  stopAtException(operation: Operation): void {
    this.retry(operation);
    this.stop(this.fault?.trap ?? new Trap('ECALL', this.ed, 'the program called _DoException'));
  }

  /** Returns false, having done nothing, if the instruction turns out to be observable and its time has not come. */
  private issue(operation: Operation): boolean {
    const { thread } = this;
    const { observer } = this.options;
    const round = thread.slot;
    observer?.before?.(this, operation);
    this.issueState = this.fetchState;
    this.retrying = false;
    thread.slot++;
    this.fetchState = operation.stateAfter(this.fetchState);
    this.pc = operation.next;
    try {
      operation.execute(this.registers, operation, this);
    } catch (thrown) {
      if (thrown !== TOO_EARLY && !(thrown instanceof Trap)) throw thrown;
      this.retry(operation);
      if (thrown instanceof Trap && (operation.ordered || this.schedule.admit(round))) {
        observer?.after(this, operation, round, 'trapped');
        this.takeException(thrown);
        return true;
      }
      thread.slot = round;
      return false;
    }
    if (!this.retrying) thread.instructions++;
    if (operation.heat < 0x10000) operation.heat++;
    observer?.after(this, operation, round, this.retrying ? 'paused' : 'done');
    return true;
  }

  private takeException(trap: Trap): void {
    const { thread, registers } = this;
    const handler = this.kep + (trap.exception === 'KCALL' ? KERNEL_CALL_OFFSET : 0);
    const handlerFailed = this.fault !== undefined && this.pc === handler;
    if (!handlerFailed) this.fault = { trap, pc: this.pc, sp: registers[SP], lr: registers[LR] };
    if (handlerFailed || !isCodeAddress(handler)) return this.stop(this.fault?.trap ?? trap);
    this.enterKernel(handler, trap.data);
    this.et = EXCEPTION_TYPES[trap.exception];
    thread.status = (thread.status & ~(EEBLE | IEBLE)) | INK;
  }

  private stop({ exception, data, cause }: Trap): void {
    const explained = (this.fault && this.code.image?.trapAt(this.fault.pc)) ?? cause;
    this.thread.tile.machine.end({ kind: 'trap', thread: this.thread, trap: new Trap(exception, data, explained) });
    this.thread.pause(undefined);
  }

  private takeEvent(source: EventSource): void {
    const vector = this.thread.tile.state.fullVector(source.vector);
    if (source.permit === IEBLE) {
      this.enterKernel(vector, source.environment);
    } else {
      this.ed = source.environment;
      this.startAt(vector);
    }
    this.thread.takeEvent(source);
  }

  private enterKernel(handler: number, data: number): void {
    const { thread } = this;
    this.spc = this.pc;
    this.ssr = thread.status & ~WAITING;
    this.sed = this.ed;
    this.ed = data;
    this.startAt(handler);
    thread.status = (thread.status & ~SINK) | (thread.status & INK ? SINK : 0);
  }
}
