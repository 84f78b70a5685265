// What is said about object files, archives and executables that cannot be read.

import { type Diagnostic, error } from '../source/diagnostic';

export const corruptFile = (path: string, why: string): Diagnostic =>
  error('corrupt-file', { path }, `this file is damaged: ${why}`, { help: 'build it again from its sources' });

export const wrongKindOfFile = (path: string, expected: string): Diagnostic =>
  error('corrupt-file', { path }, `this file is not ${expected}`);

export const foreignObject = (path: string): Diagnostic =>
  error('foreign-object', { path }, 'this object file was made by other tools, and cannot be linked', {
    help: 'build it from its sources with xcc',
  });

export const newerFormat = (path: string, version: number): Diagnostic =>
  error('foreign-object', { path }, `this file has format version ${version}, from a later release of the toolchain`, {
    help: 'upgrade the toolchain, or build the file again from its sources',
  });

export const noSuchMember = (path: string, name: string): Diagnostic =>
  error('command-line', { path }, `this archive has no member '${name}'`, {
    help: `list its members with 'xar t ${path}'`,
  });
