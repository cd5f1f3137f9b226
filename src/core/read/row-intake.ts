/** The sink that every format scans into. It checks and counts rows in constant memory, and keeps none. */
import { countOf, quote } from '../base/format.ts';
import { InputError } from '../base/input-error.ts';
import type { Clock } from '../trace/clock.ts';
import { mention } from './column-names.ts';
import type { Guess } from './plan.ts';
import { Resolution } from './resolution.ts';
import type { Row, Sink, Table } from './table.ts';
import { clockAt } from './time-units.ts';

/** Where good rows go: into memory, or into slots as they pass. */
export interface Destination {
  /** `seconds` is a gap, or a time since the first row's, which is negative for an earlier time. */
  add(seconds: number, value: number, further: Float64Array): void;
}

export class RowIntake implements Sink {
  private readonly table: Table;
  private readonly guess: Guess;
  private readonly destination: Destination;
  /** The rows that were passed on, the sum of their values, and how many of them had none. */
  records = 0;
  total = 0;
  blank = 0;
  /** The earliest time since the first row's, of all rows and of those with a value. */
  earliest = 0;
  earliestKnown = Infinity;
  private readonly resolution = new Resolution();
  private firstBlank = 0;
  private totalLost = 0;
  private origin = 0;
  private originRest = 0;
  private excluded = 0;
  private skipped = 0;
  private firstSkipped = 0;
  private firstNegative: { position: number; value: number } | null = null;

  constructor(table: Table, guess: Guess, destination: Destination) {
    this.table = table;
    this.guess = guess;
    this.destination = destination;
  }

  add(row: Row): void {
    const { time, further } = row;
    const value = row.value * this.guess.unit.factor;
    // A counter's next reading makes up for a blank one.
    if (Number.isNaN(time) || (Number.isNaN(value) && this.guess.meaning.meaning === 'counter')) {
      if (this.skipped++ === 0) this.firstSkipped = row.position;
      return;
    }
    const { as, scale } = this.guess;
    if (Number.isNaN(value) && this.blank++ === 0) this.firstBlank = row.position;
    if (value < 0) {
      this.firstNegative ??= { position: row.position, value };
      if (as !== 'series') this.refuseNegativeSizes();
    }
    let span = time;
    if (as === 'gaps') {
      if (time < 0) throw this.errorAt(row.position, `the gap ${time} is negative.`);
    } else {
      if (this.records === 0) {
        this.origin = time;
        this.originRest = row.timeRest;
      }
      span = time - this.origin + (row.timeRest - this.originRest);
    }
    const seconds = (span * scale.seconds) / scale.per;

    // Compensated addition, so that the total of millions of fractions keeps its digits.
    const term = (value || 0) - this.totalLost;
    const total = this.total + term;
    this.totalLost = total - this.total - term;
    this.total = total;
    if (!Number.isFinite(seconds) || !Number.isFinite(total)) {
      throw this.errorAt(row.position, 'the numbers are too large to compute with.');
    }
    this.records++;
    if (seconds < this.earliest) this.earliest = seconds;
    if (seconds < this.earliestKnown && !Number.isNaN(value)) this.earliestKnown = seconds;
    this.resolution.add(seconds);
    this.destination.add(seconds, value, further);
  }

  exclude(): void {
    this.excluded++;
  }

  /** The clock of a trace that starts some seconds after the first row. */
  clock(seconds: number): Clock | undefined {
    const { time, as, scale, zone } = this.guess;
    if (time === null) return undefined;
    const resolution = this.table.hints.resolution ?? this.resolution.tick(as === 'gaps');
    const first =
      as === 'gaps' ? null : clockAt(this.table.columns[time], scale, this.origin + this.originRest, zone);
    return first
      ? { ...first, start: first.start + seconds, resolution }
      : { start: null, zone: null, resolution };
  }

  /** A series may hold negative values, but arrivals may not; which it is can stay open until the end. */
  refuseNegativeSizes(): void {
    if (!this.firstNegative) return;
    const { position, value } = this.firstNegative;
    throw this.errorAt(
      position,
      `the size ${value} is negative. Choose another column with \`value\`, or read the file with \`as series\`.`,
    );
  }

  /** What became of the rows that have no value. */
  blankNotes(kind: 'skipped' | 'series' | 'arrivals'): string[] {
    const { blank, firstBlank, table, guess } = this;
    if (blank === 0 || guess.value === null) return [];
    const rows = `${countOf(blank, 'row')} with a blank or missing value in ${mention(table.columns[guess.value])}, first at ${table.positionName} ${firstBlank}`;
    const still = kind === 'arrivals' ? ' Each is still an arrival, and adds no work.' : '';
    return [`${kind === 'skipped' ? 'Skipped' : 'Found'} ${rows}.${still}`];
  }

  /** Throws if there was nothing to read, and otherwise says what was left out. */
  finish(): string[] {
    const { records, skipped, excluded, table } = this;
    const { time, value, where: filter } = this.guess;
    const chosen = [time, value].filter((index) => index !== null);
    const where = chosen.map((index) => mention(table.columns[index])).join(' or ');
    const wanted = filter && `${quote(filter.equals)} in ${mention(table.columns[filter.index])}`;
    if (records + skipped === 0 && filter && excluded > 0) {
      const seen = table.columns[filter.index].distinct?.slice(0, 12).map(quote).join(', ');
      throw new InputError(
        `No row has ${wanted}.${seen ? ` The first rows have ${seen}.` : ''} Choose others with \`where\`.`,
      );
    }
    if (records === 0 || (records === this.blank && this.guess.as === 'series')) {
      const why = skipped + records ? `: every row is blank or missing (NA, NaN) in ${where}` : '';
      throw new InputError(`The file has no numbers to read${why}.`);
    }
    const notes = filter ? [`Kept the rows with ${wanted}, and left out ${countOf(excluded, 'other')}.`] : [];
    if (skipped) {
      notes.push(
        `Skipped ${countOf(skipped, 'row')} with a blank or missing value in ${where}, ` +
          `first at ${table.positionName} ${this.firstSkipped}.`,
      );
    }
    return notes;
  }

  private errorAt(position: number, problem: string): InputError {
    return new InputError(`At ${this.table.positionName} ${position}, ${problem}`);
  }
}
