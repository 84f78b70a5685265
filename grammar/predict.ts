// Works out when the parser should enter a form: which tokens can start it, and which lookaheads must hold then.

import type { Form, Model } from './model';

/** The next token is in `set`, and all the `guards`, which are lookaheads, hold. */
export interface Clause {
  readonly set: bigint;
  readonly guards: readonly Form[];
}

/** A form is entered if any clause holds. `empty` says that it can also match nothing. */
export interface Prediction {
  readonly clauses: readonly Clause[];
  readonly empty: boolean;
}

export const isLookahead = ({ form }: Form): boolean => form === 'ahead' || form === 'not';

const firstTokens = ({ clauses }: Prediction): bigint => clauses.reduce((all, { set }) => all | set, 0n);

function predictSequence(parts: readonly Form[], model: Model): Prediction {
  if (!parts.length) return { clauses: [], empty: true };
  const [first, ...rest] = parts;
  const head = predict(first, model);
  if (!head.empty) return head;
  const tail = predictSequence(rest, model);
  if (first.form !== 'not') return { clauses: [...head.clauses, ...tail.clauses], empty: tail.empty };
  return { clauses: tail.clauses.map(({ set, guards }) => ({ set, guards: [first, ...guards] })), empty: false };
}

export function predict(form: Form, model: Model): Prediction {
  switch (form.form) {
    case 'token':
      return { clauses: [{ set: form.set, guards: [] }], empty: false };
    case 'rule': {
      const rule = model.rules.get(form.name);
      if (!rule) throw new Error(`no rule ${form.name}`);
      return predict(rule.body, model);
    }
    case 'sequence':
      return predictSequence(form.parts, model);
    case 'choice': {
      const all = form.parts.map((part) => predict(part, model));
      return { clauses: all.flatMap(({ clauses }) => clauses), empty: all.some(({ empty }) => empty) };
    }
    case 'ahead': {
      const set = firstTokens(predict(form.inner, model));
      return { clauses: [{ set, guards: form.inner.form === 'token' ? [] : [form] }], empty: false };
    }
    case 'not':
      return { clauses: [], empty: true };
    case 'optional':
    case 'star':
    case 'items':
    case 'members':
      return { ...predict(form.inner, model), empty: true };
    case 'plus':
    case 'list':
    case 'scoped':
    case 'nested':
      return predict(form.inner, model);
  }
}
