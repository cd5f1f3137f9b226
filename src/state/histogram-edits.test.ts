import { expect, test } from 'vitest';
import { openPage, traceFile } from '../../test/fake-browser.ts';
import { editInWords } from '../core/models/edited-histograms.ts';
import { withStretch, withWeighing } from '../core/models/engines/marginal/edit-marginal.ts';

const first = (page) => page.document.models[0];
const notices = (page) => page.state.useNotices.getState().notices;

/** A page whose fitted model has had its peaks raised, and that model as it was. */
async function edited() {
  const page = await openPage();
  page.state.followCurves();
  page.state.followFirstFit();
  await page.open(traceFile('mine.txt'));
  const fitted = first(page);
  page.state.editHistograms(1, () => (marginal) => withStretch(marginal, { above: 10, factor: 2 }));
  return { page, fitted };
}

test('an edit ends the verdict, and a reset brings it back only if nothing else was changed', async () => {
  const { page, fitted } = await edited();
  expect([first(page).fit, first(page).unfitted]).toEqual([undefined, 'edited']);
  page.state.resetHistograms(1);
  expect([first(page).params, first(page).fit]).toEqual([fitted.params, fitted.fit]);

  page.state.undo();
  page.state.setParams(first(page), { ...first(page).params, stitching: 0.123 });
  page.state.resetHistograms(1);
  expect([first(page).params, first(page).fit]).toEqual([{ ...fitted.params, stitching: 0.123 }, undefined]);
});

test('an edit that cannot be made changes nothing, and says why', async () => {
  const { page } = await edited();
  const before = first(page);
  const problem = page.state.editHistograms(1, () => (marginal) => withWeighing(marginal, [-1, 1000, 0]));
  expect(problem).toContain('none left');
  expect(first(page)).toBe(before);
});

test('a fit says that it replaced an edited histogram, and offers the edit again', async () => {
  const { page } = await edited();
  const change = editInWords(first(page));
  expect(change).toContain('peak +');
  await page.state.fitModel(first(page), 'autocorrelation');
  expect(editInWords(first(page))).toBeNull();
  const offer = notices(page).at(-1);
  expect(offer.text).toContain('in place of your edited one');
  offer.actions[0].run();
  expect([editInWords(first(page)), first(page).fit]).toEqual([change, undefined]);
  expect(notices(page)).not.toContain(offer);
});
