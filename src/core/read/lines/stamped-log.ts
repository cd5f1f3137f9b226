/** A log of no known shape: each line with a timestamp is an arrival, and its `key=value` pairs are columns. */
import { firstBytes } from '../byte-source.ts';
import { isAmount } from '../cell-units.ts';
import { mention, roleOf } from '../column-names.ts';
import { isConstant, present } from '../column-shapes.ts';
import { doubt, referenceTo } from '../doubts.ts';
import { SIGNATURE_BYTES } from '../limits.ts';
import type { ColumnRef, Doubt } from '../reading.ts';
import type { Format, Table, TableColumn } from '../table.ts';
import { isText } from '../text/encoding.ts';
import { isNumber } from '../text/numbers.ts';
import { textFormat } from '../text/text-format.ts';
import { firstLines, openLines, type Fields } from './line-table.ts';
import { isCount, stampFinder, type Stamp, type StampFinder } from './stamps.ts';

const LEVEL =
  /\b(TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|CRIT(?:ICAL)?|FATAL|LOG|INF|WRN|ERR|DBG)\b|\[(?:\w+:)?(debug|info|notice|warn(?:ing)?|error|crit)\]/;
/** In characters, after the stamp. Further on, "ERROR" is a word of the message. */
const LEVEL_REACH = 60;
const PAIR = /(?<![^\s,;|([{])([A-Za-z_][\w.-]{0,63})=(?:"((?:[^"\\]|\\.){0,4096})"|([^\s"]*))/g;
/** "sshd[953]:", glog's "main.go:42]", Android's "I Tag:", or a host and a program before a message. */
const SOURCE = /\w\[\d+\]|\w\.\w+:\d+\]| [VDIWEF][ /]\w[\w.-]+ *[:(]|^ [\w.-]+ [\w./-]+: +[^\d\s]/;
const SENTENCE = /(?:^|\s)\p{L}{2,}[,:]? \p{L}+[,:]? \p{L}{2,}[,:]?(?:\s|\.?$)/u;
const LAST_NUMBER = 'last number';

const isComment = (line: string) => /^\s*(#|%|\/\/)/.test(line);
const wordsOf = (text: string) => text.split(/[\s,;|"]+/).filter((word) => word !== '');
const levelOf = ({ before, after }: Stamp) => {
  const found = LEVEL.exec(`${before} ${after.slice(0, LEVEL_REACH)}`);
  return found ? (found.at(1) ?? found[2]) : undefined;
};

/** Whether a line is a row of delimited cells, of which one is a number. A log's own bars enclose only words. */
function isDelimited({ before, after }: Stamp): boolean {
  const separator = /^"? ?([,;\t|])/.exec(after)?.[1] ?? /([,;\t|]) ?"?$/.exec(before)?.[1];
  if (separator === undefined) return false;
  const cells = (before + after).split(separator);
  return cells.some((cell) => isNumber(cell.replaceAll('"', '')));
}

/** Enough to get past a banner or a stack trace. Every table is judged too, so more would slow them all. */
const JUDGED_LINES = 150;

/** The finder of a log's stamps; null where the lines are a table, or have no stamps. */
function logStamps(signature: Uint8Array): StampFinder | null {
  const lines = firstLines(signature).slice(0, JUDGED_LINES);
  if (!isText(signature) || lines.length === 0 || /^\s*(\{|<\D)/.test(lines[0])) return null;
  const finder = stampFinder(lines.filter((line) => !isComment(line)));
  if (!finder) return null;
  const find: StampFinder = (line) => (isComment(line) ? null : finder(line));
  const found = lines.map(find);
  const stamps = found.filter((stamp) => stamp !== null);
  const most = (test: (stamp: Stamp) => boolean) => stamps.filter(test).length > stamps.length / 2;

  const above = lines.slice(0, found.findIndex(Boolean));
  const namesTime = (line: string) =>
    wordsOf(line).some((word) => /^[#@_]?((date_?)?time(_?stamp)?|date|ts)$/i.test(word));
  const commas = (line = '') => line.split(/[,;\t|]/).length;
  const delimitedHeader =
    commas(above.at(-1)) > 1 &&
    commas(above.at(-1)) === commas(lines[above.length]) &&
    !/^\s/.test(above.at(-1) ?? '');
  const isFigures = (line: string) =>
    wordsOf(line).filter((word) => isNumber(word)).length >= wordsOf(line).length / 2;
  const figures = lines.filter((line, i) => !found[i] && isFigures(line));
  if (stamps.length <= figures.length || above.some(namesTime) || delimitedHeader) return null;

  const isWordy = ({ before, after }: Stamp) => !isFigures(before + after);
  const hasPairs = ({ before, after }: Stamp) => (before + after).search(PAIR) >= 0;
  if (most(isDelimited) && !most(hasPairs)) return null;
  if (most((stamp) => levelOf(stamp) !== undefined || hasPairs(stamp) || SOURCE.test(stamp.after)))
    return find;
  if (most(({ text, before }) => isCount(text) && /^\[ *$/.test(before)) && most(isWordy)) return find;
  // With none of a logger's marks, it takes sentences, or lines of many lengths, and nothing that could be a header.
  const lengths = new Set(stamps.map(({ before, after }) => wordsOf(before + after).length));
  const isProse = most(({ after }) => SENTENCE.test(after)) || (lengths.size > 2 && most(isWordy));
  return isProse && above.every((line) => isComment(line) || /^[-=*]{2}/.test(line)) && stamps.length > 1
    ? find
    : null;
}

function parseLine(stamp: Stamp): Fields {
  const fields: Fields = { time: stamp.text, level: levelOf(stamp) ?? '' };
  // The stamp's own key, as in ts="…", has lost its value.
  const rest = `${stamp.before.replace(/[\w.@-]{1,64}="?$/, '')} ${stamp.after}`;
  if (rest.includes('=')) {
    for (const pair of rest.matchAll(PAIR)) {
      const key = pair[1] === 'time' ? 'time=' : pair[1];
      fields[key] = pair.at(2) ?? pair[3].replace(/[,;)\]}]+$/, '');
    }
  } else {
    const last = /\s(\d[\d.]*(?: ?[\p{L}%/]+)?)$/u.exec(rest.slice(-40))?.[1];
    if (last !== undefined && isAmount(last, '')) fields[LAST_NUMBER] = last;
  }
  return fields;
}

/** Whether lines come like a monitor's samples: nearly all one step apart, within a tenth. */
function isEvenlySpaced(times: number[]): boolean {
  const steps = times.slice(1).map((time, i) => time - times[i]);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  return (
    steps.length > 3 &&
    usual > 0 &&
    steps.filter((step) => Math.abs(step - usual) <= usual / 10).length > 0.8 * steps.length
  );
}

const namesSize = (column: TableColumn) =>
  roleOf(column) === 'size' || /^(bytes|bits)$/.test(column.unit?.name ?? '');

/** A key that is on fewer lines belongs to one kind of message. */
const NEARLY_ALL = 0.9;

/** The first key with a size's name that nearly every line has. At a steady beat it may be a monitor's reading. */
function sizeKey(columns: TableColumn[]): number | null {
  const index = columns.findIndex(
    (column) =>
      column.name !== LAST_NUMBER &&
      column.type === 'number' &&
      namesSize(column) &&
      column.sample.filter((size) => size >= 0).length >= NEARLY_ALL * column.sample.length &&
      !column.sample.some((size) => size < 0),
  );
  return index < 0 || isEvenlySpaced(columns[0].sample) ? null : index;
}

/** Any other number that is named as a size, or that is logged at a steady beat, is worth a question. */
function numberDoubts(columns: TableColumn[]): Doubt[] {
  const figures = [...columns.entries()].filter(
    ([index, { type, sample }]) => index > 0 && type === 'number' && !isConstant(present(sample)),
  );
  const choice = (index: number) => ({
    label: mention(columns[index]),
    options: { value: referenceTo(columns, index) },
  });
  const measures = figures.filter(([, column]) => column.name === LAST_NUMBER || roleOf(column) !== 'label');
  if (measures.length > 0 && isEvenlySpaced(columns[0].sample)) {
    return [
      doubt(
        'The lines come at a steady beat. Is the traffic the lines themselves, or a number in them?',
        { label: 'each line is one arrival', options: { value: null } },
        ...measures
          .map(([index]) => choice(index))
          .map(({ label, options }) => ({ label, options: { ...options, as: 'series' as const } })),
      ),
    ];
  }
  const taken = sizeKey(columns);
  const sizes = figures.filter(([index, column]) => index !== taken && namesSize(column));
  if (sizes.length === 0) return [];
  const none = { label: 'none, they have no sizes', options: { value: null } };
  return [
    doubt(
      "Which column gives each arrival's size?",
      taken === null ? none : choice(taken),
      ...sizes.map(([index]) => choice(index)),
    ),
  ];
}

/** A column's number that fits none of the log's means a word of the line, counted as in a table. */
function countsWords({ columns }: Table, ref: ColumnRef | null | undefined): boolean {
  const number = /^(?:column )?(\d+)$/.exec(String(ref))?.[1];
  return number !== undefined && (columns.at(Number(number) - 1)?.type ?? 'text') === 'text';
}

export const stampedLogFormat: Format = {
  recognise: (signature) => logStamps(signature) !== null,
  async open(input, options, openInner) {
    const find = logStamps(await firstBytes(input.chunks(), SIGNATURE_BYTES));
    if (!find) return textFormat.open(input, options, openInner);
    const table = await openLines(input, options, {
      format: 'log',
      label: 'Log with timestamps',
      parser: () => (line) => {
        const stamp = find(line);
        return stamp && parseLine(stamp);
      },
      describe(columns) {
        const [time] = columns;
        // Only seconds are written with a fraction. The size of a whole number tells its unit.
        if (time.type === 'number' && time.texts[0].includes('.')) time.timeUnit = 's';
        return { as: 'times', time: 0, value: sizeKey(columns) };
      },
      notes: ['The file is a log: each line with a timestamp is an arrival.'],
    });
    if (countsWords(table, options.time) || countsWords(table, options.value)) {
      return textFormat.open(input, options, openInner);
    }
    return {
      ...table,
      async scan(selection, sink, progress) {
        const report = await table.scan(selection, sink, progress);
        return { ...report, doubts: [...(report.doubts ?? []), ...numberDoubts(table.columns)] };
      },
    };
  },
};
