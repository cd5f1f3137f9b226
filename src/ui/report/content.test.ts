import { beforeAll, describe, expect, test } from 'vitest';
import { openPage, QUICK_TASKS, traceFile } from '../../../test/fake-browser.ts';
import { tasks } from '../../worker/tasks.ts';
import { needInWords } from '../capacity/words.ts';
import { reportHtml } from './content.ts';

const MARKUP = `<img src=x onerror="alert('x')">&amp;`;
const ART = {
  answer: [],
  trace: [],
  plan: [],
  paths: [],
  curves: [],
  colours: ['#111111', '#222222', '#333333'],
};

const textOf = (html) =>
  html.replace(/<[^>]*>/g, '').replace(/&#(\d+);/g, (_, code) => String.fromCharCode(Number(code)));
const headingsOf = (html) => [...html.matchAll(/<h2>(.*?)<\/h2>/g)].map(([, title]) => title);

/** Only the Poisson family is fitted, which keeps the search short. */
const part = (call) => {
  const family = call.part === 'rankingStep' ? call.args[1].fit : undefined;
  return family && family !== 'poisson' ? { failure: { family, reason: 'Skipped.' } } : tasks.part(call);
};

describe('the report', () => {
  let page, facts;
  async function gathered() {
    const gathering = page.state.gatherReport();
    await page.settle();
    return gathering;
  }

  beforeAll(async () => {
    page = await openPage({ overrides: { ...QUICK_TASKS, part } });
    await page.open(traceFile('mine.txt'));
    page.state.followTraffic();
    await page.settle();
    page.state.editTarget({ goal: 'buffer', buffer: 25 });
    page.state.updateModel(1, { name: MARKUP, fit: undefined });
    facts = await gathered();
  });

  test('needs no search, and leads with the answer for the target and what it assumes', () => {
    const html = reportHtml(facts, ART);
    expect(headingsOf(html)).toEqual([
      'The answer',
      'The trace',
      'How bursty it is',
      'The time ahead',
      'The models',
    ]);
    const { value } = page.state.traceNeed.useStore.getState().results.only;
    const [lead] = textOf(html).split('The trace');
    expect(lead).toContain(
      `${needInWords(value, facts.asked)} to lose at most 0.1% of the traffic with a buffer of 25`,
    );
    expect(lead).toContain('Assumed, until you give your own: the loss.');
    expect(textOf(html)).toContain(facts.plan.result.backtest.answer);
    expect(textOf(html)).toContain('not fitted');
    expect(textOf(html)).not.toMatch(/NaN|undefined|Infinity|\[object/);
  });

  test('says why there is no plan, or no answer', () => {
    const problem = 'The trace is too short.';
    expect(reportHtml({ ...facts, plan: { problem } }, ART)).toContain(`No plan could be made. ${problem}`);
    const html = reportHtml({ ...facts, asked: null, need: { problem } }, ART);
    expect(html).toContain(`There is no capacity to give. ${problem}`);
    expect(headingsOf(html)).not.toContain('The time ahead');
  });

  test('keeps users’ text as text, wherever it goes', () => {
    const analysis = { ...facts.analysis, notes: [MARKUP] };
    const html = reportHtml(
      { ...facts, analysis, name: MARKUP, assumed: [MARKUP], link: MARKUP },
      { ...ART, trace: [{ title: MARKUP, caption: MARKUP, svg: MARKUP }] },
    );
    expect(html.match(/<img/g)).toHaveLength(1);
    expect(html).not.toMatch(/onerror="|<script/);
    // The title, the heading, the doubt, the caption, the note and the model's name.
    expect(textOf(html).split(MARKUP)).toHaveLength(7);
  });

  test('follows a target that changes while it is written', async () => {
    const gathering = page.state.gatherReport();
    await new Promise((later) => setTimeout(later));
    page.state.editTarget({ loss: 0.01 });
    await page.settle();
    const { asked, need } = await gathering;
    expect(asked.target.loss).toBe(0.01);
    expect(need.result.value).toBeLessThan(facts.need.result.value);
    page.state.editTarget({ loss: undefined });
  });

  test('ends with the ranking, whose winner has the colour that it then gets in the workspace', async () => {
    void page.state.findBest();
    await page.settle();
    const ranked = await gathered();
    const html = reportHtml(ranked, ART);
    expect(headingsOf(html).at(-1)).toBe('The ranking');
    expect(textOf(html)).toContain('The ranking was made for a loss of 0.1% with a buffer of 25');
    page.state.adopt(ranked.ranking, ranked.ranking.entries[0]);
    const { name, colour } = page.document.models.at(-1);
    expect(html).toContain(`${ART.colours[colour]}"></i>${name}`);
  });
});
