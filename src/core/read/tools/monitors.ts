/** Monitors and call-centre reports: a row for each interval. */
import { present, risesLongLikeCounter } from '../column-shapes.ts';
import { doubt } from '../doubts.ts';
import {
  MRTG_COUNTERS,
  mrtgParser,
  RRDTOOL_ROW,
  rrdtoolParser,
  SAR_HEADER,
  sarParser,
  VNSTAT_HEADER,
  vnstatParser,
} from '../lines/monitor-text.ts';
import type { Table } from '../table.ts';
import { unitIn } from '../value-units.ts';
import { columnNamed, textsIn } from './find-columns.ts';
import type { Tool, ToolReading } from './tool.ts';

const PRTG_VOLUME = /\(volume\)\(RAW\)$/i;

const STATISTICS = ['Sum', 'Average', 'Maximum', 'Minimum'];

/** Which of CloudWatch's statistics is the traffic depends on the metric's unit, and on which were asked for. */
function cloudWatchStatistic({ columns }: Table): ToolReading {
  const [unitName = 'None'] = textsIn(columns, 'Unit');
  const unit = unitIn(unitName);
  const has = (name: string) => columnNamed(columns, name) !== undefined;
  const units: ToolReading['units'] = [[STATISTICS, unit]];
  if (unit.per !== undefined) {
    if (has('Average')) return { units, value: 'Average', meaning: 'rate' };
  } else if (/seconds$|^Percent$/i.test(unitName)) {
    // Latencies and shares do not add up to traffic, but a latency is sampled once for each request.
    if (has('SampleCount')) return { value: 'SampleCount', rivals: STATISTICS, meaning: 'amount' };
  } else if (has('Sum')) return { units, value: 'Sum', meaning: 'amount' };
  else if (has('Average') && has('SampleCount'))
    return { units, value: 'Average', weight: 'SampleCount', meaning: 'amount' };
  const value = STATISTICS.find(has);
  if (value === undefined) return { value: 'SampleCount', meaning: 'amount' };
  const amount = { label: 'the amount in its period', options: { meaning: 'amount' } } as const;
  const rate = { label: 'a rate per second', options: { meaning: 'rate' } } as const;
  const question = `The ${value} of a metric in ${unitName} does not give the traffic in a period; a count's Sum, or a rate's Average, would. What should a value be taken for?`;
  const readings = unit.per === undefined ? [amount, rate] : [rate, amount];
  return { units, value, meaning: readings[0].options.meaning, doubt: doubt(question, ...readings) };
}

/**
 * A series of a Prometheus range query, by its naming rules: the unit comes last, before a counter's suffix, and a
 * recording rule ends in its operation, as in job:http_requests:rate5m. Any function or sum drops the name.
 */
export function prometheusMetric(metric: string): Tool {
  const name =
    /_(bytes|bits|packets|requests|tokens)(_total|_sum|_per_second)?(:\w+)?$/.exec(metric)?.[1] ?? '';
  const isRate = /(:(\w+_)?i?rate\w*|_per_second)$/.test(metric);
  return {
    label: 'Prometheus range query',
    as: 'series',
    time: 'time',
    timeUnit: 's',
    value: 'value',
    units: [['value', { name, factor: 1, ...(isRate && { per: 1 }) }]],
    meaning: /_(total|count|sum|bucket)$/.test(metric) ? 'counter' : undefined,
    refine({ columns: [time, value] }, options) {
      const values = present(value.sample);
      if (metric !== '' || options.counter || values.every(Number.isInteger) || risesLongLikeCounter(values))
        return {};
      const question = `The Prometheus result does not hold its query. What is a value such as ${values[0]}?`;
      const asked = doubt(
        question,
        { label: 'a rate per second, as rate() gives', options: { meaning: 'rate' } },
        { label: 'the amount in each step, as increase() gives', options: { meaning: 'amount' } },
      );
      // In steps of a second the two are the same.
      return { meaning: 'rate', doubt: time.sample[1] - time.sample[0] === 1 ? undefined : asked };
    },
  };
}

export const MONITORS: Tool[] = [
  {
    label: 'CloudWatch statistics',
    has: [/^Timestamp$/, /^Unit$/, /^(Sum|Average|SampleCount|Maximum|Minimum)$/],
    note: 'each data point is one period',
    as: 'series',
    time: 'Timestamp',
    refine: cloudWatchStatistic,
  },
  {
    label: 'CloudWatch metric data',
    has: [/^Timestamps$/, /^Values$/],
    note: 'the file does not say which statistic it holds, and only a Sum is the amount in its period',
    as: 'series',
    time: 'Timestamps',
    value: 'Values',
  },
  {
    label: 'Amazon Connect historical metrics',
    has: ['StartInterval', 'EndInterval', /^Contacts (queued|incoming)$/i],
    note: 'the traffic is the contacts that came, whether or not they were handled',
    as: 'series',
    time: 'StartInterval',
    value: ['Contacts queued', 'Contacts incoming'],
    rivals: 'Contacts incoming',
    units: [[/^Contacts /i, 'calls']],
    meaning: 'amount',
  },
  {
    label: 'sar or sadf report',
    has: ['hostname', 'interval', 'timestamp', /\/s$|^tps$/],
    lines: { banner: SAR_HEADER, parser: sarParser },
    note: 'each row holds the rates per second over one interval, and a kB is 1024 bytes',
    as: 'series',
    time: 'timestamp',
    value: ['rxpck/s', 'tps'],
    rivals: ['txpck/s', 'rxkB/s', 'txkB/s', 'rkB/s', 'wkB/s'],
    units: [
      [/kB\/s$/, { name: 'bytes', factor: 1024, per: 1 }],
      [/^[rwd]?tps$/, { name: 'operations', factor: 1, per: 1 }],
    ],
  },
  {
    label: 'rrdtool fetch',
    lines: { banner: RRDTOOL_ROW, parser: rrdtoolParser },
    note: 'each value is a rate per second, which is how RRDtool stores a counter',
    as: 'series',
    time: 'timestamp',
    timeUnit: 's',
    missing: 'unknown',
    refine({ columns: [, ...sources] }) {
      const names = sources.map(({ name }) => name);
      return { value: names, rivals: names, units: [[names, { name: '', factor: 1, per: 1 }]] };
    },
  },
  {
    label: 'PRTG historic data',
    has: ['Date Time(RAW)', PRTG_VOLUME],
    note: 'each row is a slot, with its volume before rounding',
    as: 'series',
    time: 'Date Time',
    value: PRTG_VOLUME,
    rivals: PRTG_VOLUME,
    meaning: 'amount',
    refine: ({ columns }) =>
      columnNamed(columns, /\(volume\)$/i)?.unit?.name === 'bytes' ? { units: [[PRTG_VOLUME, 'bytes']] } : {},
  },
  {
    label: 'MRTG log',
    lines: { banner: MRTG_COUNTERS, parser: mrtgParser },
    note: 'the rows that are five minutes apart were read, and not the older, coarser ones',
    as: 'series',
    time: 'time',
    timeUnit: 's',
    value: 'in',
    rivals: 'out',
    units: [[['in', 'out'], { name: 'bytes', factor: 1, per: 1 }]],
    meaning: 'rate',
  },
  {
    label: 'vnStat table',
    lines: { banner: VNSTAT_HEADER, parser: vnstatParser },
    note: 'each row is the bytes in one slot',
    as: 'series',
    time: 'time',
    value: 'rx',
    rivals: ['tx', 'total'],
    meaning: 'amount',
  },
];
