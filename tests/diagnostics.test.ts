// Builds the examples in `docs/diagnostics/`, which `xcc --explain` prints. A wrong one must give its code. A right
// one must build, and not give it. An example is linked if it has a `main`.

import { describe, expect, test } from 'vitest';
import { catalogue } from '../src/driver/explain';
import { splitWords } from '../src/driver/flags';
import { nodeHost } from '../src/driver/node-host';
import { xcc } from './support/toolchain';

function buildExample(suffix, text) {
  const flags = splitWords(/^\/\/ flags: (.*)/m.exec(text)?.[1] ?? '');
  const [first, ...rest] = text.replace(/^\/\/ flags: .*\n/m, '').split(/^\/\/ file: (\S+)\n/m);
  const files = { [`main.${suffix}`]: first };
  for (let at = 0; at < rest.length; at += 2) files[rest[at]] = rest[at + 1];
  const hasMain = () => Object.values(files).some((content) => /\bmain\s*[(:]/.test(content));
  if (['xn', 'xta'].includes(suffix) && !hasMain()) files['program.xc'] = 'int main(void) { return 0; }';
  const inputs = Object.keys(files).filter((name) => !name.endsWith('.h') && !flags.includes(name));
  return xcc([...inputs, ...flags, ...(hasMain() ? [] : ['-c'])], files);
}

for (const [code, entry] of catalogue(nodeHost(process.cwd()))) {
  const examples = [...entry.matchAll(/^```(\w+) (wrong|right)\n([^]*?)^```/gm)];
  if (!examples.length) continue;
  describe(code, () => {
    test.each(examples.map(([, suffix, verdict, text]) => [verdict, suffix, text]))(
      '%s',
      async (verdict, suffix, text) => {
        const { ok, diagnostics, stderr } = await buildExample(suffix, text);
        expect(
          diagnostics.some((diagnostic) => diagnostic.code === code),
          stderr,
        ).toBe(verdict === 'wrong');
        if (verdict === 'right') expect(ok, stderr).toBe(true);
      },
    );
  });
}
