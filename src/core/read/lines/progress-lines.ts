/** The running report of a benchmark, such as "progress: 5.0 s, 665.0 tps, lat 12.0 ms", between a banner and a summary. */
import { isRising } from '../column-shapes.ts';
import type { Format } from '../table.ts';
import { isText } from '../text/encoding.ts';
import { firstLines, openLines, type Fields } from './line-table.ts';

/** The seconds since the start, after a label or in brackets. */
const ELAPSED = /^(?:\[ *|\p{L}[\p{L} ]{0,30}[:=] *)(\d+(?:\.\d+)?) ?s(?:ecs?)?\b/u;
/** A number with the word before it and the word after it, unless that one labels the next number. */
const FIGURE =
  /(?:(\p{L}[\p{L}/_]*)(?: \([^)]*\))?[:=]? *)?(?<![\w./])(\d+(?:\.\d+)?)(?: ?([\p{L}%][\p{L}/]*)(?![\p{L}/]|(?: \([^)]*\))?[:=]))?/gu;
const DURATION = /^[mnuµ]?s$/;
/** In characters. */
const LONGEST_REPORT = 500;
const FEWEST_REPORTS = 3;

function parseReport(written: string): Fields | null {
  const line = written.replace(/\s/g, ' ');
  const elapsed = line.length > LONGEST_REPORT ? null : ELAPSED.exec(line);
  if (!elapsed) return null;
  const fields: Fields = { time: elapsed[1] };
  for (const figure of line.slice(elapsed[0].length).matchAll(FIGURE)) {
    const [before = '', after = ''] = [figure.at(1), figure.at(3)];
    if (before !== '' && DURATION.test(after)) fields[before] ??= `${figure[2]} ${after}`;
    else if (before + after !== '') fields[`${before} ${after}`.trim()] ??= figure[2];
  }
  return Object.keys(fields).length > 1 ? fields : null;
}

export const progressFormat: Format = {
  recognise(signature) {
    const lines = firstLines(signature);
    const times = lines.flatMap((line) => parseReport(line)?.time ?? []).map(Number);
    const isMostly = times.length >= Math.max(FEWEST_REPORTS, lines.length / 4);
    return isText(signature) && isMostly && isRising(times) && new Set(times).size === times.length;
  },
  open: (input, options) =>
    openLines(input, options, {
      format: 'log',
      label: 'Progress report',
      parser: () => parseReport,
      describe([time]) {
        time.timeUnit = 's';
        return { time: 0 };
      },
    }),
};
