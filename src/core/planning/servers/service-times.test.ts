import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../base/input-error.ts';
import { moments } from '../../measure/moments.ts';
import { nameInFormula, namesIn } from './formula.ts';
import { serviceOf, serviceTimesOf } from './service-times.ts';

const column = (name, values, unit = '') => ({ name, unit, values: Float64Array.from(values) });
const LOG = {
  columns: [column('Input', [100, 200], 'tokens'), column('Output tokens', [40, 80], 'tokens')],
  details: {
    durations: { ...column('latency_ms', [0.25, 0.5]), perSecond: 1000 },
    numbers: [column('cpu_us', [1000, 3000]), column('rows', [0, 2]), column('time-taken', [1, 2])],
    unread: ['port'],
  },
};
const timesOf = (text, sample = LOG, count = 2) => serviceTimesOf(serviceOf(text, sample), count, 1);
const near = (values) => values.map((value) => expect.closeTo(value, 12));

test.each([
  [0.2, [0.2, 0.2]],
  ['200 ms', [0.2, 0.2]],
  ['3:30', [210, 210]],
  ['50ms + 0.2ms*input + "Output tokens"/40', [1.07, 2.09]],
  ["(Input + 2*'Output tokens') / 1e3 - 10ms", [0.17, 0.35]],
  ['1s * Input / "Output tokens"', [2.5, 2.5]],
  ['time-taken', [1, 2]],
  ['duration', [0.25, 0.5]],
  ['2*duration', [0.5, 1]],
  ['duration/1000', [0.25, 0.5]],
  ['latency_ms', [0.25, 0.5]],
  ['latency_ms/1000', [0.25, 0.5]],
  ['1ms*latency_ms', [0.25, 0.5]],
  ['duration - cpu_us', [0.249, 0.497]],
])('%s', (text, expected) => {
  expect([...timesOf(text)]).toEqual(near(expected));
});

test.each([
  ['0.05 +', /character 7: a number or a column is missing at the end/],
  ['2 Input', /character 3: "Input" is not a unit of time/],
  ['1ms*Output tokens', /character 12: .*missing before "tokens".*in quotes/],
  ['(1 + 2', /end of the bracket at character 1/],
  ['1)', /never opened/],
  ['0,5', /decimals with a point/],
  ['"Input', /character 1: this quotation mark is never closed/],
  ['Input^2', /character 6: "\^" has no meaning/],
  ['1/0', /character 3: this divides by zero/],
  ['1/(1 + rows)', /a sum cannot be divided by/],
  ['1e999', /too large/],
  ['1s*2s', /a time by a time/],
  ['Input/40s', /divides by a time/],
  ['1ms*Inptu', /character 5: .*named "Inptu".* The columns are "Input", "Output tokens", .*"port"/],
  ['1ms*Inpt', /Did you mean "Input"\?/],
  ['1ms*port', /not kept.*`keep`/],
  ['constructor', /no column of numbers named "constructor"/],
  ['__proto__', /no column of numbers named "__proto__"/],
  ['toString(1)', /no distribution "toString"/],
  ['lognormal(200ms)', /takes its mean and its standard deviation/],
  ['exponential(0)', /mean must be above 0/],
  ['erlang(1, 2.5)', /whole number/],
  ['uniform(2, 1)', /shortest time must come first/],
  ['1 - rows', /is -1 s for request 2, where "rows" is 2\. It cannot be negative/],
  ['1/rows', /no finite value for request 1, where "rows" is 0/],
  ['1e9*Input', /more than a year/],
  ['0', /0 for every request/],
  [Array(7).fill('(1+1)').join('*'), /more than 64 terms/],
])('%s is refused', (text, message) => {
  expect(() => timesOf(text)).toThrow(InputError);
  expect(() => timesOf(text)).toThrow(message);
});

