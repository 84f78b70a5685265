// Independent tools that some tests compare against.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe } from 'vitest';

/** A `describe` that is skipped, saying why, where a judge is not installed. CI allows no skip. */
export function describeWith(judges, title, body) {
  const missing = [judges].flat().filter((judge) => spawnSync(judge, ['--version']).status !== 0);
  if (!missing.length) return describe(title, body);
  if (process.env.REQUIRE_JUDGES) throw new Error(`${missing.join(' and ')} must be installed`);
  console.warn(`skipped "${title}": ${missing.join(' and ')} not installed`);
  return describe.skip(title, body);
}

/** A folder that is removed after the current test file. Call it outside a test. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'xc-test-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
