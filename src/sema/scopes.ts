// Nested scopes of one name space. One map holds the innermost binding of each name, which links to the one that it
// hides, so a look-up costs the same at any depth.

import type { Span } from '../source/span';

export interface Binding<Entity> {
  readonly name: string;
  readonly entity: Entity;
  /** Undefined for what is predeclared. */
  readonly span: Span | undefined;
  readonly depth: number;
  readonly hides: Binding<Entity> | undefined;
  used: boolean;
}

export class Scopes<Entity> {
  private readonly visible = new Map<string, Binding<Entity> | undefined>();
  private readonly bindings: Binding<Entity>[] = [];
  private readonly starts: number[] = [];

  /** 0 at file scope. */
  get depth(): number {
    return this.starts.length;
  }

  open(): void {
    this.starts.push(this.bindings.length);
  }

  /** Gives the bindings that end. */
  close(): Binding<Entity>[] {
    const closed = this.bindings.splice(this.starts.pop() ?? 0);
    for (let index = closed.length - 1; index >= 0; index--) {
      const { name, hides } = closed[index];
      // Deleting a key costs more than keeping it, and the name will probably be declared again.
      this.visible.set(name, hides);
    }
    return closed;
  }

  find(name: string): Binding<Entity> | undefined {
    return this.visible.get(name);
  }

  /** Only in the innermost scope. */
  findHere(name: string): Binding<Entity> | undefined {
    const binding = this.visible.get(name);
    return binding?.depth === this.depth ? binding : undefined;
  }

  bind(name: string, entity: Entity, span: Span | undefined): Binding<Entity> {
    const binding = { name, entity, span, depth: this.depth, hides: this.visible.get(name), used: false };
    this.visible.set(name, binding);
    this.bindings.push(binding);
    return binding;
  }

  *names(): Iterable<string> {
    for (const { name } of this.bindings) yield name;
  }
}