describe('nothing is silent', () => {
  test('a missing cell takes the mean, unless most are missing', () => {
    const sample = (...values) => ({ columns: [column('work', values)] });
    expect([...timesOf('1s*work', sample(1, NaN, 3), 3)]).toEqual([1, 2, 3]);
    expect(serviceOf('1s*work', sample(1, NaN, 3)).warnings[0]).toMatch(/no value for 1 of 3 requests/);
    expect(() => serviceOf('work', sample(1, NaN, NaN))).toThrow(
      /no value for 2 of 3 requests, which is too many/,
    );
  });

  test('a unit that the file does not give is assumed aloud, until the formula gives it', () => {
    const sample = { details: { durations: { ...column('latency', [250, 500]), unitAssumed: true } } };
    for (const text of ['duration', 'latency', '2*latency', '5ms + latency'])
      expect(serviceOf(text, sample).assumed[0]).toMatch(/Assumed: seconds.*1ms\*latency/);
    for (const text of ['1ms*latency', '1s*duration', 'latency/1000'])
      expect(serviceOf(text, sample).assumed).toEqual([]);
    expect(serviceOf('Input', LOG).assumed[0]).toMatch(/in tokens, and each was taken for a second/);
  });

  test('a logged duration may include waiting, and a time that is not converted is pointed out', () => {
    expect(serviceOf('duration', LOG).notes[0]).toMatch(/may include time spent waiting/);
    expect(serviceOf('2*latency_ms', LOG).warnings[0]).toMatch(/2,000 times the time in "latency_ms"/);
    expect(serviceOf('latency_ms/1000', LOG).warnings).toEqual([]);
  });
});

test.each([
  ['exponential(3min)', 180, 180],
  ['lognormal(200ms, 100ms)', 0.2, 0.1],
  ['gamma(2, 3)', 2, 3],
  ['erlang(8s, 4)', 8, 4],
  ['uniform(1, 4)', 2.5, 3 / Math.sqrt(12)],
  ['1 + exponential(2) * (1 + 2)', 7, 6],
])('%s has its mean and its standard deviation', (text, mean, deviation) => {
  const count = 50_000;
  const draws = timesOf(text, {}, count);
  const squares = moments(draws.map((draw) => (draw - mean) ** 2));
  expect(Math.abs(moments(draws).mean - mean)).toBeLessThan((4 * deviation) / Math.sqrt(count));
  expect(Math.abs(squares.mean - deviation ** 2)).toBeLessThan(4 * Math.sqrt(squares.variance / count));
});

describe('any formula', () => {
  const SEEDED = { seed: 1, numRuns: 500 };

  test('has the value that arithmetic gives it', () => {
    const leaf = fc.oneof(
      fc.integer({ min: 1, max: 9 }).map((number) => [String(number), number]),
      fc.constant(['x', 3]),
    );
    const { tree } = fc.letrec((tie) => ({
      tree: fc.oneof(
        { maxDepth: 2 },
        leaf,
        fc
          .tuple(tie('tree'), tie('tree'), leaf)
          .map(([a, b, c]) => [`(${a[0]} - ${b[0]}/${c[0]})`, a[1] - b[1] / c[1]]),
        fc
          .tuple(tie('tree'), tie('tree'), leaf)
          .map(([a, b, c]) => [`(${c[0]}+${a[0]} * -${b[0]})`, c[1] - a[1] * b[1]]),
      ),
    }));
    fc.assert(
      fc.property(tree, ([text, value]) => {
        expect(timesOf(`1e5 + ${text}`, { columns: [column('x', [3])] }, 1)[0]).toBeCloseTo(1e5 + value, 8);
      }),
      SEEDED,
    );
  });

  test('gives sound times or an InputError', () => {
    const pieces = fc.constantFrom(
      ...'1 0 .5 e ms + - * / ( ) , " rows Input duration gamma( exponential( é ; ` :'.split(' '),
      ' ',
    );
    fc.assert(
      fc.property(
        fc.oneof(
          fc.string(),
          fc.array(pieces).map((all) => all.join('')),
        ),
        (text) => {
          let outcome;
          try {
            outcome = timesOf(text).every((time) => time >= 0 && time < Infinity);
          } catch (error) {
            outcome = error instanceof InputError;
          }
          expect(outcome).toBe(true);
        },
      ),
      { ...SEEDED, numRuns: 3000 },
    );
  });

  test('can name any column', () => {
    fc.assert(
      fc.property(fc.string({ minLength: 1 }), (name) => {
        const text = `2s*${nameInFormula(name)}`;
        expect(timesOf(text, { columns: [column(name, [3], 'tokens')] }, 1)[0]).toBe(6);
        expect(namesIn(text)).toContain(name);
      }),
      SEEDED,
    );
  });
});
