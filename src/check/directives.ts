// Writes a summary as assembler directives, from which the linker reads it back (`link/rules/summary.ts`).
//
// The ABI's directives are used wherever they can say what is meant, and `.fact` for the rest; `docs/effect-records.md`
// gives the format. The optimiser may remove a static function or variable, so each has a stand-in: a local symbol whose
// name is its own up to the first dot. So do the parts of a demand, and the automatic variables that they mention.

import { toSourceText } from '../source/decode';
import type { Location } from '../source/diagnostic';
import { locate } from '../source/lines';
import {
  contains,
  isResourceMode,
  type Access,
  type Conversation,
  type EndUse,
  type Datum,
  type Demand,
  type Effect,
  type Part,
  type Routine,
  type Summary,
} from './summary';

type Operand = number | string | { readonly kind: 'quoted'; readonly text: string };

/** The assembler's statement of that name. */
export interface Directive {
  readonly kind: 'directive';
  readonly name: `.${string}`;
  readonly operands: readonly Operand[];
}

/** `.par` names threads in pairs, which would be too many for a long replicator. */
const mostPairedThreads = 16;

const quoted = (text: string): Operand => ({ kind: 'quoted', text });

export function summaryDirectives({ routines, statics, demands, conversations }: Summary): Directive[] {
  const writer = new Writer();
  for (const datum of statics) writer.datum(datum);
  for (const routine of routines) if (routine.defined) writer.routine(routine);
  for (const demand of demands) writer.demand(demand);
  for (const conversation of conversations) writer.conversation(conversation);
  return writer.directives;
}

class Writer {
  readonly directives: Directive[] = [];
  private readonly standIns = new Map<object, string>();
  private readonly paths = new Map<string, string>();

  datum(datum: Datum): void {
    const { tile, identifiers = [], owners = [] } = datum;
    if (tile !== undefined) this.fact(this.datumSymbol(datum), 'placed', tile);
    for (const { value, name, at } of identifiers)
      this.fact(this.datumSymbol(datum), 'identifier', value, quoted(name), this.place(at));
    for (const { start, end, name, at } of owners)
      this.fact(this.datumSymbol(datum), 'owned', start, end - start, quoted(name), this.place(at));
  }

  routine(routine: Routine): void {
    const { effects, changes, forwards, ends, external } = routine;
    const symbol = this.routineSymbol(routine);
    for (const effect of effects) this.effect(symbol, effect);
    for (const position of changes) this.fact(symbol, 'changes', position);
    for (const { position, to } of forwards)
      this.fact(symbol, 'forwards', position, this.routineSymbol(to.routine), to.position);
    ends.forEach((uses, position) => uses && this.endUses(symbol, position, uses));
    if (!external) return;
    const acts = (effect: Effect): boolean =>
      effect.kind === 'access' ? effect.mode === 'write' : effect.kind === 'communication';
    this.flag(`${symbol}.locnoside`, !changes.length && !effects.some(acts));
    this.flag(`${symbol}.locnochandec`, !effects.some(({ kind }) => kind === 'channel'));
  }

  demand({ rule, at, parts }: Demand): void {
    const [first, second] =
      parts.length === 2 && parts.every(({ effects }) => effects.length === 1)
        ? parts.map(({ effects }) => effects[0])
        : [];
    if (first?.kind === 'access' && second?.kind === 'call' && first.datum.storage !== 'automatic' && !first.lane) {
      const passed = rule === 'alias' && first.mode === 'lend';
      if (passed || (rule === 'order' && first.mode === 'write'))
        return this.range(passed ? '.globpassesref' : '.parwrite', this.routineSymbol(second.routine), first);
    }
    // What threads do to automatic variables has been judged in full.
    const lasts = (effect: Effect): boolean =>
      rule !== 'par' || effect.kind !== 'access' || effect.datum.storage !== 'automatic';
    const symbols = parts.map((part) => this.part({ ...part, effects: part.effects.filter(lasts) }));
    if (rule === 'par' && parts.length <= mostPairedThreads)
      symbols.forEach((later, i) =>
        symbols.slice(0, i).forEach((earlier) => this.add('.par', earlier, later, this.place(at))),
      );
    else this.add('.fact', symbols[0], quoted('demand'), quoted(rule), this.place(at), symbols.slice(1));
  }

