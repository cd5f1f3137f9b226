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
  const [name, size] =
    DURATION_UNITS.find(([, unit, least]) => Math.abs(seconds) >= unit * least * (1 - 1e-9)) ??
    DURATION_UNITS[3];
  return `${formatNumber(seconds / size, digits)} ${name}`;
}

export function formatPercent(fraction: number, digits = 2): string {
  return `${formatNumber(100 * fraction, digits)}%`;
}

/** A probability, with an exponent once it is small. */
export function formatChance(chance: number, digits = 3): string {
  return chance > 0 && chance < 1e-3
    ? chance.toExponential(Math.min(digits, 2) - 1).replace('.0e', 'e')
    : formatNumber(chance, digits);
}

/** "1 row", "12,000 rows". */
export function countOf(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`;
}

/** A user's text in quotes, shortened and with control characters replaced, for use inside a message. */
export function quote(text: string): string {
  const plain = text.replace(/\p{Cc}/gu, '\uFFFD');
  return `"${plain.length > 60 ? `${plain.slice(0, 59)}…` : plain}"`;
}

export function shellWord(text: string): string {
  const path = text.startsWith('-') ? `./${text}` : text;
  return /^[\w./+-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
}
