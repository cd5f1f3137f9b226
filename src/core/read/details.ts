/** What is kept about each arrival beside its size: how long it lasted, who sent it, what it asked for, and other numbers. */
import { countOf } from '../base/format.ts';
import { keysOf } from '../base/records.ts';
import { parseDuration } from '../base/typed-amounts.ts';
import type { Details } from '../trace/trace.ts';
import { mention, words } from './column-names.ts';
import { freeColumnsOf } from './guess-columns.ts';
import { MOST_BLOCKS, MOST_NAME_LENGTH, MOST_NAMES, MOST_OTHER_NUMBERS } from './limits.ts';
import type { TimeUnit } from './reading.ts';
import { Row, type DurationHint, type Selection, type Sink, type Table, type TableColumn } from './table.ts';
import { unitOfColumn } from './value-units.ts';

export const PER_SECOND: Record<TimeUnit, number> = { s: 1, ms: 1e3, us: 1e6, ns: 1e9, d: 1 / 86_400 };

/** What a logged duration is called where it has no column of its own. In a service time it stands for any. */
export const DURATION = 'duration';

const DURATION_NAME =
  /^(?:(?:call|request|response|total) )?(?:duration|latency|elapsed(?: time)?|time taken|(?:response|request|service|handle|handling|holding|talk|processing) time)(?: (?:in )?(\S+))?$/;
const UNIT_WORDS: [RegExp, number][] = [
  [/^(s|secs?|seconds)$/, 1],
  [/^(ms|msecs?|millis|milliseconds)$/, 1e3],
  [/^([uµμ]s|usecs?|micros|microseconds)$/, 1e6],
  [/^(ns|nanos|nanoseconds)$/, 1e9],
  [/^(mins?|minutes)$/, 1 / 60],
];

/**
 * How many make a second, of the unit of time that a header ends in.
 *
 * @example perSecondIn('cpu_ms') // 1000
 */
export function perSecondIn(header: string): number | undefined {
  const [, unit = ''] = /(?<!\bper) (\S+)$/.exec(words(header)) ?? [];
  return UNIT_WORDS.find(([pattern]) => pattern.test(unit))?.[1];
}

const CLIENT_NAME =
  /^(?:(?:client|user|customer|tenant|caller)(?: (?:id|ip|name|addr|address))?|(?:remote|source|src|c) (?:ip|addr|address)|ip(?: address)?)$/;
/** A header such as "Source", "ip.src", "srcaddr" or "Src IP Addr:Port", but not "source port". */
const addressName = (side: string, others: string) =>
  new RegExp(
    `^(?:(?:ip |ipv6 |eth )?(?:${side})(?: ?(?:ip|addr|address|host|node))*|(?:${side}) ip addr port|${others})$`,
  );
const SOURCE_NAME = addressName('source|src', 'sender|id orig h');
const DESTINATION_NAME = addressName('destination|dest|dst', 'receiver|id resp h');
const PATH_NAME = /^(?:(?:request|http|cs) )?(?:path|url|uri|uri stem|endpoint|route)$/;
const MODEL_NAME = /^(?:request )?(?:model|deployment)(?: (?:name|id))?$/;
const METHOD_NAME = /^(?:(?:request|http|http request|cs) )?(?:method|verb)$/;
/** The list of a prompt's blocks, as Mooncake's traces and the benchmarks that replay them call it. */
export const BLOCKS_NAME = /^(?:hash|block) ids$/;

export const HTTP_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS', 'CONNECT', 'TRACE'];

/** Blank for anything else, such as the noise that scanners leave in an access log. */
function methodIn(text: string): string {
  if (HTTP_METHODS.includes(text)) return text;
  return HTTP_METHODS.find((method) => method === text.toUpperCase()) ?? '';
}

/** Keeps the lists of whole numbers in a column, such as "[0, 14, 15]", and numbers them from 0. */
class BlockLists {
  readonly ids: number[] = [];
  readonly starts = [0];

  get overflowed(): boolean {
    return this.ids.length > MOST_BLOCKS;
  }

  /** NaN for an empty list, and for any once too many blocks are held. */
  code(text: string): number {
    const ids = this.overflowed ? null : text.match(/-?\d+/g);
    if (!ids) return NaN;
    for (const id of ids) this.ids.push(Number(id));
    return this.starts.push(this.ids.length) - 2;
  }
}

/**
 * A duration that spells out its unit, in seconds; NaN for any other text.
 *
 * @example secondsIn('00:03:12') // 192
 */
export function secondsIn(text: string): number {
  const clock = /^(?:(\d+)d )?(\d+):(\d\d):(\d\d(?:\.\d+)?)$/.exec(text.trim());
  if (!clock) return /[a-zµ]$|:/i.test(text) ? parseDuration(text) : NaN;
  const [, days = '0', hours, minutes, seconds] = clock;
  return ((Number(days) * 24 + Number(hours)) * 60 + Number(minutes)) * 60 + Number(seconds);
}

