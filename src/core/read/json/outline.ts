/** The shape of a file's first JSON value: every container's length, but only the start of a long one. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { ByteSource } from '../byte-source.ts';
import { MOST_COLUMNS, SAMPLE_ROWS } from '../limits.ts';
import { feed } from './feed.ts';
import { MOST_KEPT_TEXT, MOST_OUTLINE_NODES, MOST_SERIES } from './limits.ts';
import { KIND, type Token, type TokenKind } from './token.ts';
import { Tokenizer } from './tokenizer.ts';

/** A member's name, or an item's index from 0. */
export type PathStep = string | number;

/** In the path to a table's records, stands for each item of an array in turn. */
export const EVERY_ITEM = -1;

export interface Outline {
  kind: TokenKind;
  /** Of a scalar. */
  text: string;
  /** Counts every child, kept or not. */
  length: number;
  children: ReadonlyMap<PathStep, Outline>;
}

interface Frame {
  node: Outline;
  children: Map<PathStep, Outline>;
  step: PathStep;
}

const NO_CHILDREN: ReadonlyMap<PathStep, Outline> = new Map();

/** Enough items to tell what an array holds. */
const FEW_ITEMS = 8;
/** Objects in an array, and members under numbers, may each hold a table of their own. */
const MANY_ITEMS = 100;

export const isContainer = ({ kind }: { kind: TokenKind }) => kind >= KIND.array;

export function childAt(node: Outline | undefined, ...path: PathStep[]): Outline | undefined {
  return path.reduce((parent, step) => parent?.children.get(step === EVERY_ITEM ? 0 : step), node);
}

export const hasAll = (node: Outline | undefined, ...names: string[]) =>
  names.every((name) => node?.children.has(name));

export const listsSeries = (node: Outline) =>
  childAt(node, 0, 'metric')?.kind === KIND.object && hasAll(childAt(node, 0), 'values');

class Outliner extends Tokenizer {
  root: Outline | null = null;
  /** The open containers, down to the first that is not kept. */
  private readonly frames: Frame[] = [];
  private name = '';
  private nodes = 0;
  private readonly isPlainly: (root: Outline) => boolean;

  constructor(isPlainly: (root: Outline) => boolean) {
    super();
    this.isPlainly = isPlainly;
  }

  protected key(token: Token): void {
    if (this.depth === this.frames.length) this.name = token.text();
  }

  protected value(token: Token): void {
    if (this.depth > this.frames.length) return;
    if (this.documents > 1) {
      this.stopped = true;
      return;
    }
    const parent = this.frames.at(-1);
    const step = parent?.node.kind === KIND.array ? parent.node.length : this.name;
    if (parent && ++parent.node.length === SAMPLE_ROWS && this.root && this.depth <= 2) {
      // A long array of rows need not be followed to its end, where nothing after it would be read.
      this.stopped =
        this.root.kind === KIND.array
          ? this.depth === 1 && !listsSeries(this.root)
          : this.isPlainly(this.root);
    }
    if (parent && parent.node.length > mostKept(parent, step, token)) return;
    if (++this.nodes > MOST_OUTLINE_NODES) {
      throw new InputError(
        `By line ${this.line}, no table has shown in ${countOf(MOST_OUTLINE_NODES, 'JSON value')}, the limit. ` +
          'Save the records as one array, or as JSON Lines.',
      );
    }
    const children = isContainer(token) ? new Map<PathStep, Outline>() : null;
    const text = children ? '' : token.text().slice(0, MOST_KEPT_TEXT);
    const node = { kind: token.kind, text, length: 0, children: children ?? NO_CHILDREN };
    parent?.children.set(step, node);
    this.root ??= node;
    if (children) this.frames.push({ node, children, step });
  }

  protected close(): void {
    if (this.depth < this.frames.length) this.frames.pop();
  }
}

function mostKept(parent: Frame, step: PathStep, { kind }: Token): number {
  if (typeof step === 'string') return /^-?\d/.test(step) ? MANY_ITEMS : MOST_COLUMNS;
  if (kind === KIND.object)
    return step >= MANY_ITEMS && step < MOST_SERIES && listsSeries(parent.node) ? MOST_SERIES : MANY_ITEMS;
  return parent.step === 'columns' && kind !== KIND.array ? MOST_COLUMNS : FEW_ITEMS;
}

/**
 * `followed` says that another top-level value comes after the first. `isPlainly` ends the look early, for an
 * object whose start shows which array to read.
 */
export async function outlineOf(
  input: ByteSource,
  isPlainly: (root: Outline) => boolean,
): Promise<{ root: Outline; followed: boolean }> {
  const outliner = new Outliner(isPlainly);
  await feed(input, outliner);
  if (!outliner.root) throw new InputError('The file is empty.');
  return { root: outliner.root, followed: outliner.documents > 1 };
}
