/** What a column's values are measured in, from its header or from the suffix of its cells. */
import { parseDuration } from '../base/typed-amounts.ts';
import { words } from './column-names.ts';
import type { TableColumn } from './table.ts';

export interface ValueUnit {
  /** The base unit, such as "bytes"; empty when it is not known. */
  name: string;
  /** A cell times this is in the base unit: 1000 for kB. */
  factor: number;
  /** For a rate, the seconds that it is per. */
  per?: number;
}

export const plainUnit = (name: string): ValueUnit => ({ name, factor: 1 });

const THINGS: [RegExp, string][] = [
  [/\b(bytes?|octets)\b|^frame (cap )?len$/, 'bytes'],
  [/\b(bits?|bitrate)\b/, 'bits'],
  [/\btokens?\b/, 'tokens'],
  [/\b(packets|pkts|pps|packet (count|rate)|([rt]x)?pck)\b/, 'packets'],
  [/\b(requests|reqs?|rps|rpm|reqps|request (count|rate))\b/, 'requests'],
  [/\b(calls|cph|call (count|volume|rate)|offered)\b/, 'calls'],
  [/\b(queries|qps)\b/, 'queries'],
  [/\b(messages|msgs?)\b/, 'messages'],
  [/\b(operations|ops|iops)\b/, 'operations'],
];

/** As a word: "megabytes", "MBytes", "kbit". */
const DATA_WORD = /\b(?:([kmgt])(?:ilo|ega|iga|era|(i)|(?:ibi|ebi)())? ?)(byte|bit|octet)s?\b/;
/** As a symbol, where the case tells bytes from bits: "kB", "MiB/s", "Mbps", and sar's "rxkB/s". */
const DATA_SYMBOL =
  /(?<![A-Za-z])(?:[rt]x|[rw])?(?:([kKmMgGT])(i)?([Bb])(ps|PS)?|([Bb])(?:(ps|PS)|(?=\/)))(?![A-Za-z])/;

function dataUnit(text: string, spaced: string, per: number | undefined): ValueUnit | null {
  const size = (prefix = '', binary = false) =>
    (binary ? 1024 : 1000) ** (prefix ? 'kmgt'.indexOf(prefix.toLowerCase()) + 1 : 0);
  const word = DATA_WORD.exec(spaced);
  if (word)
    return {
      name: word[4] === 'bit' ? 'bits' : 'bytes',
      factor: size(word[1], (word[2] ?? word[3]) !== undefined),
      per,
    };
  const symbol = DATA_SYMBOL.exec(text.replace(/(?<=[a-z]{3})(?=[KMGT]i?[Bb])/, ' '));
  if (!symbol) return null;
  const [, prefix, binary, letter = symbol[5], perSecond = symbol[6]] = symbol;
  const rate = perSecond ? 1 : per;
  // A header in one case throughout tells nothing by it: "size_kb" is in bytes, and "mbps" and "MBPS" in bits.
  const bits = perSecond === 'PS' || (letter === 'b' && (rate !== undefined || /[KMGT]/.test(prefix)));
  return { name: bits ? 'bits' : 'bytes', factor: size(prefix, binary !== undefined), per: rate };
}

/** The seconds that a rate is per. Prometheus' rate() is per second, and increase(x[5m]) per its five minutes. */
function perOf(text: string, spaced: string): number | undefined {
  if (/\bi?rate\(/.test(text) || /\b([rqtpec]ps|iops|reqps|bitrate|persec|per ?second)\b/.test(spaced))
    return 1;
  const [, count = '1', unit] =
    /\bincrease\(.*\[(\d+)([smhd])\]/.exec(text) ?? /\bper (\d+)? ?([a-z]+)\b/.exec(spaced) ?? [];
  const short = /\b(rpm|tpm|qpm)\b/.test(spaced) ? 60 : /\bcph\b/.test(spaced) ? 3600 : undefined;
  return parseDuration(`${count} ${unit?.replace(/^(sec|min|hr)s$/, '$1')}`) || short;
}

/**
 * The unit that a header, or the text after a cell's number, gives.
 *
 * @example unitIn('Traffic (Mbit/s)') // { name: 'bits', factor: 1e6, per: 1 }
 */
export function unitIn(text: string): ValueUnit {
  const spaced = words(text.replace(/(?<=[KMGT])i(?=B)/, 'I'));
  const per = perOf(text, spaced);
  const factor = /\bthousands\b/.test(spaced) ? 1e3 : /\bmillions\b/.test(spaced) ? 1e6 : 1;
  // In "bytes per request" the thing measured comes first.
  const thing = THINGS.find(([pattern]) => pattern.test(spaced.split(' per ')[0]))?.[1];
  return dataUnit(text, spaced, per) ?? { name: thing ?? '', factor, per };
}

/** The unit that the format or the cells give, completed from the header. */
export function unitOfColumn({ unit, name, named }: TableColumn): ValueUnit {
  const header = named ? unitIn(name) : plainUnit('');
  return unit?.name ? unit : { ...header, per: unit?.per ?? header.per };
}
