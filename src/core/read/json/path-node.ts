/** A tree of paths into JSON, which follows a name without decoding it. */
import type { PathStep } from './outline.ts';
import { KIND, Token } from './token.ts';

const encoder = new TextEncoder();

/** Up to this many names, comparing bytes beats making a string to look up. */
const FEW_NAMES = 8;

export class PathNode {
  readonly path: PathStep[];
  /** The value at this path in the current record. */
  readonly cell = new Token();
  readonly children = new Map<PathStep, PathNode>();
  private readonly named: { bytes: Uint8Array; node: PathNode }[] = [];

  constructor(path: PathStep[] = []) {
    this.path = path;
  }

  /** The node at a path below this one, made if need be. */
  reach(path: PathStep[]): PathNode {
    return path.reduce<PathNode>((node, step) => node.children.get(step) ?? node.add(step), this);
  }

  member(name: Token): PathNode | undefined {
    const { named } = this;
    if (named.length === 0) return undefined;
    if (name.kind !== KIND.plain || named.length > FEW_NAMES) return this.children.get(name.text());
    for (let i = 0; i < named.length; i++) if (name.spells(named[i].bytes)) return named[i].node;
    return undefined;
  }

  add(step: PathStep): PathNode {
    const node = new PathNode([...this.path, step]);
    this.children.set(step, node);
    if (typeof step === 'string') this.named.push({ bytes: encoder.encode(step), node });
    return node;
  }
}