  conversation({ name, element, streaming, ends }: Conversation): void {
    for (const { routine } of ends) this.routine(routine);
    const [[near, nearPlace], far = []] = ends.map(
      ({ routine, at }) => [this.routineSymbol(routine), this.place(at)] as const,
    );
    this.fact(near, 'conversation', quoted(name), element, +streaming, nearPlace, ...far);
  }

  private endUses(symbol: string, position: number, uses: readonly EndUse[]): void {
    this.fact(symbol, 'end', position);
    // Once anything may become of the ends, nothing else is worth saying of them.
    const vague = uses.find(
      ({ deed, start, end }) => deed.kind === 'unknown' && uses.every((use) => contains({ start, end }, use)),
    );
    const said = new Set<string>();
    for (const { start, end, deed, when, at } of vague ? [vague] : uses) {
      const details =
        deed.kind === 'passed'
          ? [this.routineSymbol(deed.to.routine), deed.to.position]
          : 'size' in deed
            ? [deed.size]
            : [];
      const key = [start, end, deed.kind, when, details].join();
      if (!said.has(key))
        this.fact(
          symbol,
          'end',
          position,
          start,
          end - start,
          quoted(when),
          this.place(at),
          quoted(deed.kind),
          ...details,
        );
      said.add(key);
    }
  }

  private part(part: Part): string {
    const { at, label = '', tile = -1, effects } = part;
    const symbol = this.standIn(part, 'rule', 'part');
    this.fact(symbol, 'part', this.place(at), quoted(label), tile + 1);
    for (const effect of effects) this.effect(symbol, effect);
    return symbol;
  }

  private effect(subject: string, effect: Effect): void {
    if (effect.kind === 'call')
      return this.add('.call', subject, this.routineSymbol(effect.routine), this.place(effect.at));
    if (effect.kind === 'exit') return;
    if (effect.kind !== 'access') return this.fact(subject, effect.kind, this.place(effect.at));
    const { datum, start, end, mode, lane, lentTo, at } = effect;
    if ((mode === 'read' || mode === 'write') && !lane && datum.storage !== 'automatic')
      return this.range(`.glob${mode}`, subject, effect);
    const laned = lane && !isResourceMode(mode) ? [lane.stride, lane.start, lane.end - lane.start] : [0, 0, 0];
    const lent = lentTo ? [this.routineSymbol(lentTo.routine), lentTo.position] : [];
    this.fact(
      subject,
      'access',
      quoted(mode),
      this.datumSymbol(datum),
      start,
      end - start,
      this.place(at),
      ...laned,
      ...lent,
    );
  }

  private range(name: Directive['name'], subject: string, { datum, start, end, at }: Access): void {
    this.add(name, subject, this.datumSymbol(datum), start, end - start, this.place(at));
  }

  /** Weak, so that a function that is defined twice is reported once. */
  private flag(symbol: string, value: boolean): void {
    this.add('.weak', symbol);
    this.add('.set', symbol, +value);
  }

  private routineSymbol(routine: Routine): string {
    return routine.external ? routine.name : this.standIn(routine, routine.name, 'static');
  }

  private datumSymbol(datum: Datum): string {
    if (datum.storage === 'external') return datum.name;
    return this.standIn(datum, datum.name.replace('*', ''), datum.storage === 'internal' ? 'static' : 'automatic');
  }

  private standIn(subject: object, name: string, kind: string): string {
    let symbol = this.standIns.get(subject);
    if (!symbol) {
      this.standIns.set(subject, (symbol = `${name}.${kind}.${this.standIns.size}`));
      this.add('.set', symbol, 0);
    }
    return symbol;
  }

  private place(at: Location): Operand {
    const { path, line, column } = 'file' in at ? locate(at) : at;
    if (!this.paths.has(path)) this.paths.set(path, toSourceText(path));
    return quoted(`${this.paths.get(path)}:${line}:${column}`);
  }

  private fact(subject: string, kind: string, ...operands: Operand[]): void {
    this.add('.fact', subject, quoted(kind), operands);
  }

  private add(name: Directive['name'], ...operands: (Operand | Operand[])[]): void {
    this.directives.push({ kind: 'directive', name, operands: operands.flat() });
  }
}
