/** Numbers and names as messages and labels show them, the same in every locale. */

// `toLocaleString` with options builds a formatter for every call, which shows in a drag.
const GROUPED = new Intl.NumberFormat('en-US', { maximumFractionDigits: 20 });

/** A number to a few significant digits, with thousands separators; whole parts are never rounded away. */
export function formatNumber(value: number, digits = 3): string {
  if (!Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e12)) {
    return Number(value.toPrecision(digits)).toExponential().replace('e+', 'e');
  }
  return GROUPED.format(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/**
 * With this many decimals, for figures that are compared down a column. What rounds to zero has no sign.
 *
 * @example formatFixed(0.8, 2) // "0.80"
 */
export function formatFixed(value: number, decimals: number): string {
  if (!Number.isFinite(value) || Math.abs(value) >= 1e12) return formatNumber(value);
  const [whole, fraction] = Math.abs(value).toFixed(decimals).split('.');
  const size = GROUPED.format(Number(whole)) + (fraction ? `.${fraction}` : '');
  return value < 0 && /[1-9]/.test(size) ? `-${size}` : size;
}

/** The number in front and the power of ten: 0.025 is [2.5, -2]. */
export const leadAndPower = (value: number, digits: number) =>
  value
    .toExponential(digits - 1)
    .split('e')
    .map(Number);

/** Where room is short, as on an axis: 20k, 1.5M. Never for a time, which has units of its own. */
export function formatCompact(value: number): string {
  const group = Math.floor(leadAndPower(value, 6)[1] / 3);
  const suffix = ['k', 'M', 'G', 'T'][group - 1];
  return suffix ? formatNumber(value / 1000 ** group, 6) + suffix : formatNumber(value, 6);
}

/** For a scale with room for about five characters: 2,000, but 20k and 1.5M. */
export function formatShort(value: number): string {
  const power = Math.abs(value) < 1e4 ? 0 : Math.min(4, Math.floor(Math.log10(Math.abs(value)) / 3));
  return formatNumber(value / 1000 ** power) + ['', 'k', 'M', 'G', 'T'][power];
}

/** Each with its seconds, and the least number of it that is written in it: 36 h, but 2 d. */
export const DURATION_UNITS = [
  ['d', 86_400, 2],
  ['h', 3600, 1],
  ['min', 60, 1],
  ['s', 1, 1],
  ['ms', 1e-3, 1],
  ['µs', 1e-6, 1],
  ['ns', 1e-9, 0],
] as const;

/** A length of time in the unit that suits it, such as "10 ms" or "5 min". */
export function formatDuration(seconds: number, digits = 3): string {
  if (seconds === 0) return '0 s';
  if (!Number.isFinite(seconds)) return '–';
  const [name, size] =
    DURATION_UNITS.find(([, unit, least]) => Math.abs(seconds) >= unit * least * (1 - 1e-9)) ??
    DURATION_UNITS[3];
  return `${formatNumber(seconds / size, digits)} ${name}`;
}

/** Below this a percentage would need an exponent, and "1e-5%" is easily taken for 1e-5. */
const LEAST_PERCENTAGE = 1e-6;
/** No measurement and no target tells a share below this from none. */
const LEAST_SHARE = 1e-15;

/** @example [0.25, 3e-8, 1e-199].map((share) => formatPercent(share)) // "25%", "3e-8", "almost 0%" */
export function formatPercent(fraction: number, digits = 2): string {
  if (!Number.isFinite(fraction)) return '–';
  const size = Math.abs(fraction);
  if (size === 0 || size >= LEAST_PERCENTAGE)
    return `${formatNumber(Number((100 * fraction).toPrecision(15)), digits)}%`;
  return size < LEAST_SHARE ? 'almost 0%' : formatNumber(fraction, digits);
}

/** A probability, with an exponent once it is small. */
export function formatChance(chance: number, digits = 3): string {
  return chance > 0 && chance < 1e-3
    ? chance.toExponential(Math.min(digits, 2) - 1).replace('.0e', 'e')
    : formatNumber(chance, digits);
}

const LIST = new Intl.ListFormat('en-GB');

/** "a, b and c". */
export const formatList = (items: string[]) => LIST.format(items);

/** "1 row", "12,000 rows". */
export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** A unit's name for one of it. Abbreviations, such as "ms" and "kbps", stay as they are. */
export function singular(name: string): string {
  if (!/^[a-z]{3,}s$/.test(name) || /(ss|bps|ops|us|series)$/.test(name)) return name;
  return name.replace(/(?<=[^aeiou])ies$/, 'y').replace(/(?<=ch|sh|x|ss)es$|s$/, '');
}

/** A number with the unit or noun after it, or a date with its time. */
const UNBROKEN =
  /(\d{1,2} [A-Z][a-z]{2}(?: \d{4})?, \d\d:\d\d(?::\d\d)?|(?<![\p{L}\d])\d(?:[\d,.]*\d)?(?:e-?\d+)? (?:per (?:[\d.]+ )?)?[\p{L}/]{1,20})/u;

/** Splits a sentence so that every second piece is one that a line must not end inside. */
export const splitAtAmounts = (sentence: string) => sentence.split(UNBROKEN);

/** A user's text in quotes, shortened and with control characters replaced, for use inside a message. */
export function quote(text: string): string {
  const plain = text.replace(/\p{Cc}/gu, '\uFFFD');
  return `"${plain.length > 60 ? `${plain.slice(0, 59)}…` : plain}"`;
}

export function shellWord(text: string): string {
  const path = text.startsWith('-') ? `./${text}` : text;
  return /^[\w./+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
