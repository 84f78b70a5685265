// Turns whatever was thrown into a diagnostic.

import { Fault, Refusal, type Diagnostic } from '../source/diagnostic';
import * as messages from './messages';

const causeOf = (failure: unknown): unknown => (failure instanceof Fault ? failure.cause : failure);

export function isStackOverflow(failure: unknown): boolean {
  const cause = causeOf(failure);
  return cause instanceof Error && /call stack size|stack overflow/i.test(cause.message);
}

export function explainFailure(failure: unknown): Diagnostic {
  if (failure instanceof Refusal) return failure.diagnostic;
  const [at, cause] = [failure instanceof Fault ? failure.at : undefined, causeOf(failure)];
  if (isStackOverflow(failure)) return messages.tooDeep(at);
  const { syscall, path, code } = (cause ?? {}) as NodeJS.ErrnoException;
  if (code && (syscall === 'uv_cwd' || (syscall && path))) return messages.systemRefused(path, code);
  return messages.internalError(at, cause instanceof Error ? cause.message : String(cause));
}
