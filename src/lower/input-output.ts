// Sends each input and output to the file for its kind of resource.

import type { Value } from '../ir/ir';
import type { Input, Output } from '../sema/tree';
import { isChannel } from '../sema/type-relations';
import { resourceOf } from './arguments';
import { channelInput, channelOutput } from './channel';
import type { Context } from './context';
import { declare } from './locals';
import { finishPortInput, portOutput, preparePortInput } from './port';
import { turnToInput } from './transaction';

export function prepareInput(cx: Context, input: Input, resource: Value): void {
  if (!isChannel(input.resource.type)) preparePortInput(cx, input, resource);
  else turnToInput(cx, resource);
}

export function finishInput(cx: Context, input: Input, resource: Value): void {
  for (const variable of [input.destination.declares, input.timestamp?.declares]) if (variable) declare(cx, variable);
  if (isChannel(input.resource.type)) channelInput(cx, input, resource);
  else finishPortInput(cx, input, resource);
}

export function lowerInput(cx: Context, input: Input): void {
  const resource = resourceOf(cx, input.resource);
  prepareInput(cx, input, resource);
  finishInput(cx, input, resource);
}

export function lowerOutput(cx: Context, output: Output): void {
  (isChannel(output.resource.type) ? channelOutput : portOutput)(cx, output, resourceOf(cx, output.resource));
}
