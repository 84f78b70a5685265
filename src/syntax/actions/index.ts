// The actions that build the tree, each named after its rule or case in `grammar/xc.ohm`.

import type { Report } from '../../source/diagnostic';
import type { Input } from '../input';
import { declarationActions } from './declarations';
import { declaratorActions } from './declarators';
import { expressionActions } from './expressions';
import { selectActions } from './select';
import { specifierActions } from './specifiers';
import { statementActions } from './statements';

export type Actions = ReturnType<typeof declarationActions> &
  ReturnType<typeof specifierActions> &
  ReturnType<typeof declaratorActions> &
  ReturnType<typeof statementActions> &
  ReturnType<typeof selectActions> &
  ReturnType<typeof expressionActions>;

export function createActions(input: Input, report: Report): Actions {
  return {
    ...declarationActions(input, report),
    ...specifierActions(input, report),
    ...declaratorActions(input, report),
    ...statementActions(input, report),
    ...selectActions(input, report),
    ...expressionActions(input, report),
  };
}
