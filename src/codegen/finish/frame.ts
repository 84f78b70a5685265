// Lays out the stack frame, and supplies the code that makes and leaves it.
//
// From sp upwards: the callee's link and the outgoing words, spill slots, saved registers, then local variables with the
// smallest first, so that the busiest words have short offsets. The word above the frame is this function's own link; a
// function that makes no calls leaves its return address in lr, and uses that word like any other.

import type { Expression } from '../../asm/statement';
import { LR, SP } from '../../isa/registers';
import { Refusal } from '../../source/diagnostic';
import { type Area, type Code, createStep, endOf, type Step } from '../code';
import { sum } from '../link-expressions';
import { frameTooLarge } from '../messages';
import { ARGUMENT_REGISTERS, CALLEE_SAVED, members } from '../registers';
import { writtenBy } from '../steps';

const MOST_WORDS = 0x4000;

export interface Frame {
  /** How far sp is lowered. */
  readonly words: Expression;
  /** Each makes new steps. The epilogue ends with the `return`, whose immediate is the operand of `retsp`. */
  prologue(): Step[];
  epilogue(exit: Step): Step[];
}

/** Gives each area the lowest offset from `base` that is free throughout its lifetime. Returns the end. */
function pack(areas: Area[], base: number, offsets: Map<Area, number>): number {
  let end = base;
  for (const area of areas.filter(({ lifetime }) => !lifetime).sort((a, b) => a.words - b.words)) {
    offsets.set(area, end);
    end += area.words;
  }
  const floor = end;
  // In order of offset.
  let active: Area[] = [];
  for (const area of areas.filter(({ lifetime }) => lifetime).sort((a, b) => a.lifetime!.from - b.lifetime!.from)) {
    active = active.filter(({ lifetime }) => lifetime!.to >= area.lifetime!.from);
    let [offset, index] = [floor, 0];
    for (; index < active.length && offsets.get(active[index])! < offset + area.words; index++)
      offset = offsets.get(active[index])! + active[index].words;
    active.splice(index, 0, area);
    offsets.set(area, offset);
    end = Math.max(end, offset + area.words);
  }
  return end;
}

/** Small variables go below large ones, and share memory only with their like. */
const SMALL_WORDS = 8;

/** Replaces each place in the frame by its offset from sp. */
export function layOutFrame(code: Code): Frame {
  const { fn, blocks, outgoingWords } = code;
  const placed: Step[] = [];
  const areas = new Set<Area>();
  let written = 0;
  for (const { steps } of blocks)
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      written |= writtenBy(step);
      if (typeof step.immediate !== 'object' || step.immediate.kind !== 'frame') continue;
      placed.push(step);
      areas.add(step.immediate.area);
    }
  const returns = blocks.some((block) => endOf(block).op === 'return' || endOf(block).op === 'tailCall');
  const saved = returns ? members(written & CALLEE_SAVED) : [];
  const unnamed = fn.variadic ? ARGUMENT_REGISTERS.slice(fn.parameters.length) : [];

  const offsets = new Map<Area, number>();
  const variables = [...areas].filter(({ kind }) => kind === 'slot');
  const [fixed, sizedByLinker] = [
    variables.filter((area) => !area.linkWords),
    variables.filter((area) => area.linkWords),
  ];
  const spills = [...areas].filter(({ kind }) => kind === 'spill');
  const [small, large] = [
    fixed.filter(({ words }) => words <= SMALL_WORDS),
    fixed.filter(({ words }) => words > SMALL_WORDS),
  ];
  const firstSaved = pack(spills, outgoingWords, offsets);
  let end = pack(large, pack(small, firstSaved + saved.length, offsets), offsets);
  // What lies above a variable that the linker sizes has an offset that the linker works out.
  const linkOffsets = new Map<Area, Expression>();
  let linkWords: Expression = 0;
  for (const area of sizedByLinker) {
    offsets.set(area, end);
    linkOffsets.set(area, linkWords);
    end += area.words;
    linkWords = sum([linkWords, area.linkWords!]);
  }
  const savesLink = outgoingWords > 0 || (code.goal === 'size' && end > 1 && !unnamed.length);
  // The unnamed arguments end in the caller's link word, just below those on the stack.
  const top = Math.max(end + +savesLink + unnamed.length - 1, 0);
  if (top > MOST_WORDS) throw new Refusal(frameTooLarge(fn.span, fn.name, 4 * top));
  offsets.set(code.incoming, top + 1);
  linkOffsets.set(code.incoming, linkWords);
  const offsetOf = (area: Area, word: number): Expression =>
    sum([offsets.get(area)! + word, linkOffsets.get(area) ?? 0]);
  for (const step of placed)
    if (typeof step.immediate === 'object' && step.immediate.kind === 'frame')
      step.immediate = offsetOf(step.immediate.area, step.immediate.word);

  const [words, link] = [sum([top, linkWords]), sum([end, linkWords])];
  const store = (register: number, offset: Expression): Step => createStep('STWSP', [], [register], offset, fn.span);
  const usesEntsp = savesLink && !unnamed.length;
  return {
    words,
    prologue: () => [
      ...(words ? [createStep(usesEntsp ? 'ENTSP' : 'EXTSP', [], [], words, fn.span)] : []),
      ...(savesLink && !usesEntsp ? [store(LR, link)] : []),
      ...unnamed.map((register) => store(register, offsetOf(code.incoming, register - ARGUMENT_REGISTERS.length))),
      ...saved.map((register, index) => store(register, firstSaved + index)),
    ],
    epilogue: ({ uses, span }) => [
      ...saved.map((register, index) => createStep('LDWSP', [register], [], firstSaved + index, span)),
      ...(savesLink && !usesEntsp ? [createStep('LDWSP', [LR], [], link, span)] : []),
      ...(words && !usesEntsp ? [createStep('LDAWSP', [SP], [], words, span)] : []),
      createStep('return', [], uses, usesEntsp ? words : 0, span),
    ],
  };
}
