// Macro replacement (C99 6.10.3). Expansions wait on a stack, above the file, to be read again. A macro is not
// replaced while its own expansion is on the stack, and a name passed over for that reason stays exempt for good.
// A token from a macro's body takes the position of the outermost use; a token from an argument keeps its own.

import { Refusal, type Report } from '../source/diagnostic';
import { joinSpans, type Span } from '../source/span';
import { tokensOf } from './lexer';
import { limits } from './limits';
import type { Macro } from './macro';
import * as messages from './messages';
import { makeToken, quoted, spell, withGap, type Gap, type Token } from './token';

interface Pending {
  readonly tokens: readonly Token[];
  readonly macro: Macro | undefined;
  index: number;
}

/** One use of a macro. Each argument is expanded at most once, and only if the body needs it so. */
interface Use {
  readonly macro: Macro;
  readonly name: Token;
  readonly span: Span;
  readonly written: readonly (readonly Token[])[];
  readonly expanded: (readonly Token[] | undefined)[];
}

export class Expander {
  readonly macros = new Map<string, Macro>();
  private readonly stack: Pending[] = [];
  /** The gap before a macro's name, which passes to whatever token comes next. */
  private carried: Gap = 'none';
  private depth = 0;
  private work = 0;

  constructor(
    private readonly fromFile: () => Token,
    private readonly assembly: boolean,
    private readonly report: Report,
  ) {}

  /** The next token that is not the use of a macro. */
  next(): Token {
    for (;;) {
      const token = this.nextAsWritten();
      const macro = token.kind === 'name' ? this.macros.get(token.text) : undefined;
      if (!macro || token.exempt || !this.replace(macro, token)) return token;
    }
  }

  nextAsWritten(): Token {
    let token = this.stack.length ? this.fromStack() : this.fromFile();
    if (this.carried !== 'none') {
      if (token.gap !== 'line') token = withGap(token, this.carried);
      this.carried = 'none';
    }
    return token;
  }

  /** Expands some tokens on their own. `read` may stand in for `next`, to treat some of them specially. */
  expand(tokens: readonly Token[], at: Span, read = (): Token => this.next()): Token[] {
    if (++this.depth > limits.macroNesting) throw new Refusal(messages.macrosTooDeep(at));
    const { carried } = this;
    const height = this.stack.length;
    this.carried = 'none';
    this.stack.push({ tokens: [...tokens, makeToken('end', '', 'none', at)], macro: undefined, index: 0 });
    const result: Token[] = [];
    for (let token = read(); token.kind !== 'end'; token = read()) result.push(token);
    this.stack.length = height;
    this.carried = carried;
    this.depth--;
    return result;
  }

  /** An `end` is never passed, so nothing that `expand` began can read on into the text around it. */
  private fromStack(): Token {
    const { stack } = this;
    while (stack.length) {
      const top = stack[stack.length - 1];
      if (top.index < top.tokens.length) {
        const token = top.tokens[top.index];
        if (token.kind !== 'end') top.index++;
        return token.kind === 'name' && this.macros.get(token.text)?.active ? { ...token, exempt: true } : token;
      }
      if (top.macro) top.macro.active = false;
      stack.pop();
    }
    return this.fromFile();
  }

  private replace(macro: Macro, name: Token): boolean {
    const use = macro.parameters
      ? this.readArguments(macro, name)
      : { macro, name, span: name, written: [], expanded: [] };
    if (!use) return false;
    const tokens = macro.computed ? this.retokenised(macro.computed(name), name) : this.substitute(use);
    this.spend(tokens.length + 1, name);
    this.stack.push({ tokens, macro, index: 0 });
    this.carried = name.gap;
    macro.active = true;
    return true;
  }

