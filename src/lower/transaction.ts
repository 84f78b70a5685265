// The END tokens that frame channel communication (ABI section 11).
//
// `last_out` is an SSA variable. It is constant in straight-line code, so most tests of it are never emitted.

import type { Value } from '../ir/ir';
import type { SsaVariable } from '../ir/variables';
import type { Transaction } from '../sema/tree';
import { resourceOf } from './arguments';
import type { Context } from './context';
import { endToken } from './resources';
import { lowerStatement } from './statements';

const send = (cx: Context, end: Value): void => void cx.machine('outct', [end, endToken]);
const expect = (cx: Context, end: Value): void => void cx.machine('chkct', [end, endToken]);

/** Spares the unoptimised code a branch wherever the state is known. */
function byLastOut(cx: Context, lastOut: SsaVariable, afterOutput: () => void, afterInput: () => void): void {
  const state = cx.read(lastOut);
  if (state.op !== 'constant') cx.choose(state, afterOutput, afterInput);
  else if (state.data) afterOutput();
  else afterInput();
}

function transact(cx: Context, end: Value, role: Transaction['role'], body: () => void): void {
  const { span } = cx;
  const lastOut: SsaVariable = new Map();
  (role === 'master' ? send : expect)(cx, end);
  cx.write(lastOut, role === 'master' ? 0 : 1);
  cx.within({ lastOut }, body);
  cx.span = span;
  const close = (steps: (typeof send)[]) => (): void => steps.forEach((step) => step(cx, end));
  byLastOut(cx, lastOut, close([send, expect]), close([expect, send]));
}

export function lowerTransaction(cx: Context, { role, transactor, body, span }: Transaction): void {
  const end = resourceOf(cx, transactor);
  cx.span = span;
  transact(cx, end, role, () => lowerStatement(cx, body));
}

/** Frames one transfer on a channel that is not streaming. Outside a transaction, it is one of its own. */
export function framed(cx: Context, end: Value, direction: 'in' | 'out', transfer: () => void): void {
  const { lastOut } = cx.around;
  if (!lastOut)
    return transact(cx, end, direction === 'out' ? 'master' : 'slave', () => framed(cx, end, direction, transfer));
  if (direction === 'out')
    byLastOut(
      cx,
      lastOut,
      () => {},
      () => expect(cx, end),
    );
  else turnToInput(cx, end);
  transfer();
  cx.write(lastOut, direction === 'out' ? 1 : 0);
}

/** Within a transaction, tells the other end that this one is listening. A select must do so before it waits. */
export function turnToInput(cx: Context, end: Value): void {
  const { lastOut } = cx.around;
  if (!lastOut) return;
  byLastOut(
    cx,
    lastOut,
    () => send(cx, end),
    () => {},
  );
  cx.write(lastOut, 0);
}