/** Without the port, which changes with each connection: 192.0.2.1:80, [2001:db8::1]:80 and 2001:db8::1.80. */
function clientIn(text: string): string {
  if (!text.includes(':')) return text;
  const found = /^([^:]*\.[^:]*):[\d.]+$|^\[(.*)\]:\d+$|^(.*:[\da-f]*)\.\d+$/.exec(text);
  return found?.slice(1).find(Boolean) ?? text;
}

/** Without the query, and without the scheme and host of a whole URL. */
function pathIn(text: string): string {
  const query = text.indexOf('?');
  const path = query < 0 ? text : text.slice(0, query);
  return path[0] === '/' || !path.includes(':') ? path : path.replace(/^\w+:\/\/[^/]*\/?/, '/');
}

/** Numbers the different texts of a column from 0, in the order in which they come. */
class Dictionary {
  readonly names: string[] = [];
  /** Some name came too late to have a code. */
  overflowed = false;
  /** Faster than a Map for keys that were cut from a line. */
  private readonly codes = Object.create(null) as Partial<Record<string, number>>;

  /** NaN for a blank, and for a new name once the dictionary is full. */
  code(text: string): number {
    const name = text.length > MOST_NAME_LENGTH ? text.slice(0, MOST_NAME_LENGTH) : text;
    const known = this.codes[name];
    if (known !== undefined) return known;
    if (name === '' || name === '-' || name === 'null') return NaN;
    if (this.names.length === MOST_NAMES) {
      this.overflowed = true;
      return NaN;
    }
    this.codes[name] = this.names.length;
    // A piece of a string keeps the whole alive, which here would be a chunk of the file for each name.
    return this.names.push(structuredClone(name)) - 1;
  }
}

function namedDuration(columns: TableColumn[], time: number | null): DurationHint | undefined {
  const hints = columns.flatMap(({ name, named, type, texts }, index) => {
    const found = named && index !== time ? DURATION_NAME.exec(words(name)) : null;
    if (!found) return [];
    if (texts.some((text) => secondsIn(text) >= 0)) return [{ index, perSecond: 1, assumed: false }];
    const unit = found.at(1);
    const perSecond = unit === undefined ? 1 : UNIT_WORDS.find(([pattern]) => pattern.test(unit))?.[1];
    return type === 'number' && perSecond ? [{ index, perSecond, assumed: unit === undefined }] : [];
  });
  return hints.find(({ assumed }) => !assumed) ?? hints.at(0);
}

/** Which details to keep beside the durations. Each takes time to read, and clients and paths take the most. */
export interface WantedDetails {
  clients: boolean;
  /** The source and the destination, where a table has both. */
  pairs: boolean;
  /** Paths, models, methods and the blocks of prompts. */
  mixes: boolean;
  /** The other columns of numbers with these names, in any case; or the first so many that are not labels. */
  numbers: string[] | number;
}

export const ALL_DETAILS: WantedDetails = {
  clients: true,
  pairs: true,
  mixes: true,
  numbers: MOST_OTHER_NUMBERS,
};

/** The columns of numbers that are not `taken`: those that are wanted, and the rest. */
function otherNumbers(columns: TableColumn[], taken: unknown[], { numbers }: WantedDetails) {
  const free = freeColumnsOf(columns).filter(
    ({ index, column }) => column.named && column.type === 'number' && !taken.includes(index),
  );
  const kept =
    typeof numbers === 'number'
      ? free.filter(({ isLabel }) => !isLabel).slice(0, numbers)
      : free.filter(({ column }) => numbers.some((name) => name.toLowerCase() === column.name.toLowerCase()));
  return { kept, unread: free.filter((each) => !kept.includes(each)).map(({ column }) => column.name) };
}

export interface DetailsPlan {
  /** What to scan: the given selection and the columns of the details. */
  selection: Selection;
  /** What `through` passes on: the given further columns, and then one for each detail. */
  stored: Selection;
  through(sink: Sink): Sink;
  /** Takes all further columns of `stored`. `arrange` puts one in the order of time. */
  collect(
    further: Float64Array[],
    arrange: (column: Float64Array) => Float64Array,
  ): { details?: Details; notes: string[] };
}

/** A detail's column, and how its number comes from a scanned row. */
interface DetailSource {
  index: number;
  read(row: Row): number;
}

/** Passes each row on as `row`, whose last further cells are the details. */
function withDetails(sink: Sink, row: Row, sources: DetailSource[]): Sink {
  const own = row.further.length - sources.length;
  return {
    exclude: () => sink.exclude(),
    add(scanned) {
      row.copy(scanned, own);
      for (let i = 0; i < sources.length; i++) row.further[own + i] = sources[i].read(scanned);
      sink.add(row);
    },
  };
}

