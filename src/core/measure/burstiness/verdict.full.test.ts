import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fgn } from '../../../../test/fgn.ts';
import { VALUES } from '../../../../test/odd-data.ts';
import { range } from '../../../../test/statistics.ts';
import { LENGTHS, OUTCOMES, PROCESSES, verdictRates } from '../../../../test/verdict-cases.ts';
import { hurstEstimates, hurstWarnings } from '../hurst/estimators.ts';
import { measured } from './traffic-forms.ts';

/** The paths behind each row of the documented table, and the fresh ones that check it. */
const DOCUMENTED_PATHS = 100;
const SEEDS = range(20).map((seed) => 10_000 + seed);

const rows = readFileSync('docs/measures.md', 'utf8')
  .split('\n')
  .map((line) => line.split('|').map((cell) => cell.trim()));

test.each(Object.keys(PROCESSES))('the documented rates hold on fresh paths: %s', (process) => {
  for (const length of LENGTHS) {
    const documented = rows.find((row) => row[1] === process && row[2] === String(length)).slice(3);
    verdictRates(process, length, SEEDS).forEach((rate, i) => {
      // The arcsine of a share's root has the standard error 1 / (2 √paths), whatever the share.
      const error = Math.sqrt(1 / SEEDS.length + 1 / DOCUMENTED_PATHS) / 2;
      const apart = Math.asin(Math.sqrt(rate)) - Math.asin(Math.sqrt(documented[i] / 100));
      expect(Math.abs(apart), `${OUTCOMES[i]} at ${length} values is ${rate}`).toBeLessThan(4.5 * error);
    });
  }
});

test.each([0.8, 0.9, 0.95])('exact fGn at H = %d is not said to have no one H', (h) => {
  const warnings = range(40).flatMap((seed) =>
    hurstWarnings(hurstEstimates(measured(fgn(h, 8192, seed), VALUES)), 8192),
  );
  expect(warnings.filter((warning) => warning.includes('no one H'))).toEqual([]);
});
