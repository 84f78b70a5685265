// Reads the checkers' summary of the whole program from the facts in its objects; `check/directives.ts` writes them.
//
// Facts may come from hand-written assembly, or from a later compiler. One that makes no sense is passed over.

import {
  dataModes,
  likelihoods,
  newRoutine,
  operationKinds,
  resourceModes,
  ruleNames,
  unbounded,
  type Access,
  type Conversation,
  type Datum,
  type Demand,
  type Effect,
  type EndUse,
  type Mode,
  type Part,
  type Routine,
  type Summary,
} from '../../check/summary';
import type { Fact, ObjectSymbol, Operand } from '../../object/model';
import { displayText } from '../../source/decode';
import type { Place } from '../../source/span';
import { parsePlace } from '../places';

const mostParameters = 1024;

const isSymbol = (operand: Operand | undefined): operand is ObjectSymbol => typeof operand === 'object';
const numberIn = (operand: Operand | undefined, otherwise = 0): number =>
  typeof operand === 'number' ? operand : otherwise;
const positionIn = (operand: Operand | undefined): number => Math.min(numberIn(operand) >>> 0, mostParameters);
const textIn = (operand: Operand | undefined): string => (typeof operand === 'string' ? displayText(operand) : '');
const placeIn = (operand: Operand | undefined, { file }: Fact): Place =>
  typeof operand === 'string' && operand ? parsePlace(operand) : { path: file.path };

/** A stand-in, such as `count.static.3`, is known to the user by its first word. */
const sourceName = ({ name }: ObjectSymbol): string => name.replace(/\.(static|automatic)\.\d+$/, '');

export function readSummary(facts: readonly Fact[]): Summary {
  const reader = new Reader();
  for (const fact of facts) reader.read(fact);
  const routines = [...reader.routines.values()];
  // A module may declare ports that this program never uses, and they then take nothing.
  const used = new Set(
    routines.flatMap(({ effects }) => effects.map((effect) => effect.kind === 'access' && effect.datum)),
  );
  for (const datum of reader.data.values()) if (!used.has(datum)) datum.identifiers = [];
  return {
    routines,
    statics: [...reader.data.values()].filter(({ storage }) => storage !== 'automatic'),
    demands: reader.demands,
    conversations: reader.conversations,
  };
}

class Reader {
  readonly routines = new Map<ObjectSymbol, Routine>();
  readonly data = new Map<ObjectSymbol, Datum>();
  readonly demands: Demand[] = [];
  readonly conversations: Conversation[] = [];
  private readonly parts = new Map<ObjectSymbol, Part & { readonly effects: Effect[] }>();

  read(fact: Fact): void {
    const [subject, object, text, start, size] = fact.operands;
    if (!isSymbol(subject)) return;
    if (fact.kind === 'fact') return this.readOwn(fact, subject);
    if (!isSymbol(object)) return;
    switch (fact.kind) {
      case 'call':
        return void this.effectsOf(subject).push({
          kind: 'call',
          routine: this.routine(object),
          at: placeIn(text, fact),
        });
      case 'globread':
      case 'globwrite': {
        const mode = fact.kind === 'globread' ? 'read' : 'write';
        return void this.effectsOf(subject).push(this.access(mode, object, start, size, placeIn(text, fact)));
      }
      case 'par': {
        const at = placeIn(text, fact);
        return void this.demands.push({ rule: 'par', at, parts: [this.part(subject, at), this.part(object, at)] });
      }
      case 'parwrite':
      case 'globpassesref': {
        const at = placeIn(text, fact);
        const [rule, mode] = fact.kind === 'parwrite' ? (['order', 'write'] as const) : (['alias', 'lend'] as const);
        const access = this.access(mode, object, start, size, at);
        return void this.demands.push({ rule, at, parts: [{ at, effects: [access] }, this.part(subject, at)] });
      }
    }
  }