/** Chooses the columns that a known tool names, or else those whose headers are plain. */
export function planDetails(
  { columns, hints, tool }: Table,
  given: Selection,
  wanted: WantedDetails | false,
): DetailsPlan {
  const further = [...given.further];
  const sources: DetailSource[] = [];
  const texts: number[] = [];
  const add = (index: number, read: DetailSource['read']) =>
    given.further.length + sources.push({ index, read }) - 1;
  const addText = (index: number, toNumber: (text: string) => number) => {
    const place = texts.push(index) - 1;
    return add(index, (row) => toNumber(row.texts[place]));
  };
  const addDuration = ({ index, start, perSecond }: DurationHint) => {
    if (columns[index].texts.some((text) => secondsIn(text) >= 0)) return addText(index, secondsIn);
    const place = further.push(index) - 1;
    const from = start === undefined ? null : further.push(start) - 1;
    return add(index, (row) => {
      const seconds = (row.further[place] - (from === null ? 0 : row.further[from])) / perSecond;
      // Proxies write -1 for a request that never finished.
      return seconds >= 0 ? seconds : NaN;
    });
  };
  const headed = (header: RegExp) =>
    columns.findIndex(({ name, named }) => named && header.test(words(name)));
  const coded = (index: number, clean = (text: string) => text, dictionary = new Dictionary()) => {
    if (index < 0) return undefined;
    return { column: columns[index], dictionary, at: addText(index, (text) => dictionary.code(clean(text))) };
  };
  const listed = (index: number) => {
    if (index < 0) return undefined;
    const held = new BlockLists();
    return { column: columns[index], held, at: addText(index, (text) => held.code(text)) };
  };
  const mixes = wanted && wanted.mixes;
  const [sender, receiver] = [headed(SOURCE_NAME), headed(DESTINATION_NAME)];
  const nodes = wanted && wanted.pairs && sender >= 0 && receiver >= 0 ? new Dictionary() : undefined;
  const codedColumns = {
    sources: nodes && coded(sender, clientIn, nodes),
    destinations: nodes && coded(receiver, clientIn, nodes),
    clients: wanted && wanted.clients ? coded(hints.client ?? headed(CLIENT_NAME), clientIn) : undefined,
    paths: mixes ? coded(hints.path ?? headed(PATH_NAME), pathIn) : undefined,
    models: mixes ? coded(headed(MODEL_NAME)) : undefined,
    methods: mixes ? coded(headed(METHOD_NAME), methodIn) : undefined,
  };
  const blocks = mixes ? listed(headed(BLOCKS_NAME)) : undefined;

  const hint = hints.duration ?? (tool === undefined ? namedDuration(columns, given.time) : undefined);
  const timing =
    wanted && hint && (hint.holdsFor?.(given) ?? true) ? { ...hint, at: addDuration(hint) } : undefined;
  const taken = [given.time, given.value, ...given.further, timing?.start === undefined && timing?.index];
  const others = wanted ? otherNumbers(columns, taken, wanted) : { kept: [], unread: [] };
  const numbers = others.kept.map(({ index, column }) => {
    const [place, { name: unit, factor }] = [further.push(index) - 1, unitOfColumn(column)];
    return { name: column.name, unit, at: add(index, (row) => row.further[place] * factor) };
  });
  const kept = { ...given, further: [...given.further, ...sources.map(({ index }) => index)] };

  return {
    selection: { ...given, further, texts },
    stored: kept,
    through: (sink) => (sources.length > 0 ? withDetails(sink, new Row(kept), sources) : sink),
    collect(stored, arrange) {
      const details: Details = {};
      const notes: string[] = [];
      if (timing) {
        const values = stored[timing.at];
        const { name } = columns[timing.index];
        const { assumed, perSecond, start } = timing;
        if (values.some((seconds) => seconds >= 0))
          details.durations = {
            name: start === undefined ? name : DURATION,
            values: arrange(values),
            ...(assumed && { unitAssumed: true }),
            ...(perSecond !== 1 && start === undefined && { perSecond }),
          };
      }
      if (numbers.length > 0)
        details.numbers = numbers.map(({ at, ...label }) => ({ ...label, values: arrange(stored[at]) }));
      if (others.unread.length > 0) details.unread = others.unread;
      if (blocks?.held.ids.length) {
        const { column, held, at } = blocks;
        details.blocks = {
          name: column.name,
          values: arrange(stored[at]),
          ids: Float64Array.from(held.ids),
          starts: Float64Array.from(held.starts),
        };
        if (held.overflowed)
          notes.push(
            `Only the first ${countOf(MOST_BLOCKS, 'block')} in ${mention(column)} were kept, and later arrivals have none.`,
          );
      }
      for (const key of keysOf(codedColumns)) {
        const texts = codedColumns[key];
        if (!texts?.dictionary.names.length) continue;
        const { column, dictionary, at } = texts;
        details[key] = { name: column.name, values: arrange(stored[at]), names: dictionary.names };
        if (dictionary.overflowed) {
          notes.push(
            `Only the first ${countOf(MOST_NAMES, 'name')} in ${mention(column)} are told apart, and arrivals with later ones have none.`,
          );
        }
      }
      return { ...(Object.keys(details).length > 0 && { details }), notes };
    },
  };
}
