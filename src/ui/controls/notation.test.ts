import { expect, test } from 'vitest';
import { amountInput } from '../../core/base/inputs.ts';
import { QUEUE_INPUTS } from '../../core/queue/settings.ts';
import { notationOf } from './notation.ts';

const bytesIn = (slot) => ({ quantity: { of: 'work', unit: 'bytes', slot }, mean: 10_000 });

test("an amount of traffic is typed, and its range is given, in the traffic's unit", () => {
  const capacity = notationOf(QUEUE_INPUTS.capacity, bytesIn(0.01));
  expect([capacity.unit, capacity.write(10_000), capacity.read('4')]).toEqual(['Mbit/s', '8', 5000]);
  expect(capacity.expects()).toBe('a number above 0');
  const loss = notationOf(QUEUE_INPUTS.loss);
  expect([loss.write(0.07), loss.read('7'), loss.expects()]).toEqual(['7', 0.07, 'a number from 0 to 50']);
  expect(loss.read('0,5')).toMatch(/Use a decimal point/);
});

test('a time is typed with its unit, or in slots of unknown length', () => {
  expect(notationOf(QUEUE_INPUTS.delay, bytesIn(0.01)).read('20 ms')).toBe(0.02);
  expect(notationOf(QUEUE_INPUTS.delay, bytesIn(0.01)).read('1 week')).toBe(604_800);
  const inSlots = notationOf(QUEUE_INPUTS.delay, bytesIn(null));
  expect([inSlots.unit, inSlots.read('20 ms')]).toEqual(['slots', '"20 ms" is not a number.']);
});

test("a calculator's bare rate is by the hour", () => {
  const rate = notationOf({ ...amountInput('Rate', 'perSecond', [0, 1e6], ''), asPrinted: true });
  expect([rate.read('1,800'), rate.read('30/min'), rate.write(0.5)]).toEqual([0.5, 0.5, '1800/h']);
});

test("a field takes its own unit after the number, and the traffic's other units", () => {
  expect(notationOf(QUEUE_INPUTS.loss).read('1 %')).toBe(0.01);
  const capacity = notationOf(QUEUE_INPUTS.capacity, bytesIn(0.01));
  expect(['4 Mbit/s', '4000 kbit/s'].map(capacity.read)).toEqual([5000, 5000]);
  const requests = { quantity: { of: 'count', unit: '', slot: 1 }, mean: 5 };
  expect(notationOf(QUEUE_INPUTS.buffer, requests).read('64 kB')).toMatch(/needs traffic in bytes or bits/);
});
