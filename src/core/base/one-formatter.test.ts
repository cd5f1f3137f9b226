import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

/** The formatter itself, and what writes numbers for programs: exported files, example files and ISO 8601. */
const EXEMPT =
  /^(core\/base\/format\.ts|core\/write\/|core\/trace\/clock\.ts|core\/read\/capture\/|api\/example-traces\.ts|ui\/chart\/sparkline\.tsx)|\.test\.ts$/;
const BY_HAND = /\.(toFixed|toPrecision|toExponential|toLocale\w*String)\(|Intl\.NumberFormat/;
/** What lies between two brackets, with others nested inside to this depth. */
const bracketed = (depth) => String.raw`\((?:[^()]${depth > 0 ? `|${bracketed(depth - 1)}` : ''})*\)`;
/** Rounding gives a number again, which is not yet text. */
const ROUNDING = new RegExp(String.raw`\bNumber${bracketed(6)}`, 'g');

const writesByHand = (source) =>
  source
    .replace(ROUNDING, '')
    .split('\n')
    .filter((line) => BY_HAND.test(line));

test('text that is made by hand is told from rounding', () => {
  expect(writesByHand('`${h.toFixed(2)}`')).toHaveLength(1);
  expect(writesByHand('Number((100 * h).toFixed(2))')).toEqual([]);
});

test('only core/base/format.ts turns a number into text for people', () => {
  const found = readdirSync('src', { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => /\.tsx?$/.test(path) && !EXEMPT.test(path))
    .flatMap((path) =>
      writesByHand(readFileSync(`src/${path}`, 'utf8')).map((line) => `${path}: ${line.trim()}`),
    );
  expect(found).toEqual([]);
});
