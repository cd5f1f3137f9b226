/** Numbers as people and spreadsheets write them, and which mark is the decimal one. */
import { quote } from '../../base/format.ts';
import { doubt } from '../doubts.ts';
import type { DecimalMark, Doubt } from '../reading.ts';
import { parseDecimal, type Parsed } from './decimal.ts';

const MISSING =
  /^(|-|--|–|—|\?|\.|na|n\/a|n\.a\.|#n\/a|#nv|<na>|[+-]?nan|nat|null|none|nil|\\n|undefined|no ?data|no value|missing|\(null\)|<nil>|<null>|\(blank\))$/i;

export function isMissing(cell: string): boolean {
  return MISSING.test(cell.trim());
}

export function isInfinite(cell: string): boolean {
  return /^[+-]?(inf|infinity|∞)$/i.test(cell.trim());
}

/** Thousands come in threes; the Indian lakh and crore come in twos before the last three. */
function pattern(mark: string, other: string): RegExp {
  const grouped = `[1-9]\\d{0,2}(?:([${other}'’_ \\u00a0\\u202f\\u2009])\\d{3}(?:\\1\\d{3})*|(?:,\\d\\d)+,\\d{3})`;
  return new RegExp(
    `^[+-]?(?:(?:\\d+|${grouped})(?:${mark})?|[${other === ',' ? '.' : ','}]\\d+)(?:e[+-]?\\d+)?$`,
    'i',
  );
}

const PATTERNS = { '.': pattern('\\.\\d*', ','), ',': pattern(',\\d+', '.') };

/**
 * Drops what may surround a number: a trailing comment, the marks that keep it text in a spreadsheet, the colon
 * after an epoch time ("1710406800:"), and the end of an interval ("0.1 <> 0.2").
 */
function bare(cell: string): string {
  // Each step below needs one of these characters, and most cells have none.
  if (!/[\s:='＋-９−]/.test(cell)) return cell;
  return cell
    .replace(/\s(#|\/\/|% ).*$/, '')
    .trim()
    .replace(/(?<=^\d{9,}):$|\s+<>\s+\S+$/, '')
    .replace(/^="(.*)"$|^'(.*)$/, '$1$2')
    .replace(/[＋-９]/g, (wide) => wide.normalize('NFKC'))
    .replace('−', '-');
}

export function isNumber(cell: string, mark?: DecimalMark): boolean {
  // No spelling opens with a letter, so a word is spared the patterns.
  if (/^[a-z]/i.test(cell)) return false;
  const text = bare(cell);
  return mark ? PATTERNS[mark].test(text) : PATTERNS['.'].test(text) || PATTERNS[','].test(text);
}

const encoder = new TextEncoder();
/** So few digits are exact in a double. */
const SHORT_WHOLE = /^\d{1,15}$/;

/** Parses any spelling that `isNumber` accepts. */
export function parseCell(cell: string, mark: DecimalMark, out: Parsed): boolean {
  if (SHORT_WHOLE.test(cell)) {
    out.value = Number(cell);
    out.rest = 0;
    return true;
  }
  const text = bare(cell);
  if (!PATTERNS[mark].test(text)) return false;
  const bytes = encoder.encode(text.replace(mark === '.' ? /[^\d.e+-]/gi : /[^\d,e+-]/gi, ''));
  return parseDecimal(bytes, 0, bytes.length, mark.charCodeAt(0), out);
}

/** The mark that more cells need; null when none needs either. */
export function evidentMark(cells: string[]): DecimalMark | null {
  let lead = 0;
  let evident = false;
  for (const cell of cells) {
    if (!/[.,]/.test(cell)) continue;
    const vote = Number(isNumber(cell, '.')) - Number(isNumber(cell, ','));
    lead += vote;
    evident ||= vote !== 0;
  }
  if (!evident) return null;
  return lead >= 0 ? '.' : ',';
}

export interface MarkChoice {
  mark: DecimalMark;
  /** A cell that the other mark would read a thousand times larger or smaller. */
  doubtful?: string;
  /** Nothing in the file speaks clearly for either mark. */
  unsettled?: boolean;
}

/** Says how a doubtful cell was read. `where` names its column. */
export function doubtNote(doubtful: string, mark: DecimalMark, where: string): string {
  const reading = doubtful.includes(mark) ? 'a decimal mark' : 'a thousands separator';
  return `In ${where}, ${quote(doubtful)} was read as having ${reading}. If that is wrong, choose the decimal mark with \`decimalMark\`.`;
}

/** Asks for the decimal mark of a column that leaves it open. */
export function markDoubts({ mark, doubtful, unsettled }: MarkChoice, where: string): Doubt[] {
  if (!unsettled || doubtful === undefined) return [];
  const reading = (decimalMark: DecimalMark) => ({
    label: doubtful.includes(decimalMark)
      ? `${doubtful.replace(',', '.')}, with decimals`
      : `${doubtful.replace(/[.,]/, '')}, with a thousands separator`,
    options: { decimalMark },
  });
  return [
    doubt(
      `In ${where}, which number is ${quote(doubtful)}?`,
      reading(mark),
      reading(mark === '.' ? ',' : '.'),
    ),
  ];
}

/** The decimal mark of a column: from its own cells, else from the other columns, else the likelier one. */
export function chooseMark(cells: string[], elsewhere: DecimalMark | null, separator: string): MarkChoice {
  const evident = evidentMark(cells);
  if (evident) return { mark: evident };
  const marked = cells.filter((cell) => /[.,]/.test(cell) && isNumber(cell));
  if (marked.length === 0) return { mark: elsewhere ?? '.' };

  // Fixed decimals mark every number, and trimmed decimals vary in length and never end in 0.
  const short = cells.filter((cell) => /^[+-]?[1-9]\d{0,2}$/.test(cell));
  // Beside 991, 1.289 is likelier to be 1289 than a value several hundred times smaller.
  const nearThousand =
    short.some((cell) => Math.abs(Number(cell)) >= 100) &&
    marked.every((cell) => /^[+-]?\d\d?[.,]/.test(cell));
  const mixed = short.length > 0;
  const thousands =
    nearThousand || (mixed && (marked.length >= 30 || marked.some((cell) => cell.endsWith('0'))));
  const [doubtful] = marked;
  if (doubtful.includes(',')) {
    // Whoever separates cells with commas writes decimal points.
    const unsettled = elsewhere === null && separator !== ',';
    return { mark: elsewhere ?? (separator === ';' && !thousands ? ',' : '.'), doubtful, unsettled };
  }
  const mark = elsewhere ?? (thousands ? ',' : '.');
  const unsettled = elsewhere === null && (mixed || separator === ';');
  return mark === ',' || separator === ';' || unsettled ? { mark, doubtful, unsettled } : { mark };
}
