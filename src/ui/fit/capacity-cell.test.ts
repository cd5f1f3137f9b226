import { expect, test } from 'vitest';
import { capacityCell } from './capacity-cell.ts';

const traffic = { quantity: { of: 'count', unit: '', slot: 1 }, mean: 5 };
const forLoss = { traffic, target: { goal: 'delay', delay: 0.2, loss: 1e-3, growth: 1 } };
const forWait = { traffic, target: { goal: 'wait', wait: 1, percentile: 99, growth: 1 } };
const timed = (value) => ({ value, inSlots: false });
const slotted = (value) => ({ value, inSlots: true });

test('a model in slots is compared with the trace in slots, and a model of arrivals with its arrivals', () => {
  const trace = { trace: timed(100), traceInSlots: slotted(50) };
  expect(capacityCell(forLoss, { ...trace, model: slotted(55) })).toMatchObject({
    figure: '×1.10',
    quality: 'good',
  });
  expect(capacityCell(forLoss, { ...trace, model: timed(55) })).toMatchObject({
    figure: '×0.55',
    quality: 'poor',
  });
  expect(capacityCell(forLoss, { trace: timed(100), model: slotted(55) }).quality).toBeUndefined();
});

test('a lower bound on the servers is held against a model only where it is too high', () => {
  const gradeOf = (servers) => capacityCell(forWait, { trace: timed(10), model: slotted(servers) }).quality;
  expect([5, 9, 20].map(gradeOf)).toEqual([undefined, 'good', 'poor']);
});

test('a need that failed or does not exist has no grade, and says why', () => {
  expect(capacityCell(forLoss, { trace: timed(10), problem: 'Too long.' })).toMatchObject({
    meaning: 'Too long.',
  });
  expect(capacityCell(forLoss, { trace: timed(10), model: timed(null) })).toMatchObject({
    detail: 'none is enough',
  });
});
