import type { ValuesOf } from '../base/inputs.ts';
import type { Progress } from '../base/progress.ts';
import { WRITE_INPUTS } from './inputs.ts';
import { caveatsOf, type Source } from './source.ts';

/** Already checked: an export has a `count` or a `duration`, and not both a `rate` and a `scale`. */
export interface WriteOptions extends ValuesOf<typeof WRITE_INPUTS> {
  seed: number;
  /** The caller reads only as much as it wants, so the cost of the whole is not limited. */
  onDemand?: boolean;
  /** Told what was assumed, and at the end what had to be changed to fit the format. */
  note?: (sentence: string) => void;
  /** Told of each record how many came before it, and its time in seconds, which is 0 where there is no clock. */
  onRecord?: (records: number, seconds: number) => void;
  /** Told before the first piece how many tokens a hash id stands for, if the file holds the source's own. */
  onBlockTokens?: (tokens: number) => void;
  /**
   * Is given each record in place of the writer, so that an export can be measured without being written. `amount` is
   * 1 for an arrival, or else work or a slot's value in the source's unit. Only single arrivals have `columns`.
   */
  inspect?: (time: number, amount: number, columns?: number[]) => void;
  /** Set for each of the copies that make a model's users. `seed` is the whole export's, from which they share a cycle. */
  copy?: { index: number; of: number; seed: number };
}

export type Constant = 'size' | 'inputTokens' | 'outputTokens';

/** One export format. */
export interface Writer {
  id: string;
  label: string;
  extension: string;
  /** A trace of values, a trace in time, or the model's matrices, which have no length. */
  content: 'values' | 'timed' | 'matrices';
  binary?: boolean;
  constants: Constant[];
  /** It writes all size columns. Any other format has only those that its `constants` stand for. */
  everyColumn?: boolean;
  /** The command that replays the file. `file` is its `name` quoted for a shell. Capitals are the user's to fill in. */
  replay(file: string, options: WriteOptions & { blockTokens?: number }, name: string): string;
  /** Streams the file in constant memory. What stands in its way is thrown before the first piece. */
  write(source: Source, options: WriteOptions, progress?: Progress): Iterable<string | Uint8Array>;
}

/** Large enough to be worth a write, and small enough to keep the memory constant. */
const PIECE_CHARACTERS = 1 << 17;

/** Joins lines into pieces that are worth a write. */
export function* inPieces(lines: Iterable<string>): Generator<string> {
  let piece = '';
  for (const line of lines) {
    piece += line;
    if (piece.length < PIECE_CHARACTERS) continue;
    yield piece;
    piece = '';
  }
  if (piece !== '') yield piece;
}

/**
 * A user's text for a one-line comment in any language: in ASCII, and with nothing that could end the line.
 * Python takes "coding:" in an opening comment for the file's encoding, so that is escaped too.
 */
export function commentText(text: string): string {
  return JSON.stringify(text).replace(
    /[^ -~]|(?<=coding)[:=]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** The verdict on a model's fit, or the open doubts about a trace, as lines of comment, each behind a language's `mark`. */
export const verdictComments = (mark: string, source: Source) =>
  caveatsOf(source).map((sentence) => `${mark} ${commentText(sentence).slice(1, -1)}`);
