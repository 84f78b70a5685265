// `switch` statements.

import type { Block } from '../ir/ir';
import type { Statement, Switch } from '../sema/tree';
import type { Type } from '../sema/types';
import { compare } from './arithmetic';
import type { Context } from './context';
import { valueOf } from './expressions';
import { declareInCase } from './locals';
import { integerWords, type Words } from './scalars';
import { lowerStatement } from './statements';

export function lowerSwitch(cx: Context, { value, cases, span }: Switch): void {
  const words = valueOf(cx, value);
  const declarations = new Map<Statement, () => void>();
  for (const { body } of cases)
    for (const statement of body) {
      if (statement.kind !== 'declare') continue;
      cx.span = statement.span;
      declarations.set(statement, declareInCase(cx, statement.variable, statement.initializer));
    }

  const after = cx.newBlock();
  const blocks: Block[] = [];
  for (let i = cases.length - 1; i >= 0; i--)
    blocks[i] = cases[i].body.length ? cx.newBlock() : (blocks[i + 1] ?? after);
  const labels = cases.flatMap((label, i): Label[] =>
    label.value === undefined ? [] : [[integerWords(label.value, value.type), blocks[i]]],
  );
  cx.span = span;
  dispatch(cx, words, value.type, labels, blocks[cases.findIndex((label) => label.value === undefined)] ?? after);

  cx.within({ break: cx.exitTo(after) }, () =>
    cases.forEach(({ body }, i) => {
      if (body.length) cx.enter(blocks[i]);
      for (const statement of body) {
        cx.span = statement.span;
        if (statement.kind === 'declare') declarations.get(statement)!();
        else lowerStatement(cx, statement);
      }
    }),
  );
  cx.enter(after);
}

type Label = readonly [words: readonly number[], block: Block];

/** A `long long` is compared with each label in turn. */
function dispatch(cx: Context, value: Words, type: Type, labels: readonly Label[], otherwise: Block): void {
  if (value.length === 1)
    return cx.switch(
      value[0],
      labels.map(([[word], block]) => [word, block]),
      otherwise,
    );
  for (const [words, block] of labels) {
    const next = cx.newBlock();
    const label = words.map((word) => cx.value(word));
    cx.branch(compare(cx, '==', value, label, type), block, next);
    cx.enter(next);
  }
  cx.jump(otherwise);
}
