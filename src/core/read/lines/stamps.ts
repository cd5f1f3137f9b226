/** Finds the timestamp in a line of a log. The patterns only mark its extent; `parseMoment` reads it. */
import { isDate } from '../../base/dates.ts';

const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}';
const ZONE = 'Z\\b| ?[+-]\\d\\d:?\\d\\d\\b|[+-]\\d\\d\\b| (?:UTC|GMT|[CEW]ES?T|[ECMP][SD]T|[BIJK]ST)\\b';
const CLOCK = `\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d+|,\\d{3}(?:\\d{3})?\\b)?)?(?: ?[AP]M\\b)?(?:${ZONE})?`;
const BEFORE_CLOCK = '(?:[T_:]|,? +| [-@] |,? at )';
const EPOCH = '1\\d{9}(?:\\d{3}){0,3}(?:\\.\\d+)?(?!\\d)';

/** The spellings of a stamp, the fullest first. */
const SPELLINGS = [
  `\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?${BEFORE_CLOCK}${CLOCK}`,
  `\\d\\d?[-/. ](?:\\d\\d?|${MONTH})[-/. ](?:\\d{4}|\\d\\d)${BEFORE_CLOCK}${CLOCK}`,
  `${MONTH} +\\d\\d?,? \\d{4}${BEFORE_CLOCK}${CLOCK}`,
  `${MONTH} +\\d\\d? ${CLOCK}(?: (?:19|20)\\d\\d\\b)?`,
  `\\d\\d? ${MONTH} ${CLOCK}`,
  `(?:19|20)\\d{6}(?:T\\d{6}(?:\\.\\d+)?Z?|[T ]${CLOCK})`,
  `(?:[IWEF]\\d{4}|\\d\\d[-/]\\d\\d) ${CLOCK}`,
  `(?=\\d\\d?:\\d\\d:\\d\\d)${CLOCK}`,
  EPOCH,
  // The kernel's seconds since it started.
  '(?<=^\\[ {0,9})\\d+\\.\\d{6}(?=\\])',
].map((spelling) => new RegExp(`(?<![\\d.]|\\d[:/-])${spelling}`));

/** In characters. A stamp further into a line is part of its message. */
const REACH = 300;

export interface Stamp {
  text: string;
  before: string;
  after: string;
}

export type StampFinder = (line: string) => Stamp | null;

/** Whether a stamp counts time from some origin, and is no date. */
export const isCount = (text: string) => /^\d+(\.\d+)?$/.test(text);

/** Nothing but a bracket, a priority such as "<34>1", or a day of the week comes before it. */
const leads = ({ before }: Stamp) => /^\W*(\d{1,3}>(1 )?|[A-Z][a-z]{2},? )?$/.test(before);

function finderOf(spelling: RegExp): StampFinder {
  return (line) => {
    const found = spelling.exec(line.slice(0, REACH));
    return (
      found && {
        text: found[0],
        before: line.slice(0, found.index),
        after: line.slice(found.index + found[0].length),
      }
    );
  };
}

/** How the first lines of a file are stamped, or null. A time in a message or a stack trace is then not taken for a stamp. */
export function stampFinder(lines: string[]): StampFinder | null {
  const trials = SPELLINGS.map(finderOf).map((find) => {
    const stamps = lines.map(find).filter((stamp) => stamp !== null);
    return { find, stamps: stamps.filter(({ text }) => isCount(text) || isDate(text)) };
  });
  // The time of day alone fits every line that a fuller spelling fits, and perhaps a few more.
  const most = Math.max(...trials.map(({ stamps }) => stamps.length));
  const best = trials.find(({ stamps }) => stamps.length > most / 2);
  if (!best) return null;
  const leading = best.stamps.filter(leads);
  const mustLead = leading.length > best.stamps.length / 2;
  const isIndented = ({ before }: Stamp) => /^\s/.test(before);
  const mayIndent = best.stamps.filter(isIndented).length > best.stamps.length / 2;
  return (line) => {
    const stamp = best.find(line);
    return stamp && (!mustLead || leads(stamp)) && (mayIndent || !isIndented(stamp)) ? stamp : null;
  };
}
