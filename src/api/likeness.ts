/** How like its trace an export is, measured on the records that the export itself would write. */
import { formatAmount } from '../core/base/amounts.ts';
import { countOf, formatDuration, formatNumber, formatPercent, quote } from '../core/base/format.ts';
import { InputError } from '../core/base/input-error.ts';
import { describeQuantity, type Quantity } from '../core/base/quantity.ts';
import { doubtsOn } from '../core/models/quality.ts';
import { significant } from '../core/numeric/grid.ts';
import { withHoles } from '../core/trace/omitted.ts';
import type { Sample } from '../core/trace/sample.ts';
import { mapDetails } from '../core/trace/trace.ts';
import { loadShapeOf, meanUsers } from '../core/write/load-shape.ts';
import {
  dispersionAt,
  meanRateOf,
  quantilesOf,
  ratesOver,
  sumsIn,
  type Records,
} from '../core/write/records.ts';
import { asArrivals, valuesOfArrivals } from '../core/write/replay.ts';
import { scaleOf } from '../core/write/scaled-path.ts';
import { columnFor } from '../core/write/sizes.ts';
import { isModel, type Source } from '../core/write/source.ts';
import { generate } from './generate.ts';
import { need, type NeedOptions } from './need.ts';
import { inline } from './parts.ts';
import type { ExportOptions } from './types.ts';

/** A longer export is judged by its start, which bounds the time and the memory. */
const MOST_RECORDS = 1_000_000;
/** The factor by which a figure may miss what was asked for. One path of a good model usually stays within it. */
const TOLERANCE = { rate: 1.1, dispersion: 1.5, size: 1.15, need: 1.2 };
const SIZE_QUANTILES = [
  [0.5, 'median'],
  [0.99, '99th percentile'],
] as const;
/** A table with more would hide the rest. */
const MOST_COLUMNS = 2;
const PICTURE_POINTS = 120;
const NARROWEST_STRIP = 0.1;
/** The runs of a need that has something random in it. */
const RUNS = 3;

export interface LikenessRow {
  label: string;
  trace: string;
  exported: string;
  /** The export's figure over the trace's; null where either is missing, or the trace's is 0. */
  ratio: number | null;
  /** What that ratio should be; null where the options leave it open. */
  asked: number | null;
  /** The ratio is further from the asked one than the tolerance. */
  differs: boolean;
}

export interface Likeness {
  rows: LikenessRow[];
  /** The rate over time, in equal stretches. `width` is the share of the time axis that it fills. */
  picture: Record<'trace' | 'exported', { rates: number[]; lasts: string; width: number }>;
  verdict: string;
  /** That the model is unfitted, or fits less than well. */
  warnings: string[];
  notes: string[];
}

/** What the export would write, as far as `MOST_RECORDS`. */
function exportedRecords(source: Source, options: ExportOptions) {
  const [times, amounts]: number[][] = [[], []];
  const carried = (source.columns ?? []).map((): number[] => []);
  let single = true;
  const count = Math.min(options.count ?? Infinity, MOST_RECORDS);
  const { pieces, writer, replayed } = generate(source, {
    ...options,
    count,
    inspect(time, amount, columns) {
      times.push(time);
      amounts.push(amount);
      if (columns) columns.forEach((value, i) => carried[i].push(value));
      else single = false;
    },
  });
  // The records go to `inspect`, so the pieces hold only what surrounds them.
  while (!pieces.next().done);
  if (writer.content === 'matrices')
    throw new InputError('Matrices hold no traffic to compare with a trace.');

  const slot = (replayed?.trace ?? source).quantity.slot ?? replayed?.options.slot ?? options.slot ?? null;
  const step = single && (isModel(source) || asArrivals(source)) ? 0 : (slot ?? 1);
  const reached = (times.at(-1) ?? 0) + (single ? 0 : step);
  const whole = Math.min(options.duration ?? Infinity, replayed?.span ?? Infinity);
  const dropped: string[] = [];
  const columns = (source.columns ?? []).flatMap((column, i) => {
    const replaced = writer.constants.find((constant) => columnFor(source, constant) === column);
    if (!replaced && !writer.everyColumn) {
      if (writer.content === 'timed') dropped.push(column.name);
      return [];
    }
    const constant = replaced && options[replaced];
    const values = Float64Array.from(carried[i], (value) => constant ?? value);
    return values.length > 0 ? { name: column.name, unit: column.unit, values, constant } : [];
  });
  return {
    times: Float64Array.from(times),
    amounts: single ? null : Float64Array.from(amounts),
    step,
    span: times.length === count || whole === Infinity ? reached : whole,
    columns,
    dropped,
    slot,
    details: replayed?.trace.details,
    isCut: times.length === MOST_RECORDS && options.count !== MOST_RECORDS,
  };
}