  private readArguments(macro: Macro, name: Token): Use | undefined {
    const open = this.nextAsWritten();
    if (open.text !== '(') {
      if (open.kind !== 'end') this.stack.push({ tokens: [open], macro: undefined, index: 0 });
      return undefined;
    }
    const wanted = macro.parameters?.length ?? 0;
    const written: Token[][] = [[]];
    let token = this.nextAsWritten();
    for (let depth = 0; depth > 0 || token.text !== ')'; token = this.nextAsWritten()) {
      if (token.kind === 'end') throw new Refusal(messages.unclosedArguments(name));
      this.spend(1, name);
      if (token.text === '(') depth++;
      else if (token.text === ')') depth--;
      if (token.text === ',' && depth === 0 && !(macro.variadic && written.length === wanted)) written.push([]);
      else {
        const argument = written[written.length - 1];
        argument.push(
          !argument.length ? withGap(token, 'none') : token.gap === 'line' ? withGap(token, 'space') : token,
        );
      }
    }
    if (wanted === 0 && written.length === 1 && !written[0].length) written.pop();
    const span = joinSpans(name, token);
    if (written.length !== wanted && !(macro.variadic && written.length === wanted - 1))
      this.report(messages.wrongArgumentCount(span, macro, written.length));
    return { macro, name, span, written, expanded: [] };
  }

  private substitute(use: Use): Token[] {
    const { body, parameters, variadic } = use.macro;
    const result: Token[] = [];
    // Whether the operand before a `##` gave no tokens, so that there is nothing to paste to.
    let nothingBefore = false;
    let gap: Gap = 'none';
    for (let index = 0; index < body.length; index++) {
      const pasting = body[index].text === '##';
      while (body[index].text === '##') index++;
      const token = body[index];
      if (index && !pasting && (!nothingBefore || gap === 'none')) gap = token.gap;
      const quoting = parameters !== undefined && token.text === '#' && parameters.includes(body[index + 1]?.text);
      const parameter = parameters ? parameters.indexOf(body[quoting ? ++index : index].text) : -1;
      if (parameter < 0 && !pasting) {
        result.push(this.fromBody(use, token, gap));
        nothingBefore = false;
        continue;
      }
      let operand: readonly Token[];
      if (parameter < 0) operand = [this.fromBody(use, token, gap)];
      else if (quoting) operand = [this.fromBody(use, this.stringified(use.written[parameter] ?? [], token), gap)];
      else if (pasting || body[index + 1]?.text === '##') operand = use.written[parameter] ?? [];
      else operand = use.expanded[parameter] ??= this.expand(use.written[parameter] ?? [], use.span);
      this.spend(operand.length, use.name);

      let from = 0;
      if (pasting && variadic && parameter + 1 === parameters?.length && body[index - 2].text === ',') {
        // GNU's `, ## __VA_ARGS__` pastes nothing, and drops the comma if the variable arguments are left out.
        if (parameter >= use.written.length || (parameter === 0 && !operand.length)) result.pop();
      } else if (operand.length) {
        const left = pasting && !nothingBefore ? result.pop() : undefined;
        const first = operand[from++];
        result.push(...(left ? this.pasted(use, left, first, token) : [gap === 'none' ? first : withGap(first, gap)]));
      }
      for (; from < operand.length; from++) result.push(operand[from]);
      nothingBefore = !operand.length && (!pasting || nothingBefore);
    }
    return result;
  }

  private fromBody({ macro, name, span }: Use, token: Token, gap: Gap): Token {
    const expansion = { macro: macro.name.text, spelling: token, outer: name.expansion };
    return makeToken(token.kind, token.text, gap, span, expansion);
  }

  private stringified(tokens: readonly Token[], at: Token): Token {
    const escaped = tokens.map((token) =>
      token.kind === 'string' || token.kind === 'character'
        ? { ...token, text: quoted(token.text).slice(1, -1) }
        : token,
    );
    const text = `"${spell(escaped)}"`;
    this.spend(text.length >> 3, at);
    return makeToken('string', text, at.gap, at);
  }

  private pasted(use: Use, left: Token, right: Token, at: Token): Token[] {
    const text = left.text + right.text;
    this.spend(text.length >> 3, use.name);
    const [token] = this.retokenised(text, at);
    if (token?.text.length === text.length) return [this.fromBody(use, token, left.gap)];
    // Older code pastes `.` or `(` to a name, and means only that they stand side by side.
    if (!this.assembly) this.report(messages.badPaste(this.fromBody(use, at, 'none'), left, right));
    return [left, withGap(right, 'none')];
  }

  private retokenised(text: string, at: Span): Token[] {
    return tokensOf(text, this.assembly).map((token) => makeToken(token.kind, token.text, token.gap, at));
  }

  private spend(tokens: number, at: Span): void {
    this.work += tokens;
    if (this.work > limits.macroTokens) throw new Refusal(messages.macrosTooLarge(at));
  }
}
