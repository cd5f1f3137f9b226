import { expect, test } from 'vitest';
import { openPage } from '../../test/fake-browser.ts';

async function pulling() {
  const page = await openPage();
  const [model] = page.document.models;
  return { page, model, pull: page.state.startPull(model) };
}

test('a pull is one step to undo, with the answer that comes after the release', async () => {
  const { page, model, pull } = await pulling();
  expect(model.unfitted).toBe('starter');
  pull.to({ lag: 5, value: 0.3 });
  await page.settle();
  const halfway = page.document.models[0].params;
  page.holding.add('pull');
  pull.to({ lag: 5, value: 0.6 });
  pull.release();
  await page.settle();
  expect(pull.isOver()).toBe(false);
  await page.release();
  expect(pull.isOver()).toBe(true);
  expect(page.document.models[0].params).not.toEqual(halfway);
  page.state.undo();
  expect(page.document.models[0]).toEqual(model);
});

test('an answer that comes after an undo is dropped', async () => {
  const { page, model, pull } = await pulling();
  pull.to({ lag: 5, value: 0.3 });
  await page.settle();
  page.holding.add('pull');
  pull.to({ lag: 5, value: 0.6 });
  await page.settle();
  expect(page.held).toHaveLength(1);
  page.state.undo();
  await page.release();
  expect(page.document.models[0]).toEqual(model);
});