/** The trace in the export's terms: its work if the export's records are `work`, and else its arrivals or values. */
function traceRecords(trace: Sample, work: boolean, slot: number | null): Records {
  const arrivals = trace.quantity.of === 'sizes' && work ? null : asArrivals(trace);
  if (arrivals) {
    const { times, columns = [] } = arrivals;
    if (work && columns.length === 0)
      throw new InputError('The export is work, and the trace has no sizes to compare it with.');
    return { times, amounts: work ? columns[0].values : null, step: 0, span: times.at(-1) ?? 0, columns };
  }
  const step = trace.quantity.slot ?? slot ?? 1;
  const amounts = withHoles(trace.values, trace.omitted, 0);
  const times = amounts.map((_, index) => index * step);
  return { times, amounts, step, span: amounts.length * step, columns: trace.columns ?? [] };
}

/** The ratios that the options ask for. Only more users are meant to leave the bursts as they are. */
function askedRatios(source: Source, options: ExportOptions, span: number, isCut: boolean) {
  const { growth = 1, speed = 1, ramp, spike, worst, count, duration } = options;
  if (isModel(source)) {
    const [scale, shape] = [scaleOf(source, { ...options, seed: 0 }), loadShapeOf(options)];
    const sameBursts = scale === 1 && ramp === undefined && spike === undefined;
    return {
      rate: scale * (shape ? meanUsers(shape, 0, span) : 1),
      size: 1,
      dispersion: sameBursts ? 1 : null,
      sameBursts,
    };
  }
  const isPart = isCut || (worst ?? count ?? duration) !== undefined;
  const sameBursts = !isPart && speed === 1;
  // A trace's rhythm grows with its users, and raises the dispersion by an amount that only growing it tells.
  return {
    rate: isPart ? null : growth * speed,
    size: isPart ? null : 1,
    dispersion: sameBursts && growth === 1 ? 1 : null,
    sameBursts,
  };
}

function rowOf(
  label: string,
  [trace, exported]: (number | null)[],
  say: (value: number) => string,
  asked: number | null = null,
  tolerance = Infinity,
): LikenessRow {
  const ratio = trace && exported !== null ? exported / trace : null;
  const differs =
    ratio !== null && asked !== null && (ratio > asked * tolerance || ratio * tolerance < asked);
  const shown = (value: number | null) => (value === null ? '–' : say(value));
  return { label, trace: shown(trace), exported: shown(exported), ratio, asked, differs };
}

/** Three scales, a factor of ten apart, from the finest at which both have something to show. */
function scalesFor(trace: Records, exported: Records): number[] {
  const meanGap = trace.span / trace.times.length;
  const finest = Math.max(trace.step, exported.step) || 10 ** Math.floor(Math.log10(meanGap));
  return [1, 10, 100].map((factor) => significant(finest * factor, 12));
}

