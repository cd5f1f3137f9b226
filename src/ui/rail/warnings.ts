/** Which notes on a reading tell of data left out, filled in or not to be trusted, as against plain guesses. */

/** Among joined files, a note that holds for only some of them starts with their names. */
const FILE_NAMES = /^".*?": /;

const WARNINGS = [
  /^Skipped (?![\d,]+ (comment line|blank line|ruled line|repeated header|title row))/,
  /^(Warning|Filled|Added up|Averaged|Left out|Took .* for unknown|Joined .* moved in time)/,
  /^(Found .* blank or missing|Only the first .* were (read|searched))/,
  /^(The clock is too coarse|The counter fell|Prometheus warned)/,
  /(were not read|was passed over)\.$/,
  // A guess that says how to correct it is one that may be wrong.
  /If (that is wrong|they do not)/,
];

export const warns = (note: string) => WARNINGS.some((pattern) => pattern.test(note.replace(FILE_NAMES, '')));
