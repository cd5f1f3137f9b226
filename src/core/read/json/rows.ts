/** Streams chosen cells of a table row by row, whether its file holds it by rows or by columns. */
import { countOf } from '../../base/format.ts';
import { InputError } from '../../base/input-error.ts';
import type { Progress } from '../../base/progress.ts';
import type { ByteSource } from '../byte-source.ts';
import { feed, feedInSteps } from './feed.ts';
import type { JsonColumn, Strand } from './layout.ts';
import { EVERY_ITEM } from './outline.ts';
import { Token } from './token.ts';
import { Records, Walker } from './walker.ts';

export type Wanted = Pick<JsonColumn, 'strand' | 'path' | 'listed'>;

/** `cells` are in the order asked for, and valid during the call. `count` numbers the row from 1. */
export type OnRow = (cells: Token[], count: number, line: number) => void;

/** Returns notes. */
export async function streamRows(
  input: ByteSource,
  strands: Strand[],
  wanted: Wanted[],
  onRow: OnRow,
  progress?: Progress,
): Promise<string[]> {
  const used = [...new Set(wanted.map(({ strand }) => strand))];
  if (used.length > 1) {
    const cursors = used.map((index, i) => new Cursor(input, strands[index], i === 0 ? progress : undefined));
    await zip(
      cursors,
      wanted.map(({ strand, path }) => cursors[used.indexOf(strand)].want(path)),
      onRow,
    );
    return [];
  }
  const records = new Records(strands[used[0] ?? 0]);
  const cells = wanted.map(({ path }) => records.cellAt(path));
  for (const [i, { listed }] of wanted.entries()) if (listed) cells[i].items = [];
  records.onRecord = () => onRow(cells, records.count, records.line);
  const walker = new Walker([records]);
  await feed(input, walker, progress);

  const { containers, strand } = records;
  if (strand.path?.includes(EVERY_ITEM) && containers >= walker.documents) return [];
  if (strand.path && containers < walker.documents) {
    throw new InputError(
      `The file holds ${countOf(walker.documents, 'JSON document')} of different shapes. Save each in a file of its own.`,
    );
  }
  return containers > 1
    ? [`The rows of ${countOf(containers, 'array')}, one after another, were joined.`]
    : [];
}

/** Reads one strand at its own place in the file, so that columns far apart need not be held. */
class Cursor {
  readonly steps: AsyncGenerator<void>;
  private readonly records: Records;
  private readonly sources: Token[] = [];
  private readonly targets: Token[] = [];
  private readonly queue: Token[] = [];
  private head = 0;
  private tail = 0;

  constructor(input: ByteSource, strand: Strand, progress?: Progress) {
    this.records = new Records(strand);
    this.records.onRecord = () => {
      for (const source of this.sources) (this.queue[this.tail++] ??= new Token()).copy(source);
    };
    this.steps = feedInSteps(input, new Walker([this.records]), progress);
  }

  get ready(): boolean {
    return this.head < this.tail;
  }

  /** The token that `advance` fills from this path. */
  want(path: Wanted['path']): Token {
    const target = new Token();
    this.sources.push(this.records.cellAt(path));
    this.targets.push(target);
    return target;
  }

  async fill(): Promise<void> {
    if (this.ready) return;
    this.head = this.tail = 0;
    while (!this.ready && !(await this.steps.next()).done);
  }

  advance(): void {
    for (const target of this.targets) target.copy(this.queue[this.head++]);
  }
}

async function zip(cursors: Cursor[], cells: Token[], onRow: OnRow): Promise<void> {
  const isReady = (cursor: Cursor) => cursor.ready;
  let count = 0;
  try {
    for (;;) {
      for (const cursor of cursors) await cursor.fill();
      if (!cursors.some(isReady)) return;
      if (!cursors.every(isReady))
        throw new InputError(`The columns differ in length after record ${count}.`);
      while (cursors.every(isReady)) {
        for (const cursor of cursors) cursor.advance();
        onRow(cells, ++count, 0);
      }
    }
  } finally {
    for (const { steps } of cursors) await steps.return(undefined);
  }
}
