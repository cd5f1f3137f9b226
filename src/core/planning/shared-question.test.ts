import { describe, expect, test } from 'vitest';
import { meanService, staffingStart } from '../../api/calc.ts';
import { answer } from '../calculators/answer.ts';
import { questionsFor, sheetAfter } from '../calculators/guide.ts';
import { withValue } from '../calculators/inputs.ts';
import { questionSchema, SHEET_IDS } from '../calculators/question.ts';
import { CALCULATORS } from '../calculators/registry.ts';
import { labelOf, parseTimeOfDay, timedRows } from '../calculators/roster-times.ts';
import {
  carriedOver,
  offersOf,
  originsOf,
  plainMean,
  targetChange,
  untouched,
  withOffers,
} from './shared-question.ts';
import { resolveTarget } from './workspace-target.ts';

const CALLS = {
  quantity: { of: 'count', unit: '', noun: 'calls', slot: 1800 },
  mean: 100,
  count: 480,
  arrivalRate: 100 / 1800,
};
const BYTES = {
  quantity: { of: 'work', unit: 'bytes', slot: 0.04 },
  mean: 9000,
  count: 5000,
  arrivalRate: null,
};

const asked = (traffic, given = {}) => ({ traffic, target: resolveTarget(traffic, given) });
function offered(traffic, given) {
  const { target } = asked(traffic, given);
  return offersOf(traffic, target, {
    value: plainMean(target.service),
    from: given?.service ? 'target' : 'assumed',
  });
}

describe('the questions that choose a formula', () => {
  test.each(SHEET_IDS)('reach %s from every other sheet, by the answers that it shows', (goal) => {
    for (const start of SHEET_IDS) {
      let id = start;
      for (const { key, value } of questionsFor(goal)) {
        const { options } = questionsFor(id).find((question) => question.key === key);
        expect(options.map((option) => option.value)).toContain(value);
        id = sheetAfter(id, key, value);
      }
      expect(id).toBe(goal);
    }
  });

  test('keep the way that calls come, where a formula allows', () => {
    expect(sheetAfter('hayward', 'whenBusy', 'wait')).toBe('gi-m-k');
    expect(sheetAfter('engset-delay', 'whenBusy', 'lost')).toBe('engset-loss');
    expect(sheetAfter('gi-m-k', 'whenBusy', 'giveUp')).toBe('erlang-a');
  });

  test('carry typed numbers over, also past a formula with no use for them', () => {
    const typed = withValue(withValue(untouched('erlang-c'), 'rate', 0.5), 'goal', 0.95);
    const questions = { 'erlang-c': typed };
    const patient = carriedOver('erlang-c', 'erlang-a', questions);
    expect(patient).toMatchObject({ values: { rate: 0.5 }, target: 'serviceLevel', goal: 0.95 });
    expect(patient.borrowed).toEqual(['holding', 'servers', 'patience', 'within']);
    expect(carriedOver('erlang-c', 'staffing', questions).values.serviceLevel).toBe(0.95);
    expect(carriedOver('engset-loss', 'erlang-b', questions).values.rate).toBe(0.5);
    expect(carriedOver('erlang-c', 'admission', questions)).toEqual(untouched('admission'));
    for (const to of SHEET_IDS)
      expect(questionSchema.safeParse(carriedOver('erlang-c', to, questions)).success).toBe(true);
  });
});

describe('the shared target', () => {
  test('gives an untouched question its waits, and the traffic its rate', () => {
    const offers = offered(CALLS, { percentile: 90 });
    const question = withOffers('erlang-c', untouched('erlang-c'), offers);
    expect(originsOf('erlang-c', question, offers)).toEqual({
      rate: 'traffic',
      holding: 'assumed',
      within: 'assumed',
      goal: 'target',
    });
    // Erlang C's tables: at 10 erlangs, 14 agents answer 88.8% within 20 s, and 15 answer 94.1%.
    expect(answer(CALCULATORS['erlang-c'], question).values.servers).toBe(15);
  });

  test('leaves a stored question its own values, and marks those that differ', () => {
    const stored = { values: { rate: 100 / 1800, holding: 240, within: 20 }, unknown: 'servers' };
    const offers = offered(CALLS, { percentile: 90 });
    expect(withOffers('erlang-c', stored, offers)).toEqual(stored);
    expect(originsOf('erlang-c', stored, offers)).toEqual({
      rate: 'own',
      holding: 'differs',
      within: 'own',
      goal: 'differs',
    });
  });

  test.each([
    [CALLS, 'holding', 240, { service: 'exponential(4min)' }],
    [{ ...CALLS, quantity: { ...CALLS.quantity, noun: 'requests' } }, 'holding', 0.05, { service: '50ms' }],
    [CALLS, 'within', 30, { wait: 30 }],
    [CALLS, 'serviceLevel', 0.999, { percentile: 99.9 }],
    [BYTES, 'overflow', 1e-5, { loss: 1e-5 }],
    [BYTES, 'buffer', 8, { buffer: 1e6 }],
  ])('takes a typed value and gives it back (%#)', (traffic, name, value, change) => {
    expect(targetChange(name, value, asked(traffic))).toEqual(change);
    expect(offered(traffic, change)[name]).toEqual({ value, from: 'target' });
  });

  test.each([
    [BYTES, 'holding', 1],
    [CALLS, 'buffer', 1],
    [CALLS, 'serviceLevel', 0.001],
    [CALLS, 'patience', 60],
  ])('has no place for what its units or ranges do not allow (%#)', (traffic, name, value) => {
    expect(targetChange(name, value, asked(traffic))).toBeNull();
  });

  test('measures the mean of a service time that names a column', () => {
    const columns = [{ name: 'tokens', unit: 'tokens', values: Float64Array.of(100, 200, 600) }];
    expect(meanService({ trace: { columns } }, '50ms + 2ms*tokens')).toBe(0.65);
  });
});

describe('a roster', () => {
  const rows = (step, count) => Array.from({ length: count }, (_, i) => ({ start: i * step }));

  test.each([
    [86_400, '2024-03-14T12:00:00+01:00', 21_600, ['00:00', '06:00', '12:00', '18:00']],
    [undefined, '2024-03-14T12:00:00', 43_200, ['Thu 14 Mar 12:00', 'Fri 15 Mar 00:00', 'Fri 15 Mar 12:00']],
    [
      604_800,
      '2024-03-14T00:00:00',
      86_400,
      'Mon Tue Wed Thu Fri Sat Sun'.split(' ').map((day) => `${day} 00:00`),
    ],
    [50_700, parseTimeOfDay('7:30'), 1800, ['07:30', '08:00']],
    [undefined, undefined, 1800, ['0 s', '30 min']],
  ])('is in the order of the clock, and named by it (%#)', (cycle, start, step, labels) => {
    expect(timedRows(rows(step, labels.length), step, cycle, start).map(labelOf)).toEqual(labels);
  });

  test('opens on the half-hours of a day, if the trace has a clock and several days', () => {
    const trace = {
      values: Float64Array.from({ length: 3 * 288 }, (_, slot) =>
        Math.round(30 + 20 * Math.sin((2 * Math.PI * slot) / 288)),
      ),
      quantity: { of: 'count', unit: '', slot: 300 },
      notes: [],
      clock: { start: 86_400, zone: null, resolution: 300 },
    };
    expect(staffingStart({ source: { trace } })).toMatchObject({
      cycle: 86_400,
      period: 1800,
      start: '1970-01-02T00:00:00',
    });
  });
});
