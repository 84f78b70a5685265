// XML as the readers of XN and SysConfig want it: elements that know their place in the file, and
// whose names and attributes match in any letter case, as real files need. Faults become Refusals.

import { DOMParser } from '@xmldom/xmldom';
import type { Element as DomElement } from '@xmldom/xmldom';
import { strayCharacter } from '../../source/characters';
import { characterLength, displayText } from '../../source/decode';
import { type Diagnostic, Refusal } from '../../source/diagnostic';
import type { SourceFile, Span } from '../../source/span';
import * as messages from '../messages';

interface Position {
  readonly lineNumber?: number;
  readonly columnNumber?: number;
}

const LONGEST_GAP = 200;
const LONGEST_TAG = 2000;

type Locate = (position: Position | undefined, length: number) => Span;

export class Element {
  constructor(
    private readonly dom: DomElement,
    private readonly locate: Locate,
  ) {}

  get name(): string {
    return this.dom.localName ?? this.dom.tagName;
  }

  get at(): Span {
    return this.locate(this.dom, this.dom.tagName.length + 1);
  }

  /** The text directly inside the element. */
  get text(): string {
    const pieces = [...this.dom.childNodes].filter((node) => node.nodeType === node.TEXT_NODE);
    return displayText(pieces.map((node) => node.nodeValue).join('')).trim();
  }

  /** The elements along a path such as `Nodes/Node/Tile|Core`. */
  all(path: string): Element[] {
    return path.split('/').reduce<Element[]>((parents, step) => parents.flatMap((each) => each.children(step)), [this]);
  }

  private children(names: string): Element[] {
    const wanted = names.toLowerCase().split('|');
    return [...this.dom.childNodes]
      .filter((node): node is DomElement => node.nodeType === node.ELEMENT_NODE)
      .map((node) => new Element(node, this.locate))
      .filter((child) => wanted.includes(child.name.toLowerCase()));
  }

  /** An attribute's value as `parse` reads it. `expected` words the error if it cannot. */
  read<T>(name: string, expected: string, parse: (text: string) => T | undefined): T | undefined {
    const attribute = [...this.dom.attributes].find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!attribute) return undefined;
    const value = parse(attribute.value.trim());
    if (value !== undefined) return value;
    const at = this.locate(attribute, attribute.value.length + 2);
    throw new Refusal(messages.badAttribute(at, attribute.name, displayText(attribute.value), expected));
  }

  require<T>(name: string, expected: string, parse: (text: string) => T | undefined): T {
    const value = this.read(name, expected, parse);
    if (value === undefined) throw new Refusal(messages.missingAttribute(this.at, this.name, name, expected));
    return value;
  }

  attribute(name: string): string | undefined {
    return this.read(name, 'text', (text) => text);
  }
}

/** A parser for whole numbers, decimal or hexadecimal, below a limit. */
export function below(limit: number): (text: string) => number | undefined {
  return (text) => (/^(\d+|0x[\da-f]+)$/i.test(text) && Number(text) < limit ? Number(text) : undefined);
}

function locator(file: SourceFile): Locate {
  const lineStarts = [0, ...Array.from(file.text.matchAll(/\n/g), (match) => match.index + 1)];
  return (position, length) => {
    const lineStart = lineStarts[Math.max(1, position?.lineNumber ?? 1) - 1] ?? file.text.length;
    // After a bad end tag, the parser still points at the white space before it.
    const offset = Math.min(lineStart + (position?.columnNumber ?? 1) - 1, file.text.length);
    const start = offset + Math.max(0, file.text.slice(offset, offset + LONGEST_GAP).search(/\S/));
    return { file, start, end: Math.min(start + length, file.text.length) };
  };
}

/** A tag, up to a character beyond ASCII that is outside its quotes: most often a curly quote or a no-break space. */
const UP_TO_STRAY = /^<\/?\w(?:"[^"<]*"|'[^'<]*'|[^<>"'\x80-\xff])*(?=[\x80-\xff])/;

function explainFault(at: Span, reason: string): Diagnostic {
  const { file } = at;
  const before = UP_TO_STRAY.exec(file.text.slice(at.start, at.start + LONGEST_TAG));
  if (!before) return messages.illFormedXml(at, displayText(reason));
  const start = at.start + before[0].length;
  const end = start + characterLength(file.text, start);
  return strayCharacter({ file, start, end }, file.text.slice(start, end));
}

/** The document's root. The parser expands no entity that a file declares, and reads no other file. */
export function parseXml(file: SourceFile, root: string): Element {
  const locate = locator(file);
  // The declaration says nothing that we need, and is often misplaced, or mangled by copying from a PDF.
  // XML has no form feed, but old editors do.
  const text = file.text.replace(/<\?\s*xml\s[^<>]*\?>|\f/g, (found) => found.replace(/[^\n]/g, ' '));
  let fault: Refusal | undefined;
  const parser = new DOMParser({
    normalizeLineEndings: (source) => source,
    onError(_level, message, context: { locator?: Position }) {
      throw (fault ??= new Refusal(explainFault(locate(context.locator, 1), message)));
    },
  });
  let dom: DomElement | null;
  try {
    dom = parser.parseFromString(text, 'text/xml').documentElement;
  } catch (thrown) {
    throw fault ?? thrown;
  }
  const element = dom && new Element(dom, locate);
  if (element?.name !== root) throw new Refusal(messages.wrongRoot(element?.at ?? locate(undefined, 0), root));
  return element;
}
