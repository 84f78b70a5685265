// Writes the finished steps of a function as statements, with their labels, lines, traps and timing directives.

import { type Expression, instruction, label, quoted, quotedText } from '../../asm/statement';
import { failures, type NodeOf, type Select } from '../../ir/ir';
import { selectRuntime } from '../../ir/select-runtime';
import { numberTable } from '../../ir/tables';
import { R11, SP } from '../../isa/registers';
import type { Opcode } from '../../isa/table';
import { type Code, type CodeBlock, endOf, type Immediate, type Step } from '../code';
import { assemblyText } from '../inline-assembly';
import { slaveWords } from '../select/calls';
import { SHORT_TABLE } from '../switches';
import type { Output } from './output';

const EVENTS_ENABLED = 1;

/** The instructions whose syntax names r11, so that it is no operand. */
const impliedDef = new Set<string>(['LDAPF', 'LDAWCP', 'GETID', 'GETED', 'GETSR']);

/** The instructions that are an input or an output to the timing analyser. */
const transfers = new Set<string>('IN OUT INT OUTT INSHR OUTSHR INPW OUTPW SYNCR'.split(' '));

export class FunctionWriter {
  private readonly dispatches = new Map<Select, CodeBlock>();
  private readonly labels: (string | undefined)[];

  constructor(
    private readonly output: Output,
    private readonly code: Code,
  ) {
    const { blocks, fn } = code;
    const isTarget = numberTable(blocks.length);
    for (const block of blocks) {
      const { op, node } = endOf(block);
      if (node?.op === 'dispatch') this.dispatches.set(node.data, block);
      const next = op === 'table' || op === 'dispatch' ? undefined : this.after(block);
      for (const successor of block.successors) if (successor !== next) isTarget[successor.index] = 1;
    }
    let count = 0;
    this.labels = blocks.map((block) =>
      isTarget[block.index] && !isDispatch(block) ? `.L${fn.name}.${++count}` : undefined,
    );
  }

  write(): void {
    const { output, code } = this;
    output.forgetPosition();
    output.position(code.fn.span);
    if (code.fn.selectDescriptor) this.writeSelectEntry(code.fn.selectDescriptor);
    for (const block of code.blocks) {
      const name = this.labels[block.index];
      if (block.aligned) output.directive('.align', 4);
      if (name) output.add(label(name));
      this.writeBlock(block);
    }
    for (const start of code.threadStarts) {
      output.add(label(start.label));
      output.position(start.span, true);
      this.timing('.xtathreadstart');
      if (start.skippedWords) this.emit('EXTSP', start.skippedWords);
      this.emit('BLRF', start.callee);
      this.timing('.xtathreadstop');
      this.emit('SSYNC');
    }
  }

  /**
   * A timing mark names the instruction after it, so none may end a block that falls into a join. A loop's count holds
   * anywhere in its block, and moves up. A label gets a jump to stand on.
   */
  private writeBlock(block: CodeBlock): void {
    const [steps, [next]] = [block.steps, block.successors];
    const endsInMark = this.output.options.timingInfo && steps.at(-2)?.op === 'mark' && endOf(block).op === 'jump';
    if (!endsInMark || next !== this.after(block) || next.predecessors.length < 2)
      return steps.forEach((step) => this.writeStep(step, block));
    const last = steps.findLastIndex(({ op }) => op !== 'mark' && op !== 'jump');
    const marks = steps.slice(last + 1, -1);
    const areCounts = marks.every(({ node }) => node?.op === 'mark' && node.data.kind === 'loop');
    const movesUp = areCounts && last >= 0 && steps[last].op !== 'entry' && steps[last].op !== 'asm';
    const order = movesUp ? [...steps.slice(0, last), ...marks, steps[last]] : steps.slice(0, -1);
    for (const step of order) this.writeStep(step, block);
    if (!movesUp) this.emit('BRFU', this.labelOf(next));
  }

  /** The block whose code comes next. A dispatch has none. */
  private after({ index }: CodeBlock): CodeBlock | undefined {
    const { blocks } = this.code;
    let next = index + 1;
    while (next < blocks.length && isDispatch(blocks[next])) next++;
    return blocks.at(next);
  }

  private emit(name: Opcode, ...operands: Expression[]): void {
    this.output.add(instruction(name, ...operands));
  }

  private timing(...directive: Parameters<Output['directive']>): void {
    if (this.output.options.timingInfo) this.output.directive(...directive);
  }

  private timingPoint(name: `.${string}`, text: string, { span }: Step): void {
    if (this.output.options.timingInfo) this.output.directive(name, quotedText(text), ...this.output.timingPlace(span));
  }

  private timingTargets(targets: readonly CodeBlock[]): void {
    if (this.output.options.timingInfo)
      this.output.add({ kind: 'directive', name: '.xtabranch', operands: [...new Set(targets)].map(this.labelOf) });
  }

  private readonly labelOf = ({ index }: CodeBlock): string => this.labels[index]!;

