/** Whether a column holds amounts, rates or a running total. */
import { formatDuration, quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import { mention, namesAverage, namesCount, namesRate, namesRunningTotal, roleOf } from './column-names.ts';
import { risesLikeCounter, risesLongLikeCounter } from './column-shapes.ts';
import { doubt } from './doubts.ts';
import type { Doubt, Meaning, ReadOptions } from './reading.ts';
import type { TableColumn } from './table.ts';
import { unitOfColumn } from './value-units.ts';

export interface MeaningGuess {
  meaning: Meaning;
  /** The meanings that the file leaves open, beside that one. */
  rivals: Meaning[];
}

/** `readings` are the column's first values, in the order of time. `hinted` is the word of the tool that wrote them. */
export function guessMeaning(
  column: TableColumn,
  readings: number[],
  options: ReadOptions,
  hinted?: Meaning,
): MeaningGuess {
  const { counter } = options;
  if (options.meaning && counter !== undefined && counter !== (options.meaning === 'counter'))
    throw new InputError('`meaning` and `counter` contradict each other. Give only `meaning`.');
  const sure = (meaning: Meaning): MeaningGuess => ({ meaning, rivals: [] });
  const given = options.meaning ?? (counter ? 'counter' : undefined);
  if (given) return sure(given);
  const mayCount = counter !== false;
  // A name such as "_count" is given to gauges too, so a counter must also behave like one.
  if (hinted && (hinted !== 'counter' || (mayCount && risesLikeCounter(readings)))) return sure(hinted);
  if (unitOfColumn(column).per !== undefined) return sure('rate');
  if (mayCount && risesLongLikeCounter(readings)) {
    // A counter has long been running when the record begins, and a ramp of load begins low.
    const begunEarlier = readings[0] > Math.max(...readings) - readings[0];
    if (namesRunningTotal(column) || (namesCount(column) && begunEarlier)) return sure('counter');
    const counted = roleOf(column) === 'size' || namesCount(column) || begunEarlier;
    return counted
      ? { meaning: 'counter', rivals: ['amount'] }
      : { meaning: 'amount', rivals: ['counter', 'rate'] };
  }
  if (namesRate(column)) return { meaning: 'rate', rivals: ['amount'] };
  const whole = readings.every(Number.isInteger);
  const counts = roleOf(column) === 'size' || unitOfColumn(column).name !== '' || namesCount(column);
  const plain = counts && !namesAverage(column) && (whole || unitOfColumn(column).factor > 1);
  return {
    meaning: 'amount',
    rivals: [...(plain ? [] : ['rate' as const]), ...(hinted === 'counter' && mayCount ? [hinted] : [])],
  };
}

/** In slots of a second a rate is its amount, and monitors report no rates in shorter slots, so neither is asked about. */
export function meaningDoubts(
  column: TableColumn,
  { meaning, rivals }: MeaningGuess,
  slot: number | null,
): Doubt[] {
  const ratesDiffer = slot !== null && (slot > 1 || (slot < 1 && meaning === 'rate'));
  const open = rivals.filter((rival) => ratesDiffer || rival === 'counter' || meaning === 'counter');
  if (open.length === 0) return [];
  const labels = {
    amount: `the amount in ${slot === null ? 'one slot' : `each ${formatDuration(slot)}`}`,
    rate: 'a rate per second',
    counter: 'a running total',
  };
  const example = column.texts.find((_, row) => Number.isFinite(column.sample[row])) ?? '';
  const readings = [meaning, ...open].map((each) => ({ label: labels[each], options: { meaning: each } }));
  return [doubt(`What is a value in ${mention(column)}, such as ${quote(example)}?`, ...readings)];
}
