// Analyses one function, and keeps those of its effects that its callers can see.

import type { FunctionDefinition, FunctionSymbol } from '../../sema/tree';
import { isReadOnly } from '../../sema/type-relations';
import { endUsesIn, isEnd } from '../protocol/end-uses';
import { networksOf } from '../rules/protocols';
import { demandMainOnFirstTile } from '../rules/tiles';
import { demandNoChannel } from '../rules/transactions';
import { distinct, type Routine } from '../summary';
import { Context, type LocalAccess, type UnitContext } from './context';
import { execute } from './statements';
import { resourceMode } from './types';

export function analyse(unit: UnitContext, symbol: FunctionSymbol, { body, parameters }: FunctionDefinition): void {
  const cx = new Context(unit, body, parameters);
  const routine = unit.routineOf(symbol);
  execute(cx, body);
  if (symbol.type.form === 'transaction') demandNoChannel(cx, { at: symbol.span, effects: cx.log });
  if (symbol.name === 'main') demandMainOnFirstTile(cx, routine, symbol.span);
  const thread = { body, span: body.span, tile: undefined, group: undefined, distribute: false, indices: [] };
  for (const network of networksOf(cx, { at: body.span, effects: cx.log, thread, label: undefined, tile: undefined }))
    unit.networks.push(network);

  const visible = cx.log.filter((effect) => {
    if (effect.kind !== 'access') return true;
    const { variable, storage } = effect.datum;
    if (variable?.storage === 'parameter') noteParameter(routine, parameters.indexOf(variable), effect);
    if (storage === 'automatic') return false;
    return effect.mode !== 'read' || !isReadOnly(variable!.type) || !!resourceMode(variable!.type);
  });
  if (parameters.some(isEnd)) {
    const uses = endUsesIn(unit, body);
    for (const parameter of parameters) routine.ends.push(isEnd(parameter) ? (uses.get(parameter) ?? []) : undefined);
  }
  if (cx.passedOn.length) unit.passedOn.set(routine, cx.passedOn);
  routine.defined = true;
  routine.effects = distinct(visible);
}

function noteParameter({ changes, forwards }: Routine, position: number, { datum, mode, lentTo }: LocalAccess): void {
  if (position < 0 || (datum.nature === 'variable' && datum.variable?.type.kind !== 'reference')) return;
  if (changes.includes(position)) return;
  if (mode === 'write') changes.push(position);
  if (!lentTo) return;
  const last = forwards.at(-1);
  const repeats =
    last?.position === position && last.to.routine === lentTo.routine && last.to.position === lentTo.position;
  if (!repeats) forwards.push({ position, to: lentTo });
}
