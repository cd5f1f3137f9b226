/** The tables that Zeek, nfdump and tshark print, each with a header of its own kind. */
import { fieldsOf, type LineParser } from './line-table.ts';

export function zeekParser(): LineParser {
  let names: string[] = [];
  return (line) => {
    if (line.startsWith('#fields\t')) names = line.split('\t').slice(1);
    return line.startsWith('#') ? undefined : fieldsOf(names, line.split('\t'));
  };
}

export const NFDUMP_HEADER = /^Date (first seen|flow start) .* Src IP Addr/;
const NFDUMP_NAME = /Date \w+ \w+|(?:X-)?(?:Src|Dst) (?:IP Addr\S*|\w+)|(?:In|Out) \w+|\S+/g;
/** A date with its time, a duration with its days, a number with its multiple, or a word. */
const NFDUMP_CELL = /\d{4}-\d\d-\d\d [\d:.]+|\d+d [\d:.]+|[\d.]+ [KMGT](?!\S)|\S+/g;

/** nfdump shortens 4,600,000 to "4.6 M". */
function expandMultiple(cell: string): string {
  const power = cell.at(-2) === ' ' ? 'KMGT'.indexOf(cell.slice(-1)) + 1 : 0;
  return power > 0 ? String(Math.round(parseFloat(cell) * 1000 ** power)) : cell;
}

export function nfdumpParser(): LineParser {
  let names: string[] = [];
  return (line) => {
    if (NFDUMP_HEADER.test(line)) {
      names = line.match(NFDUMP_NAME) ?? [];
      return undefined;
    }
    if (!/^\d{4}-/.test(line)) return null;
    return fieldsOf(names, (line.replace(/ <?-> /g, ' ').match(NFDUMP_CELL) ?? []).map(expandMultiple));
  };
}

export const TSHARK_HEADER = /^\| IO Statistics +\|/;

/** `tshark -z io,stat`. Each filter repeats the columns, so the second "Bytes" is named "Bytes 2". */
export function tsharkParser(): LineParser {
  let names: string[] = [];
  return (line) => {
    const [first = '', ...cells] = line
      .split('|')
      .map((cell) => cell.trim().replace(/(?<=\d),(?=\d)/g, '.'))
      .filter((cell) => cell !== '');
    if (/^(Interval|Time|Date and time)$/.test(first)) {
      const numbered = cells.map((name, i) => {
        const earlier = cells.slice(0, i).filter((other) => other === name).length;
        return earlier > 0 ? `${name} ${earlier + 1}` : name;
      });
      names = ['start', ...numbered];
    }
    if (names.length === 0 || !/^\d/.test(first) || first.endsWith('Dur')) return undefined;
    return fieldsOf(names, [first.replace(/ *<>.*/, ''), ...cells]);
  };
}
