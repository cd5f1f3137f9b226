/** Amounts as people type them. Each reader gives NaN for any other text. */
import { formatDuration } from './format.ts';

const SECONDS = new Map<string, number>(
  (
    [
      [1e-9, 'ns'],
      [1e-6, 'us µs μs'],
      [1e-3, 'ms'],
      [1, 's sec second seconds'],
      [60, 'min minute minutes'],
      [3600, 'h hr hour hours'],
      [86_400, 'd day days'],
    ] as const
  ).flatMap(([seconds, names]) => names.split(' ').map((name) => [name, seconds])),
);

/** Number() alone would also take "", "0x10" and "Infinity". */
export function parseNumber(text: string): number {
  return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text.trim()) ? Number(text) : NaN;
}

/** "10 ms" or "5min", in seconds, which is also the unit of a bare number. */
export function parseDuration(text: string): number {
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
