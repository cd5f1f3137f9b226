/** Guesses that could change the answer: how they are made, dropped and repeated. */
import { countOf, quote } from '../base/format.ts';
import { keysOf } from '../base/records.ts';
import { findColumn } from './column-names.ts';
import type { Alternative, ColumnRef, Doubt, Parts, Source } from './reading.ts';
import type { TableColumn } from './table.ts';

/** More buttons would not be read. The reading dialog and the options still reach the rest. */
const MOST_OTHERS = 6;

/** The first reading is the one that was taken. */
export function doubt(question: string, ...[chosen, ...others]: Alternative[]): Doubt {
  return { question, chosen: chosen.label, options: chosen.options, others: others.slice(0, MOST_OTHERS) };
}

/** How an option names a column: by its header, unless that would mean another column. */
export function referenceTo(columns: TableColumn[], index: number): ColumnRef {
  const { name, named } = columns[index];
  return named && name !== 'none' && findColumn(columns, name) === index ? name : index + 1;
}

/**
 * The names in quotes. Where cutting them short would make two alike, the words that all of them have give way
 * to "…", such as the labels that the series of a Prometheus query share.
 */
function tellingLabels(names: string[]): string[] {
  const whole = names.map(quote);
  if (new Set(whole).size === new Set(names).size) return whole;
  const wordsOf = names.map((name) => name.split(/(?<=[\s,{/])|(?=\})/));
  const shared = new Set(wordsOf[0].filter((word) => wordsOf.every((words) => words.includes(word))));
  return wordsOf.map((words) =>
    quote(
      words
        .map((word) => (shared.has(word) ? '…' : word))
        .join('')
        .replace(/…+/g, '…'),
    ),
  );
}

/** Which sheet, series or archived file is the trace. */
export function partDoubts(parts: Parts[] = []): Doubt[] {
  return parts
    .filter(({ settled }) => !settled)
    .flatMap(({ option, noun, names, chosen, together, unlikely = [] }) => {
      const all = tellingLabels(names).map((label, i) => ({ label, options: { [option]: i + 1 } }));
      const joined = together
        ? [
            {
              label: `the ${together.count} named ${quote(together.pattern)}, joined`,
              options: { [option]: together.pattern },
            },
          ]
        : [];
      const rivals = all.filter((_, i) => i + 1 !== chosen && !unlikely.includes(i + 1));
      if (rivals.length === 0) return [];
      const count = countOf(names.length, noun, noun.endsWith('s') ? noun : undefined);
      return doubt(`The file holds ${count}. Which is the traffic?`, all[chosen - 1], ...joined, ...rivals);
    });
}

/** The doubts that these options leave open. Sizes cannot matter to someone who asks for counts or gaps. */
export function openDoubts(
  { doubts, kind }: Pick<Source, 'doubts' | 'kind'>,
  given: Alternative['options'],
): Doubt[] {
  const sizeless = kind === 'arrivals' && (given.of === 'count' || given.of === 'gaps');
  const isGiven = (key: keyof typeof given) => given[key] !== undefined || (key === 'value' && sizeless);
  return doubts.filter(({ options }) => !keysOf(options).every(isGiven));
}

/** A doubt as an answer repeats it. */
export const assumption = ({ question, chosen }: Pick<Doubt, 'question' | 'chosen'>) =>
  `${question} Assumed: ${chosen}.`;
