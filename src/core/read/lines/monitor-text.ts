/** The reports of sar and rrdtool. Both write numbers with the decimal mark of their locale. */
import { DAY_SECONDS } from '../../base/calendar.ts';
import { parseMoment, provenOrder } from '../../base/dates.ts';
import type { ReadOptions } from '../reading.ts';
import { fieldsOf, type LineParser } from './line-table.ts';

const cellsOf = (text: string) => text.trim().replaceAll(',', '.').split(/\s+/);

/** A header of sar starts with a time, as its rows do. Only reports of rates are traffic. */
export const SAR_HEADER = /^\d\d:\d\d:\d\d(?: [AP]M)? +(?:IFACE +rxpck\/s|(?:DEV +)?tps) /;
const SAR_BANNER = /^Linux \S+ \(.*?\)\s+(\S+)/;
const SAR_ROW = /^(\d\d):(\d\d):(\d\d)(?: ([AP])M)? +(.*)/;

/** The banner's day, in seconds. Where it could be either, the month comes first, as in sar's default locale. */
function bannerDay(text: string, { dateOrder }: ReadOptions): number {
  const moment = parseMoment(text);
  return moment ? moment[provenOrder(moment) ?? dateOrder ?? 'mdy'] : NaN;
}

/** Reads the first report of rates in the output, wherever its header comes again. */
export function sarParser(options: ReadOptions): LineParser {
  let names: string[] = [];
  let inReport = false;
  let day = NaN;
  let lastClock = 0;
  return (line) => {
    const banner = SAR_BANNER.exec(line);
    if (banner) [day, lastClock] = [bannerDay(banner[1], options), 0];
    const row = SAR_ROW.exec(line);
    if (!row || line.includes('LINUX RESTART')) return undefined;
    const [, hours, minutes, seconds, half, rest] = row;
    const cells = cellsOf(rest);
    const isHeader = !cells.some((cell) => /^[\d.]+$/.test(cell));
    if (isHeader) {
      if (names.length === 0 && SAR_HEADER.test(line)) names = ['timestamp', ...cells];
      inReport = cells.join() === names.slice(1).join();
    }
    if (!inReport) return isHeader ? undefined : null;

    const hour = half ? (Number(hours) % 12) + (half === 'P' ? 12 : 0) : Number(hours);
    const clock = 3600 * hour + 60 * Number(minutes) + Number(seconds);
    if (clock < lastClock - DAY_SECONDS / 2) day += DAY_SECONDS;
    lastClock = clock;
    if (isHeader) return undefined;
    const stamp = new Date(1000 * ((day || 0) + clock)).toISOString();
    return fieldsOf(names, [stamp.slice(Number.isNaN(day) ? 11 : 0, 19), ...cells]);
  };
}

export const RRDTOOL_ROW = /^ ?(\d{9,10}):((?: +(?:[-+]?\d[.,]\d+e[-+]\d+|-?nan))+) *$/i;

/** `rrdtool fetch` names its data sources on the first line, and then gives "time: value value". */
export function rrdtoolParser(): LineParser {
  let sources: string[] | undefined;
  return (line) => {
    const row = RRDTOOL_ROW.exec(line);
    if (!row) {
      if (sources || !/^ +\w[\w -]*$/.test(line)) return null;
      sources = cellsOf(line);
      return undefined;
    }
    const cells = cellsOf(row[2]);
    sources ??= cells.map((_, i) => `source ${i + 1}`);
    return fieldsOf(['timestamp', ...sources], [row[1], ...cells]);
  };
}

/** An MRTG log starts with the time of the last run and its two counters. */
export const MRTG_COUNTERS = /^(\d{10}) \d+ \d+$/;
/** Then come the mean and the peak rate in each direction, newest first. */
const MRTG_RATES = /^(\d{10}) (\d+) (\d+) \d+ \d+$/;
const MRTG_STEP = 300;

export function mrtgParser(): LineParser {
  let lastRun: number | undefined;
  let previous: number | undefined;
  return (line) => {
    if (lastRun === undefined) {
      lastRun = Number(MRTG_COUNTERS.exec(line)?.[1]);
      return null;
    }
    const found = MRTG_RATES.exec(line);
    const time = Number(found?.[1]);
    if (!found || !(time <= lastRun)) return null;
    // The newest rows lie between the steps, and the oldest are averages over longer ones.
    if (time % MRTG_STEP !== 0 || (previous !== undefined && previous - time !== MRTG_STEP)) return undefined;
    previous = time;
    return { time: found[1], in: found[2], out: found[3] };
  };
}

export const VNSTAT_HEADER = /^ +(time|hour|day) +rx +\| +tx +\| +total +\|/;
const VNSTAT_ROW = /^ +(\d\S+) +([\d.,]+ \w+) +\| +([\d.,]+ \w+) +\| +([\d.,]+ \w+) +\|/;

/** In a table of hours or minutes, each date has a line of its own. */
export function vnstatParser(): LineParser {
  let day = '';
  return (line) => {
    day = /^ +(\d[\d./-]{7,9}) *$/.exec(line)?.[1] ?? day;
    const found = VNSTAT_ROW.exec(line);
    if (!found) return undefined;
    const [, time, rx, tx, total] = found;
    return { time: `${day} ${time}`.trim(), rx, tx, total };
  };
}