/** Both as a queue takes them: as single arrivals if both are, and otherwise in the same slots. */
function queuedPair(
  trace: Sample,
  own: Records,
  exported: ReturnType<typeof exportedRecords>,
  quantity: Quantity,
): Sample[] {
  const { times, columns, span, details } = exported;
  const arrivals = asArrivals(trace);
  if (arrivals && exported.step === 0) {
    const sample = { times, columns, quantity: trace.quantity, notes: [], values: times };
    if (trace.quantity.of === 'work' && columns.length === 0)
      throw new InputError('The export has no sizes.');
    const kept = details && mapDetails(details, (values) => values.subarray(0, times.length));
    const values = valuesOfArrivals({ trace: sample, span });
    return [trace, { ...sample, values, details: kept, slotGiven: trace.slotGiven }];
  }
  const step = Math.max(own.step, exported.step);
  const inSlots = { ...quantity, slot: quantity.slot === null ? null : step };
  return [own, exported].map((records) => ({
    values: sumsIn(records, step),
    quantity: inSlots,
    columns: records.columns.length > 0 ? records.columns : undefined,
    notes: [],
  }));
}

/** `growth` is what the export's need should be that of; null if it is open. */
function needRow(
  [trace, exported]: Sample[],
  goal: NeedOptions,
  growth: number | null,
  seed?: number,
): LikenessRow {
  const needOf = (sample: Sample, users = 1) =>
    need({ trace: sample }, { ...goal, growth: users, seed, replications: RUNS }, { runner: inline });
  const [own, other] = [needOf(trace), needOf(exported)];
  const grown = growth === null ? null : growth === 1 ? own.value : needOf(trace, growth).value;
  const asked = grown && own.value ? grown / own.value : null;
  const { quantity, mean } = own;
  if (!quantity) {
    const row = rowOf(
      'Servers needed',
      [own.value, other.value],
      (count) => formatNumber(count, 6),
      asked,
      TOLERANCE.need,
    );
    // One server is the least step, however large a share of the need it is.
    return { ...row, differs: row.differs && Math.abs((other.value ?? 0) - (grown ?? 0)) > 1 };
  }
  const inOwnSlot = other.value && (other.value * (quantity.slot ?? 1)) / (other.quantity?.slot ?? 1);
  const say = (value: number) => formatAmount('perSlot', value, { traffic: { quantity, mean } });
  return rowOf('Capacity needed', [own.value, inOwnSlot], say, asked, TOLERANCE.need);
}

/** Both are on one time axis, so that their heights compare, unless one would then be a sliver. */
function pictureOf(
  trace: Records,
  exported: Records,
  lasting: (time: number) => string,
): Likeness['picture'] {
  const longer = Math.max(trace.span, exported.span);
  const shareAxis = Math.min(trace.span, exported.span) >= NARROWEST_STRIP * longer;
  const strip = (records: Records) => {
    const axis = shareAxis ? longer : records.span;
    return {
      rates: ratesOver(records, axis / PICTURE_POINTS),
      lasts: lasting(records.span),
      width: records.span / axis,
    };
  };
  return { trace: strip(trace), exported: strip(exported) };
}

function verdictOf(rows: LikenessRow[], ofModel: boolean): string {
  const misses = rows.flatMap(({ label, ratio, asked, differs }) => {
    if (!differs || ratio === null || asked === null) return [];
    const factor = ratio / asked;
    const by =
      factor >= 2
        ? `${formatNumber(factor, 2)} times too high`
        : `${formatPercent(Math.abs(factor - 1))} too ${factor > 1 ? 'high' : 'low'}`;
    return `${label} (${by})`;
  });
  if (misses.length > 0)
    return (
      `The export differs from the trace by more than was asked for: ${misses.join('; ')}.` +
      (ofModel ? ' Try another seed, a longer export or a better model, or export the trace itself.' : '')
    );
  const judged = rows.filter(({ ratio, asked }) => ratio !== null && asked !== null);
  if (judged.length === 0) return 'The export is only a part of the trace, so its figures may differ.';
  // The duration is never judged.
  return judged.length < rows.length - 1 || judged.some(({ asked }) => asked !== 1)
    ? 'The export is like the trace, but for the changes that were asked for.'
    : 'The export is like the trace in these figures.';
}

const droppedWarning = (names: string[]) =>
  names.length > 0
    ? [
        `This format has no place for ${names.map(quote).join(' and ')}. If the work that a request makes depends on that, choose a format that has.`,
      ]
    : [];

