// The form of a select function that selects in other files use (ABI section 10; see `ir/select-runtime.ts`).

import type { LinkExpression, Value } from '../ir/ir';
import type { FunctionHeader } from '../ir/nodes';
import { selectRuntime } from '../ir/select-runtime';
import type { FunctionSymbol } from '../sema/tree';
import { casesOf } from '../sema/walk';
import type { Context } from './context';
import { bindParameters, defineHelper, receiveArguments } from './functions';
import type { ModuleBuilder } from './module';
import { listSizes, lowerArms } from './select';
import { enableCases } from './select-enable';
import { planSelect } from './select-plan';
import { Landings, RecordList, type Wiring } from './select-wiring';
import { usageOf } from './usage';

/** Each enabled case has in the record: the record's address, a token, a target and a payload. */
const caseWords = 4;

/** Adds the function's two halves and its descriptor, and gives what its header needs to use them. */
export function lowerEnablingMode(
  module: ModuleBuilder,
  symbol: FunctionSymbol,
  header: FunctionHeader,
): Partial<FunctionHeader> {
  const { name, type } = symbol;
  const { parameters, body, span } = symbol.definition!;
  const { recordArguments, descriptor, entry } = selectRuntime;
  const plan = planSelect(casesOf(body), symbol);
  const { cases, listWords, reaches } = listSizes({ module }, plan);
  const tableAt = recordArguments + header.parameters.length;
  const listAt = tableAt + caseWords * cases;
  const targets = new Set<number>();

  const defineHalf = (half: string, extra: string[], emit: (cx: Context, ...words: Value[]) => Value[]): string => {
    const words = ['record', ...extra].map((word) => ({ name: word, exclusive: false }));
    return defineHelper(
      module,
      { name: `${name}.${half}`, span, parameters: words, results: 1 },
      usageOf(body).addressed,
      (cx, [record, ...rest]) => {
        bindParameters(
          cx,
          parameters,
          receiveArguments(cx, type, (i) => cx.loadWord(record, recordArguments + i)).args,
        );
        return emit(cx, record, ...rest);
      },
    );
  };

  const enable = defineHalf('enable', [], (cx, record) => {
    const table = new RecordList(cx, cx.offset(record, 4 * tableAt), caseWords * cases);
    const list = new RecordList(cx, cx.offset(record, 4 * listAt), listWords);
    const describe = (target: number, payload: Value | undefined): Value => {
      const address = table.end;
      targets.add(target);
      table.append([record, cx.offset(address, 8), target, payload ?? 0]);
      return address;
    };
    const wiring: Wiring = {
      enable(resource, target, payload) {
        cx.machine('setv', [resource, cx.symbol(selectRuntime.functionVector)]);
        cx.machine('setev', [resource, describe(target, payload)]);
        list.append([entry.resource, resource]);
      },
      call: (callee, args) => list.append([cx.symbol(callee), args.length, ...args]),
      take: (target, payload) => list.append([entry.fallback, describe(target, payload)]),
    };
    const steps = plan.steps.toSorted((a, b) => +(a.kind === 'default') - +(b.kind === 'default'));
    enableCases(cx, { ...plan, steps }, wiring, (arm, turn) => wiring.take(arm.index, turn));
    return [list.end];
  });

  const handle = defineHalf('handle', ['token'], (cx, _record, token) => {
    const landings = new Landings(cx, plan.arms.length);
    const [done, restart] = [cx.newBlock(), cx.newBlock()];
    const exit = cx.exitTo(done);
    landings.goBy(token, targets);
    cx.within({ break: exit, return: () => cx.leave(exit) }, () => lowerArms(cx, plan, landings, restart));
    return cx.merge([done, restart], [() => [cx.value(selectRuntime.handled)], () => [cx.value(selectRuntime.again)]]);
  });

  const words = new DataView(new ArrayBuffer(4 * Object.keys(descriptor).length));
  words.setUint32(4 * descriptor.argumentWords, header.parameters.length, true);
  words.setUint32(4 * descriptor.recordWords, listAt + listWords, true);
  words.setUint32(4 * descriptor.listWords, listWords, true);
  const selectDescriptor = module.constantData(`${name}.select`, new Uint8Array(words.buffer), [
    { offset: 4 * descriptor.enable, symbol: enable },
    { offset: 4 * descriptor.handle, symbol: handle },
  ]);
  const stackWords = reaches.reduce<LinkExpression>(
    (left, { callee, times }) => ({
      operator: '+',
      left,
      right: { operator: '*', left: times, right: `${callee}.nstackwords` },
    }),
    header.parameters.length + listAt + listWords + selectRuntime.overheadWords,
  );
  return { selectDescriptor, enablingStack: { words: stackWords, callees: [enable, handle] } };
}
