/** The interval reports of iperf3 and iperf 2. */
import type { LineParser } from './line-table.ts';

/** As in "[  5][TX-C]   0.00-1.00   sec  13.4 MBytes". `--timestamps` puts a date before it. */
export const IPERF_INTERVAL =
  /\[ *(\d+|SUM)\](?:\[([RT]X)-[CS]\])? +(\d+\.\d+) ?- *(\d+\.\d+) +sec +([\d.]+) +([KMGT]?)Bytes/;

export function iperfParser(): LineParser {
  let test = 1;
  /** The end of each stream's last interval, and the length of its first. */
  const streams = new Map<string, { end: number; length: number }>();
  return (line) => {
    const found = IPERF_INTERVAL.exec(line);
    if (!found) {
      // A server's log holds one test after another, each counting from 0.
      if (streams.size > 0 && /connected (to|with)/.test(line)) {
        test++;
        streams.clear();
      }
      return undefined;
    }
    if (/\b(omitted|sender|receiver)\b/.test(line)) return undefined;
    const [, id, direction, start, end, amount, prefix] = found;
    const stream = [id, direction, test > 1 && `of test ${test}`].filter(Boolean).join(' ');
    const length = Number(end) - Number(start);
    const last = streams.get(stream) ?? { end: Number(start), length };
    // A summary starts again from 0, and a test ends with the sliver of an interval.
    if (Number(start) < last.end - last.length / 2 || length < last.length / 2) return undefined;
    streams.set(stream, { end: Number(end), length: last.length });
    const bytes = Number(amount) * 1024 ** (prefix ? 'KMGT'.indexOf(prefix) + 1 : 0);
    return { stream, start, bytes: String(bytes) };
  };
}

/** iperf 2 with `-y C`: the time, both ends, the stream (-1 for the sum of all), the interval, bytes and bit/s. */
export const IPERF_CSV = /^\d{14}[\d.]*,(?:[^,]*,){4}(-?\d+),(\d+\.\d+)-(\d+\.\d+),(\d+),\d+/;

export function iperfCsvParser(): LineParser {
  const ends = new Map<string, number>();
  return (line) => {
    const found = IPERF_CSV.exec(line);
    if (!found) return null;
    const [, stream, start, end, bytes] = found;
    // The row for the whole run starts again from 0.
    if (Number(start) < (ends.get(stream) ?? 0)) return undefined;
    ends.set(stream, Number(end));
    return { stream, start, bytes };
  };
}