/** The export of `source` with these options, beside `trace`. With a `goal`, also what each needs to meet it. */
export function likeness(
  source: Source,
  trace: Sample,
  options: ExportOptions,
  goal?: NeedOptions,
): Likeness {
  const exported = exportedRecords(source, options);
  const { of } = source.quantity;
  const work = exported.amounts !== null && (of === 'work' || of === 'sizes');
  const own = traceRecords(trace, work, options.slot ?? null);
  if (
    own.amounts &&
    own.step > 0 &&
    [of, trace.quantity.of].includes('work') &&
    [of, trace.quantity.of].some((kind) => kind === 'count' || kind === 'gaps')
  )
    throw new InputError(
      `The export is ${describeQuantity(source.quantity)} and the trace is ${describeQuantity(trace.quantity)}, which cannot be compared.`,
    );
  if (!(own.span > 0 && exported.span > 0))
    throw new InputError(
      `The ${own.span > 0 ? 'export' : 'trace'} lasts no time, so there is nothing to compare.`,
    );

  const inSeconds = exported.step === 0 || exported.slot !== null;
  const counted: Quantity = {
    of: 'count',
    unit: '',
    slot: 1,
    noun: trace.quantity.noun,
    per: trace.quantity.per,
  };
  const amounts = own.amounts ? (own.step > 0 ? trace : source).quantity : counted;
  const quantity: Quantity = {
    ...amounts,
    of: amounts.of === 'sizes' ? 'work' : amounts.of,
    slot: inSeconds ? 1 : null,
  };
  const lasting = (time: number) => (inSeconds ? formatDuration(time) : countOf(Math.round(time), 'slot'));
  const both = <Figure>(figure: (records: Records) => Figure) => [figure(own), figure(exported)];
  const rates = both(meanRateOf);
  const asked = askedRatios(source, options, exported.span, exported.isCut);
  const notes = exported.isCut
    ? [`The export's figures are from its first ${countOf(MOST_RECORDS, 'record')}.`]
    : [];

  // A series' rates are told in its own slots, as its capacity is.
  const step = own.step || 1;
  const traffic = { quantity: { ...quantity, slot: inSeconds ? step : null }, mean: rates[0] * step };
  const sayRate = (rate: number) => formatAmount('perSlot', rate * step, { traffic });
  const rows = [
    rowOf('Mean rate', rates, sayRate, asked.rate, TOLERANCE.rate),
    rowOf(
      'Duration',
      both(({ span }) => span),
      lasting,
    ),
  ];
  for (const scale of scalesFor(own, exported)) {
    const figures = both((records) => dispersionAt(records, scale));
    if (figures.includes(null)) continue;
    rows.push(
      rowOf(`Dispersion at ${lasting(scale)}`, figures, formatNumber, asked.dispersion, TOLERANCE.dispersion),
    );
  }
  for (const column of exported.columns.slice(0, MOST_COLUMNS)) {
    // A model keeps only the start of a long name.
    const same =
      own.columns.find(({ name }) => name === column.name) ??
      own.columns.find(({ name }) => name.startsWith(column.name));
    if (!same) continue;
    const shares = SIZE_QUANTILES.map(([share]) => share);
    const [before, after] = [quantilesOf(same, shares), quantilesOf(column, shares)];
    const wanted = column.constant === undefined ? asked.size : null;
    for (const [i, [, name]] of SIZE_QUANTILES.entries())
      rows.push(
        rowOf(
          `${column.name}, ${name}`,
          [before[i], after[i]],
          (size) => formatNumber(size, 4),
          wanted,
          TOLERANCE.size,
        ),
      );
  }
  try {
    const comparable = asked.sameBursts && exported.columns.every(({ constant }) => constant === undefined);
    const growth = comparable ? (options.growth ?? 1) : null;
    if (goal) rows.push(needRow(queuedPair(trace, own, exported, quantity), goal, growth, options.seed));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    notes.push(`What the two need for the target could not be compared. ${error.message}`);
  }

  return {
    rows,
    picture: pictureOf(own, exported, lasting),
    verdict: verdictOf(rows, isModel(source)),
    warnings: [...droppedWarning(exported.dropped), ...(isModel(source) ? doubtsOn(source) : [])],
    notes,
  };
}
