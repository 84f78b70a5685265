// `--stimulus`: drives pins as a value change dump says. Its signals are named like ports; x and z let go of a pin.

import type { Machine, Probe } from '../../machine/machine';
import type { Pin } from '../../platform/pins';
import { Refusal } from '../../source/diagnostic';
import type { SourceFile } from '../../source/span';
import type { ProbeContext } from '../context';
import * as messages from '../messages';
import { findPins, findTile } from '../names';
import { readVcd, type Variable } from './reader';

/** The tile may be a scope, or come before the name: `tile[1]:PORT_1A`, or `tile[1]_XS1_PORT_1A` as XMOS's traces have it. */
function pinsFor(context: ProbeContext, { scope, name }: Variable): Pin[] | undefined {
  const [, prefix, rest] = /^(\w+\[\d+\](?=[:_.])|\w+(?=:)).(.+)$/.exec(name) ?? [];
  const prefixed = prefix ? findTile(context, prefix) : undefined;
  if (prefixed !== undefined) return findPins(context, rest, prefixed);
  return findPins(
    context,
    name,
    scope.map((each) => findTile(context, each)).findLast((tile) => tile !== undefined),
  );
}

/** By the signal's code. */
function matchSignals(context: ProbeContext, file: SourceFile, variables: readonly Variable[]): Map<string, Pin[]> {
  const matched = new Map<string, Pin[]>();
  for (const variable of variables) {
    const pins = pinsFor(context, variable);
    if (!pins) continue;
    if (pins.length !== variable.width) throw new Refusal(messages.stimulusWidth(variable, pins.length));
    const known = matched.get(variable.code) ?? [];
    const fresh = !known.some(({ tile, number }) => tile === pins[0].tile && number === pins[0].number);
    if (fresh && known.length) throw new Refusal(messages.stimulusShared(variable));
    matched.set(variable.code, pins);
  }
  const unmatched = variables.filter(({ code }) => !matched.has(code));
  if (!matched.size) throw new Refusal(messages.noStimulus(file.path, unmatched.at(0)));
  if (unmatched.length) context.report(messages.unusedStimulus(unmatched[0], unmatched.length - 1));
  return matched;
}

export function stimulus(context: ProbeContext, file: SourceFile): Probe {
  const dump = readVcd(file);
  const signals = matchSignals(context, file, dump.variables);
  const changes = dump.changes.filter(({ code }) => signals.has(code));
  const attach = (machine: Machine): void => {
    const buses = new Map([...signals].map(([code, pins]) => [code, machine.wiring.connect(pins, 'drives')]));
    let next = 0;
    const apply = (): void => {
      for (; next < changes.length && changes[next].time <= machine.now; next++) {
        const { code, digits } = changes[next];
        const word = digits.padStart(32, digits[0] === '1' ? '0' : digits[0]).slice(-32);
        const [value, driven] = [word.replace(/[xz]/g, '0'), word.replace(/./g, (digit) => (digit > '1' ? '0' : '1'))];
        buses.get(code)?.drive(parseInt(value, 2) | 0, parseInt(driven, 2) | 0);
      }
      alarm.set(changes.at(next)?.time ?? Infinity);
    };
    const alarm = machine.stimulus(apply);
    apply();
  };
  return { attach };
}
