/** Follows the paths to a table's records, and picks the wanted fields out of each as it passes. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Strand } from './layout.ts';
import { MOST_DEPTH, MOST_RECORD_BYTES } from './limits.ts';
import { EVERY_ITEM, type PathStep } from './outline.ts';
import { PathNode } from './path-node.ts';
import { KIND, Token } from './token.ts';
import { Tokenizer } from './tokenizer.ts';

/** The records of one strand, one at a time. */
export class Records {
  readonly strand: Strand;
  /** The current record's name, in a keyed strand. */
  readonly key = new Token();
  readonly root = new PathNode();
  /** The fields that the current record has are the first `found` of these. */
  readonly fields: PathNode[] = [];
  found = 0;
  count = 0;
  line = 0;
  /** How often the strand's container was met: more than once in documents joined end to end. */
  containers = 0;
  /** Whether every field is picked out, not only those asked for. */
  discovers = false;
  onRecord: () => void = () => {};

  constructor(strand: Strand) {
    this.strand = strand;
  }

  cellAt(path: PathStep[] | null): Token {
    return path ? this.root.reach(path).cell : this.key;
  }
}

const NOT_AN_ARRAY = -1;

export class Walker extends Tokenizer {
  private readonly routes = new PathNode();
  private readonly ends = new Map<PathNode, Records>();
  /** For each open container that is followed: its node, and the index of its next item. */
  private readonly nodes: PathNode[] = [];
  private readonly indices = new Int32Array(MOST_DEPTH + 1);
  /** How many of the open containers are followed; what lies deeper is passed over. */
  private followed = 0;
  private next: PathNode | undefined;
  /** The strand that is open, and the depth of its records. */
  private records: Records | undefined;
  private recordDepth = -1;
  private recordStart = 0;

  constructor(all: Records[]) {
    super();
    for (const records of all) {
      const { path } = records.strand;
      if (path) this.ends.set(this.routes.reach(path), records);
      else [this.records, this.recordDepth] = [records, 0];
    }
  }

  override push(chunk: Uint8Array): void {
    super.push(chunk);
    if (this.records && this.depth > this.recordDepth && !this.stopped) this.checkSize(this.records);
  }

  protected key(token: Token): void {
    const { depth, records } = this;
    if (depth !== this.followed) return;
    if (records && depth === this.recordDepth) records.key.copy(token);
    else {
      const parent = this.nodes[depth];
      this.next = parent.member(token) ?? (records?.discovers ? parent.reach([token.text()]) : undefined);
    }
  }

  protected value(token: Token): void {
    const { depth, records } = this;
    if (depth !== this.followed) return;
    const opens = token.kind >= KIND.array;
    if (records && depth === this.recordDepth) {
      this.begin(records, token);
      if (opens) this.follow(records.root, token);
      else records.onRecord();
      return;
    }
    const items = records && this.nodes[depth].cell.items;
    if (items) {
      if (!opens) items.push(token.text());
      return;
    }
    const node = depth === 0 ? this.routes : this.indices[depth] === NOT_AN_ARRAY ? this.next : this.item();
    if (!node) return;
    if (records) {
      if (node.cell.kind === KIND.absent) records.fields[records.found++] = node;
      node.cell.copy(token);
      if (node.cell.items) node.cell.items = [];
      if (token.kind === (node.cell.items ? KIND.array : KIND.object)) this.follow(node, token);
    } else if (opens) this.approach(node, token);
  }

  protected close(): void {
    const { depth, records } = this;
    if (depth >= this.followed) return;
    this.followed = depth;
    if (!records) return;
    if (depth === this.recordDepth) {
      this.checkSize(records);
      records.onRecord();
    } else if (depth < this.recordDepth) this.records = undefined;
  }

  private item(): PathNode | undefined {
    const parent = this.nodes[this.depth];
    const index = this.indices[this.depth]++;
    if (!this.records) return parent.children.get(index) ?? parent.children.get(EVERY_ITEM);
    return this.records.discovers ? parent.reach([index]) : parent.children.get(index);
  }

  private approach(node: PathNode, token: Token): void {
    const records = this.ends.get(node);
    if (records) {
      if (Boolean(records.strand.keyed) !== (token.kind === KIND.object)) return;
      records.containers++;
      this.records = records;
      this.recordDepth = this.depth + 1;
    }
    this.follow(node, token);
  }

  private follow(node: PathNode, { kind }: Token): void {
    this.followed = this.depth + 1;
    this.nodes[this.followed] = node;
    this.indices[this.followed] = kind === KIND.array ? 0 : NOT_AN_ARRAY;
  }

  private begin(records: Records, token: Token): void {
    for (let i = 0; i < records.found; i++) records.fields[i].cell.kind = KIND.absent;
    records.root.cell.copy(token);
    records.found = 0;
    records.count++;
    records.line = this.line;
    this.recordStart = this.offset;
  }

  private checkSize({ line }: Records): void {
    if (this.offset - this.recordStart <= MOST_RECORD_BYTES) return;
    throw new InputError(
      `The record at line ${line} is longer than ${countOf(MOST_RECORD_BYTES, 'byte')}, the limit.`,
    );
  }
}
