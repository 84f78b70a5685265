// Tells the linker what a function needs, as expressions over the needs of its callees: stack, threads, timers and
// channel ends. Calls in sequence take the greatest need, and the branches of a `par` take the sum.

import { binary, type Expression, quotedText } from '../../asm/statement';
import type { Call, IrFunction, Module, NodeOf, Resources } from '../../ir/ir';
import type { Code } from '../code';
import { largestOf, linkExpression, sum, times } from '../link-expressions';
import { slaveWords } from '../select/calls';
import { type Output, placeText } from './output';

/** The greatest of some terms, each written once. */
class Maximum {
  private readonly terms = new Map<string, Expression>();

  /** `own` is the symbol that is being defined, which adds nothing as a term of its own. */
  constructor(
    private readonly least: number,
    private readonly own?: string,
  ) {}

  add(term: Expression): void {
    if (term !== this.own) this.terms.set(typeof term === 'string' ? term : JSON.stringify(term), term);
  }

  expression(): Expression {
    const terms = [...this.terms.values()];
    if (this.least || !terms.length) terms.unshift(this.least);
    return terms.reduce((greatest, term) => binary('$M', greatest, term));
  }
}

class Needs {
  readonly stack = new Maximum(0);
  readonly threads: Maximum;
  readonly timers: Maximum;
  readonly chanends: Maximum;

  constructor({ name, peak }: IrFunction) {
    this.threads = new Maximum(1, `${name}.maxthreads`);
    this.timers = new Maximum(peak.timers, `${name}.maxtimers`);
    this.chanends = new Maximum(peak.chanends, `${name}.maxchanends`);
  }

  /** All but the stack, for functions that run at the same time. */
  together(callees: readonly string[], held: Resources): void {
    const all = (need: string): Expression[] => callees.map((callee) => `${callee}.${need}`);
    this.threads.add(sum(all('maxthreads')));
    this.timers.add(sum([held.timers, ...all('maxtimers')]));
    this.chanends.add(sum([held.chanends, ...all('maxchanends')]));
  }

  call({ callee, held, reaches = [], stackWords }: Call): void {
    const reached = (need: string, among = reaches): Expression[] =>
      among.map((other) => times(other.times, `${other.callee}.${need}`));
    const nested = reaches.filter(({ ownStack }) => !ownStack);
    const moreThreads = reaches.map((other) => times(other.times, binary('-', `${other.callee}.maxthreads`, 1)));
    this.stack.add(sum([stackWords ?? `${callee}.nstackwords`, ...reached('nstackwords', nested)]));
    this.threads.add(sum([`${callee}.maxthreads`, ...moreThreads]));
    this.timers.add(sum([held.timers, `${callee}.maxtimers`, ...reached('maxtimers')]));
    this.chanends.add(sum([held.chanends, `${callee}.maxchanends`, ...reached('maxchanends')]));
  }

  par({ data: { branches, held } }: NodeOf<'par'>): void {
    const callees = branches.map(({ callee }) => callee);
    this.stack.add(sum([slaveWords(branches.slice(0, -1)), `${callees.at(-1)}.nstackwords`]));
    this.together(callees, held);
  }
}

/** The stack that a select function takes when it is called to enable its cases. */
function enablingWords({ fn, linkSets }: Code, needs: Needs): Expression {
  const { words, callees } = fn.enablingStack!;
  const parts = new Maximum(0);
  for (const callee of callees) {
    parts.add(`${callee}.nstackwords`);
    needs.together([callee], { timers: 0, chanends: 0 });
  }
  return sum([linkExpression(words, linkSets), parts.expression()]);
}

function writeBranches(output: Output, fn: IrFunction, { data, span }: NodeOf<'par'>): void {
  for (const branch of data.branches) {
    const places = [span, branch.span ?? span].map((place) => quotedText(placeText(place)));
    output.directive(
      '.parbranch',
      fn.name,
      branch.callee,
      ...places,
      ...(branch.name ? [quotedText(branch.name)] : []),
    );
  }
}

function writeTasks(output: Output, fn: IrFunction, { data, span }: NodeOf<'call'>): void {
  for (const { callee, task } of data.reaches ?? []) {
    if (!task) continue;
    const texts = [placeText(span), placeText(task.span), task.name, task.sharing];
    output.directive('.parbranch', fn.name, callee, ...texts.map((text) => quotedText(text)));
  }
}

export function writeNeeds(output: Output, code: Code, frameWords: Expression): void {
  const { fn } = code;
  const needs = new Needs(fn);
  for (const { instructions } of fn.blocks)
    for (const node of instructions) {
      if (node.op === 'call') {
        needs.call(node.data);
        writeTasks(output, fn, node);
      }
      if (node.op !== 'par') continue;
      needs.par(node);
      writeBranches(output, fn, node);
    }
  for (const helper of code.helpers) needs.stack.add(`${helper}.nstackwords`);

  const own = sum([frameWords, needs.stack.expression()]);
  const figures = {
    nstackwords: fn.stackWords ?? (fn.enablingStack ? binary('$M', own, enablingWords(code, needs)) : own),
    maxthreads: needs.threads.expression(),
    maxtimers: needs.timers.expression(),
    maxchanends: needs.chanends.expression(),
  };
  for (const [need, value] of Object.entries(figures)) {
    if (fn.linkage === 'external') output.directive('.globl', `${fn.name}.${need}`);
    output.directive('.linkset', `${fn.name}.${need}`, value);
  }
}

/** `asked` holds the sets whose largest value the module's functions use. */
export function writeLinkSets(output: Output, { linkSets = [] }: Module, asked: Set<string>): void {
  for (const { set, value } of linkSets) output.directive('.add_to_set', set, linkExpression(value, asked));
  for (const set of new Set([...linkSets.map(({ set }) => set), ...asked])) output.directive('.globl', set);
  for (const set of asked) output.directive('.max_reduce', largestOf(set), set, 0);
}
