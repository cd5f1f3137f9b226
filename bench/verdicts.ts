import { LENGTHS, OUTCOMES, PROCESSES, verdictRates } from '../test/verdict-cases.ts';

/** Prints how often each verdict is given for each process, as the table in docs/measures.md. */
export function printVerdictTable(paths = 100) {
  const seeds = Array.from({ length: paths }, (_, seed) => seed);
  console.log(`| Process | Values | ${OUTCOMES.join(' | ')} |\n${'| --- '.repeat(OUTCOMES.length + 2)}|`);
  for (const process of Object.keys(PROCESSES)) {
    for (const length of LENGTHS) {
      const cells = verdictRates(process, length, seeds).map((rate) => Math.round(100 * rate));
      console.log(`| ${[process, length, ...cells].join(' | ')} |`);
    }
  }
}
