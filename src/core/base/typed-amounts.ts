/** Amounts as people type them. Each reader gives NaN for any other text. */
import { formatDuration } from './format.ts';

const SECONDS = new Map<string, number>(
  (
    [
      [1e-9, 'ns'],
      [1e-6, 'us µs μs'],
      [1e-3, 'ms'],
      [1, 's sec second seconds'],
      [60, 'm min minute minutes'],
      [3600, 'h hr hour hours'],
      [86_400, 'd day days'],
    ] as const
  ).flatMap(([seconds, names]) => names.split(' ').map((name) => [name, seconds])),
);

/** Number() alone would also take "", "0x10" and "Infinity". */
export function parseNumber(text: string): number {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
}

/** "10 ms", "5min" or "3:30" (minutes and seconds), in seconds, which is also the unit of a bare number. */
export function parseDuration(text: string): number {
  const clock = /^(?:(\d+):)?(\d+):([0-5]\d)$/.exec(text.trim());
  if (clock) return 3600 * Number(clock[1] ?? 0) + 60 * Number(clock[2]) + Number(clock[3]);
  const [, amount = '', unit = ''] = /^(.*[\d.])\s*(\p{L}*)$/u.exec(text.trim()) ?? [];
  return Number((parseNumber(amount) * (SECONDS.get(unit.toLowerCase() || 's') ?? NaN)).toPrecision(12));
}

/** For a field: in the unit that suits it, unless seconds are shorter, as 200 s is. */
export function editableDuration(seconds: number): string {
  const [suited, plain] = [formatDuration(seconds, 7).replaceAll(',', ''), `${seconds} s`];
  return parseDuration(suited) !== seconds && plain.length < suited.length ? plain : suited;
}

/** "200/h", "200 an hour" or "100 in 30 min", per second. */
export function parseRate(text: string): number {
  const [, amount = '', time = ''] = /^(\S+?)(?:\s*\/\s*|\s+(?:an?|per|in)\s+)(.+)$/i.exec(text.trim()) ?? [];
  return parseNumber(amount) / parseDuration(/^\p{L}/u.test(time) ? `1 ${time}` : time);
}

/** "2%" or "0.02". */
export function parseShare(text: string): number {
  return text.trim().endsWith('%')
    ? Number((parseNumber(text.trim().slice(0, -1)) / 100).toPrecision(15))
    : parseNumber(text);
}

const PREFIXES: Partial<Record<string, number>> = { '': 1e-6, k: 1e-3, K: 1e-3, M: 1, G: 1e3, T: 1e6 };

/** "64 kB" or "5 Mbit", in Mbit, which is also the unit of a bare number. */
export function parseData(text: string): number {
  const [, amount, prefix, unit] = /^(.*?)\s*([kKMGT]?)(bits?|b|bytes?|B)$/.exec(text.trim()) ?? [];
  if (!unit) return parseNumber(text);
  return Number(
    (parseNumber(amount) * (PREFIXES[prefix] ?? NaN) * (/^(by|B)/.test(unit) ? 8 : 1)).toPrecision(12),
  );
}