  private readOwn(fact: Fact, subject: ObjectSymbol): void {
    const [, kind, ...operands] = fact.operands;
    const [first, second, third, fourth] = operands;
    switch (kind) {
      case 'communication':
      case 'channel':
        return void this.effectsOf(subject).push({ kind, at: placeIn(first, fact) });
      case 'access': {
        const [, , , , place, stride, laneStart, laneSize, callee, position] = operands;
        const mode = [...dataModes, ...resourceModes].find((mode) => mode === first);
        if (!mode || !isSymbol(second)) return;
        const start = numberIn(laneStart);
        const lane = stride ? { stride: numberIn(stride), start, end: start + numberIn(laneSize) } : undefined;
        const lentTo = isSymbol(callee) ? { routine: this.routine(callee), position: positionIn(position) } : undefined;
        return void this.effectsOf(subject).push({
          ...this.access(mode, second, third, fourth, placeIn(place, fact)),
          lane,
          lentTo,
        });
      }
      case 'changes':
        return void this.routine(subject).changes.push(positionIn(first));
      case 'forwards':
        if (!isSymbol(second)) return;
        return void this.routine(subject).forwards.push({
          position: positionIn(first),
          to: { routine: this.routine(second), position: positionIn(third) },
        });
      case 'part': {
        const tile = numberIn(third) ? numberIn(third) - 1 : undefined;
        return void this.parts.set(subject, { at: placeIn(first, fact), label: textIn(second), tile, effects: [] });
      }
      case 'demand': {
        const rule = ruleNames.find((rule) => rule === first);
        const at = placeIn(second, fact);
        const parts = [subject, ...operands.filter(isSymbol)].map((symbol) => this.part(symbol, at));
        if (rule) this.demands.push({ rule, at, parts });
        return;
      }
      case 'end':
        return this.readEndUse(fact, this.routine(subject), operands);
      case 'conversation': {
        const [, , , place, far, farPlace] = operands;
        const ends = [{ routine: this.routine(subject), at: placeIn(place, fact) }];
        if (isSymbol(far)) ends.push({ routine: this.routine(far), at: placeIn(farPlace, fact) });
        return void this.conversations.push({
          name: textIn(first),
          element: numberIn(second),
          streaming: !!third,
          ends,
        });
      }
      case 'placed':
        return void (this.datum(subject).tile = numberIn(first));
      case 'identifier':
        return void (this.datum(subject).identifiers ??= []).push({
          value: numberIn(first),
          name: textIn(second),
          at: placeIn(third, fact),
        });
      case 'owned': {
        const start = numberIn(first);
        return void (this.datum(subject).owners ??= []).push({
          start,
          end: start + numberIn(second),
          name: textIn(third),
          at: placeIn(fourth, fact),
        });
      }
    }
  }

  private readEndUse(fact: Fact, { ends }: Routine, operands: readonly Operand[]): void {
    const [position, first, count, likelihood, place, kind, detail, parameter] = operands;
    const uses = (ends[positionIn(position)] ??= []);
    if (operands.length < 2) return;
    const operation = operationKinds.find((other) => other === kind);
    let deed: EndUse['deed'] = operation ? { kind: operation, size: numberIn(detail) } : { kind: 'unknown' };
    if (kind === 'passed' && isSymbol(detail))
      deed = { kind, to: { routine: this.routine(detail), position: positionIn(parameter) } };
    const start = numberIn(first) >>> 0;
    const when = likelihoods.find((other) => other === likelihood) ?? 'sometimes';
    uses.push({ start, end: start + numberIn(count), deed, when, at: placeIn(place, fact) });
  }

  private access(
    mode: Mode,
    object: ObjectSymbol,
    offset: Operand | undefined,
    size: Operand | undefined,
    at: Place,
  ): Access {
    const start = numberIn(offset);
    return { kind: 'access', mode, datum: this.datum(object), start, end: start + numberIn(size, unbounded), at };
  }

  private effectsOf(symbol: ObjectSymbol): Effect[] {
    return (this.parts.get(symbol) ?? this.routine(symbol)).effects;
  }

  /** A function stands for a call of it. */
  private part(symbol: ObjectSymbol, at: Place): Part {
    return this.parts.get(symbol) ?? { at, effects: [{ kind: 'call', routine: this.routine(symbol), at }] };
  }

  private routine(symbol: ObjectSymbol): Routine {
    let routine = this.routines.get(symbol);
    if (!routine) this.routines.set(symbol, (routine = newRoutine(sourceName(symbol), symbol.binding !== 'local')));
    return routine;
  }

  private datum(symbol: ObjectSymbol): Datum {
    let datum = this.data.get(symbol);
    if (!datum) {
      const lasting = symbol.binding === 'local' ? 'internal' : 'external';
      datum = { name: sourceName(symbol), storage: /\.automatic\.\d+$/.test(symbol.name) ? 'automatic' : lasting };
      this.data.set(symbol, datum);
    }
    return datum;
  }
}
