// Runs the manual. A fence whose info is a language and a file name is written to that file; in a `console` fence,
// each `$` line is run, and must print the lines after it. `...` stands for any lines, or any part of one.

import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { splitWords } from '../src/driver/flags';
import { scratchFolder } from './support/judges';

const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];
const { bin } = JSON.parse(readFileSync('package.json', 'utf8'));
const scratch = scratchFolder();

function run(command, folder) {
  const [name, ...args] = splitWords(command);
  const { stdout, stderr } = spawnSync(process.execPath, [...(name === 'node' ? [] : [resolve(bin[name])]), ...args], {
    cwd: folder,
    encoding: 'utf8',
  });
  return stdout + stderr;
}

function pattern(lines) {
  const literal = (text) => text.replace(/[^\w ]/g, '\\$&');
  const escaped = lines.map((line) => (line === '...' ? '(.*\n)*' : `${line.split('...').map(literal).join('.*')}\n`));
  return new RegExp(`^${escaped.join('')}$`);
}

const anchorsOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

for (const page of pages) {
  const text = readFileSync(page, 'utf8');
  const fences = [...text.matchAll(/^```(\w*) ?(.*)\n([^]*?)^```$/gm)];

  const links = [...text.replace(/^```[^]*?^```$|`[^`]*`/gm, '').matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g)];
  if (links.length)
    test(`${page} has no broken link`, () => {
      for (const [link, path, anchor] of links) {
        const target = path ? join(dirname(page), path) : page;
        expect(existsSync(target), link).toBe(true);
        if (anchor) expect(anchorsOf(target), link).toContain(anchor);
      }
    });

  if (!fences.some(([, language]) => language === 'console')) continue;
  test(`${page} prints what it shows`, () => {
    const folder = join(scratch, page);
    cpSync('examples', join(folder, 'examples'), { recursive: true });
    for (const [, language, name, body] of fences) {
      if (name) mkdirSync(dirname(join(folder, name)), { recursive: true });
      if (name) writeFileSync(join(folder, name), body);
      if (language !== 'console') continue;
      for (const step of body.split(/^\$ /m).slice(1)) {
        const [command, ...lines] = step.trimEnd().split('\n');
        expect(run(command, folder), command).toMatch(pattern(lines));
      }
    }
  });
}