  private writeSelectEntry(descriptor: string): void {
    const body = `.L${this.code.fn.name}.execute`;
    this.emit('GETSR', EVENTS_ENABLED);
    this.emit('BRFF', R11, body);
    this.emit('LDAWCP', descriptor);
    this.emit('BRFU', selectRuntime.enter);
    this.output.add(label(body));
  }

  private resolve(immediate: Immediate): Expression {
    if (typeof immediate !== 'object') return immediate;
    switch (immediate.kind) {
      case 'pool':
        return this.output.pooled(immediate.value);
      case 'vector':
        return this.labelOf(this.dispatches.get(immediate.select)!.successors[immediate.index]);
      case 'frame':
        throw new Error('a place in the frame was not laid out');
      default:
        return immediate;
    }
  }

  private operands({ op, defs, uses, immediate, constraints }: Step): Expression[] {
    if (op === 'OUTSHR') return [uses[1], defs[0]];
    if (op === 'SETV' || op === 'SETEV') return [uses[0]];
    if (op === 'TSETR') return [uses[0], immediate as number, uses[1]];
    const operands: Expression[] = impliedDef.has(op) ? [] : defs.slice();
    const tied = constraints?.ties.length ? Math.max(...constraints.ties) + 1 : 0;
    for (let index = tied; index < uses.length; index++) operands.push(uses[index]);
    if (immediate !== undefined) operands.push(this.resolve(immediate));
    return operands;
  }

  private writeStep(step: Step, block: CodeBlock): void {
    const { output } = this;
    const { op, node, uses } = step;
    const { successors } = block;
    if (op === 'entry' || op === 'stop' || op === 'dispatch') return;
    // A jump takes the line of the code before it, but an empty loop has none.
    if (op === 'jump' && block.steps.length === 1 && successors[0] === block) output.position(step.span);
    if (op === 'jump') return this.jump(block, successors[0]);
    output.position(step.span, !!node);
    switch (op) {
      case 'branch':
        return this.branch(block, uses[0]);
      case 'table':
        return this.table(uses[0], successors);
      case 'return':
        return this.emit('RETSP', step.immediate as number);
      case 'tailCall':
        return this.emit('BRFU', step.immediate as string);
      case 'wait':
        this.timingTargets(successors[0]?.successors ?? []);
        return this.emit('WAITEU');
      case 'waitIf':
      case 'waitUnless':
        this.timingTargets(successors[0].successors);
        this.emit(op === 'waitIf' ? 'WAITET' : 'WAITEF', uses[0]);
        return this.jump(block, successors[1]);
      case 'poll':
        this.timingTargets(successors[0].successors);
        this.emit('SETSR', EVENTS_ENABLED);
        this.emit('CLRSR', EVENTS_ENABLED);
        return this.jump(block, successors[1]);
      case 'call':
        if (node?.op === 'call') this.timingPoint('.xtacall', node.data.label ?? '', step);
        return this.emit('BLRF', step.immediate as string);
      case 'parCall': {
        const words = slaveWords((node as NodeOf<'par'>).data.branches.slice(0, -1));
        this.emit('EXTSP', words);
        this.emit('BLRF', step.immediate as string);
        return this.emit('LDAWSP', SP, words);
      }
      case 'asm':
        return output.add({
          kind: 'raw',
          text: assemblyText(node as NodeOf<'asm'>, step, output.nextSerial()),
          at: step.span,
        });
      case 'mark': {
        const { data } = node as NodeOf<'mark'>;
        return data.kind === 'loop'
          ? this.timing('.xtaloop', data.count)
          : this.timingPoint('.xtalabel', data.name, step);
      }
      case 'switch':
        throw new Error('a switch was not expanded');
      default:
        if (node?.op === 'check') output.directive('.trap_info', quoted(failures[node.data]));
        if (node?.op === 'machine' && (node.data.endpoint !== undefined || transfers.has(op)))
          this.timingPoint('.xtaendpoint', node.data.endpoint ?? '', step);
        return output.add({ kind: 'instruction', name: op, operands: this.operands(step) });
    }
  }

  private jump(from: CodeBlock, to: CodeBlock): void {
    if (to !== this.after(from)) this.emit('BRFU', this.labelOf(to));
  }

  /** If neither successor comes next, the rarer takes the second branch. */
  private branch(block: CodeBlock, condition: number): void {
    const { successors, odds } = block;
    const next = successors.indexOf(this.after(block)!);
    const taken = next >= 0 ? 1 - next : odds[0] >= odds[1] ? 0 : 1;
    this.emit(taken ? 'BRFF' : 'BRFT', condition, this.labelOf(successors[taken]));
    this.jump(block, successors[1 - taken]);
  }

  private table(index: number, targets: readonly CodeBlock[]): void {
    this.timingTargets(targets);
    this.emit('BRU', index);
    const name = targets.length > SHORT_TABLE ? '.jmptable32' : '.jmptable';
    for (let first = 0; first < targets.length; first += SHORT_TABLE)
      this.output.directive(name, ...targets.slice(first, first + SHORT_TABLE).map(this.labelOf));
  }
}

const isDispatch = (block: CodeBlock): boolean => endOf(block).op === 'dispatch';
