import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FakeStorage, openPage, storageFull, traceFile } from '../../test/fake-browser.ts';
import { MOST_DISPLACED } from './workspace.ts';

const fixture = (name) =>
  readFileSync(new URL(`../core/document/fixtures/v1/${name}`, import.meta.url), 'utf8');
const modelFile = () => new File([fixture('mmpp.json')], 'mmpp.json');
const filesIn = ({ storage }) => [...storage.entries.keys()].filter((key) => key.includes('/file'));

async function ownWork(name = 'Mine') {
  const page = await (await openPage()).open(traceFile('mine.txt'));
  page.state.updateModel(1, { name, provisional: false });
  return page.settle();
}

describe('starting', () => {
  test("the first visit's example gives way to a model file that is opened while it loads", async () => {
    const page = await openPage({ hold: ['example'] });
    await page.open(modelFile());
    await page.release();
    expect(page.modelNames).toEqual(['Synthetic MMPP']);
  });

  test("the first visit's example opens in the view that was chosen while it loaded", async () => {
    const page = await openPage({ hold: ['example'] });
    page.state.editView({ open: 'capacity' });
    await page.release();
    expect([page.modelNames, page.document.view.open]).toEqual([['TES'], 'capacity']);
  });

  test('work that is begun before storage answers is kept, and so is the stored work', async () => {
    const page = await (await ownWork()).reload({ hold: ['storage'] });
    await page.open(modelFile());
    await page.release();
    expect(page.modelNames).toEqual(['Synthetic MMPP']);
    page.state.undo();
    expect(page.modelNames).toEqual(['Mine']);
  });

  test('the storage of format 1 opens with its file, which later saves keep', async () => {
    const storage = new FakeStorage();
    const workspace = JSON.parse(fixture('workspace.json'));
    storage.entries.set('own', { revision: 'old', fileId: 'one', workspace });
    storage.entries.set('own/file', new Blob(['the file']));
    let page = await openPage({ storage, hold: ['read'] });
    await page.openExample('An MMPP by itself');
    page = await page.reload({ hold: ['read'] });
    page.state.undo();
    expect(page.workspace.trace).toMatchObject(workspace.trace);
    expect(await page.workspace.trace.files[0].blob.text()).toBe('the file');
    expect(page.document.inputs.questions).toEqual(workspace.document.view.questions);
    expect(filesIn(page)).toEqual(['own/file/one']);
  });

  test('a damaged workspace is left in storage, and not saved over unasked', async () => {
    const first = await ownWork();
    first.storage.entries.get('own').workspace.document.seed = 'damaged';
    const page = await first.reload();
    expect(page.messages).toMatch(/left in storage.*seed/);
    page.state.editInputs({ lags: 7 });
    await page.settle();
    expect(page.storage.entries.get('own').workspace.document.seed).toBe('damaged');
  });
});

describe('several files', () => {
  const hour = (name, first) => {
    const rows = Array.from({ length: 60 }, (_, i) => [1_700_000_040 + 60 * (first + i), first + (i % 7)]);
    return new File([['time,requests', ...rows].join('\n')], name);
  };
  const shown = ({ workspace: { trace } }) => [trace.name, trace.analysis.head];

  test('join into one trace in time order, beside a model file, and come back by reload and undo', async () => {
    let page = await (await openPage()).open(hour('b.csv', 0), modelFile(), hour('a.csv', 60));
    const joined = [
      'a.csv and 1 more',
      Array.from({ length: 120 }, (_, i) => (i < 60 ? 0 : 60) + ((i % 60) % 7)),
    ];
    expect([shown(page), page.modelNames]).toEqual([joined, ['TES', 'Synthetic MMPP']]);
    page = await page.reload();
    expect(shown(page)).toEqual(joined);
    page = await (await page.open(traceFile('other.txt'))).reload();
    page.state.undo();
    expect(shown(await page.settle())).toEqual(joined);
  });

  test('that are damaged in storage are named as missing', async () => {
    const page = await (await openPage()).open(hour('a.csv', 0), hour('b.csv', 60));
    page.storage.entries.get(filesIn(page)[0])[1].blob = null;
    expect((await page.reload()).messages).toMatch(/file is missing/);
  });
});

describe('displaced work', () => {
  test.each([
    ['an example', (page) => page.openExample('Web requests')],
    ['another trace', (page) => page.open(traceFile('other.txt', 5))],
    ['closing the trace', (page) => (page.state.closeTrace(), page.settle())],
  ])('comes back by undo after %s and a reload', async (_, displace) => {
    const first = await ownWork();
    const { document, trace } = first.workspace;
    const page = await (await displace(first)).reload();
    page.state.undo();
    await page.settle();
    expect(page.document.models).toEqual(document.models);
    expect(page.workspace.trace.analysis.summary).toEqual(trace.analysis.summary);
  });

  test('is not pushed out by untouched examples', async () => {
    let page = await ownWork();
    for (let i = 0; i <= MOST_DISPLACED; i++) page = await (await page.openExample('Web requests')).reload();
    page.state.undo();
    expect(page.modelNames).toEqual(['Mine']);
  });

  test('is bounded, and its files go with it', async () => {
    const page = await ownWork();
    for (let i = 0; i < MOST_DISPLACED + 2; i++) await page.open(traceFile(`${i}.txt`));
    expect(filesIn(page)).toHaveLength(MOST_DISPLACED + 1);
    expect(page.storage.written.filter((key) => key.includes('/file'))).toHaveLength(MOST_DISPLACED + 3);
  });

  test('can be dropped when storage is full', async () => {
    const page = await (await ownWork()).open(traceFile('other.txt'));
    page.storage.failure = storageFull();
    page.state.editInputs({ lags: 7 });
    expect((await page.settle()).asksBeforeUnload()).toBe(true);
    page.storage.failure = null;
    await page.choose('Make room by dropping earlier workspaces');
    expect([filesIn(page).length, page.asksBeforeUnload(), page.notices]).toEqual([1, false, []]);
  });

  test('that is damaged does not keep the workspace from opening', async () => {
    const first = await (await ownWork()).open(traceFile('other.txt'));
    first.storage.entries.get('own').displaced[0].document = null;
    const page = await first.reload();
    expect(page.workspace.trace.name).toBe('other.txt');
    expect(page.messages).toMatch(/cannot bring back one earlier workspace/);
  });
});

describe('tabs and links', () => {
  test('a tab that only looks is no conflict, and one that saves is', async () => {
    const page = await ownWork();
    const other = await openPage({ storage: page.storage });
    page.state.editInputs({ lags: 7 });
    expect((await page.settle()).notices).toEqual([]);
    other.state.editInputs({ lags: 8 });
    expect((await other.settle()).messages).toMatch(/changed by another tab/);
    await other.choose('Load the stored one');
    expect(other.document.inputs.lags).toBe(7);
  });

  test('an edit that is made while the next workspace loads is saved', async () => {
    const page = await ownWork();
    await page.visit(await page.state.linkTo(false));
    const [address, historyState] = [page.location.href, page.history.state];
    page.holding.add('storage');
    void page.state.leaveLink();
    await page.settle();
    page.state.beginGesture();
    page.state.editInputs({ lags: 7 });
    await page.release();
    expect(page.document.inputs.lags).toBe(50);
    expect((await page.reload({ address, historyState })).document.inputs.lags).toBe(7);
  });
});

/**
 * What the user would expect, with no knowledge of jobs or storage. Each entry is a workspace as it was seen, with
 * whether it has work of theirs, and a `line` that changes when other work takes its place.
 */
class Oracle {
  past = [];
  future = [];
  displaced = [];
  lines = 0;

  constructor(page) {
    this.present = { seen: page.workspace, own: false, line: 0 };
  }

  #show(next) {
    if (next.line !== this.present.line) {
      const others = this.displaced.filter(({ line }) => line !== next.line);
      this.displaced = (this.present.own ? [...others, this.present] : others).slice(-MOST_DISPLACED);
    }
    this.present = next;
  }

  step(seen, { own = true, replaces = false } = {}) {
    this.past.push(this.present);
    this.future = [];
    this.#show({ seen, own, line: replaces ? ++this.lines : this.present.line });
  }

  travel(from, to) {
    if (this[from].length === 0) return;
    this[to].push(this.present);
    this.#show(this[from].pop());
  }

  restart() {
    [this.past, this.future] = [[...this.displaced], []];
  }
}

const workOf = ({ document: { view: _, ...work }, trace }) => ({
  ...work,
  trace: trace?.name,
  choice: trace?.choice,
});

test('nothing is lost, however edits, opens, failures, late answers and reloads interleave', async () => {
  const link = `https://burstlab.test/#${fixture('link.txt').trim()}`;
  const late = ['example', 'trace', 'fit'];
  const plain = ['input', 'params', 'drag', 'view', 'undo', 'redo', 'model file', 'close', 'link', 'reload'];
  const mishaps = ['answer', 'worker dies', 'workers refused', 'storage fails'];
  const commands = fc.array(fc.tuple(fc.constantFrom(...late, ...plain, ...mishaps), fc.boolean()), {
    minLength: 10,
    maxLength: 30,
  });

  const property = fc.asyncProperty(commands, async (script) => {
    let page = await openPage();
    const oracle = new Oracle(page);
    let serial = 100;
    /** Tells the oracle of the answer to the job that is held, if that answer arrives. */
    let expectAnswer = null;

    const edited = (options) => oracle.step(page.workspace, options);
    const editInput = () => {
      page.state.editInputs({ lags: serial++ });
      edited();
    };
    const answer = async () => {
      const [before, listed] = [page.workspace, page.jobs.some(({ key }) => key !== 'reread')];
      await page.release();
      if (listed) expectAnswer?.(before);
      expectAnswer = null;
    };
    /** Starts a job, whose last task is held. Its answer arrives now, or at a later command. */
    const begin = async (task, start, onAnswer, atOnce) => {
      await answer();
      page.holding.add(task);
      expectAnswer = onAnswer;
      await start();
      await page.settle();
      if (atOnce) await answer();
    };
    /** Unsaved work must have been warned of. The user then mends the storage, and goes on. */
    const secure = async () => {
      const unsaved = !page.state.useSession.getState().saved;
      expect(page.asksBeforeUnload()).toBe(unsaved);
      page.storage.failure = null;
      if (unsaved || !oracle.present.own) editInput();
      await page.settle();
    };
    const reload = async (untouchedToo) => {
      if (!untouchedToo || !page.state.useSession.getState().saved) await secure();
      page.storage.failure = null;
      page = await page.reload();
      oracle.restart();
    };
    const run = {
      input: editInput,
      params() {
        const model = page.document.models.find(({ family }) => family === 'tes');
        if (!model) return;
        page.state.setParams(model, { ...model.params, stitching: serial++ / 1000 });
        edited();
      },
      drag() {
        page.state.beginGesture();
        for (let i = 0; i < 3; i++) page.state.editInputs({ lags: serial++ });
        page.state.endGesture();
        edited();
      },
      view: (flag) => page.state.editView({ open: flag ? 'capacity' : 'burstiness' }),
      undo: () => (page.state.undo(), oracle.travel('past', 'future')),
      redo: () => (page.state.redo(), oracle.travel('future', 'past')),
      async 'model file'() {
        await page.open(modelFile());
        edited();
      },
      close() {
        if (!page.workspace.trace) return;
        page.state.closeTrace();
        edited({ replaces: true });
      },
      example: (atOnce) =>
        begin(
          'starter',
          () => page.openExample('Video frames'),
          () => edited({ own: false, replaces: true }),
          atOnce,
        ),
      trace(atOnce) {
        const name = `${serial++}.txt`;
        const onAnswer = (before) => {
          expect(page.workspace.trace.name).toBe(name);
          expect(page.document.models).toEqual(
            expect.arrayContaining(before.document.models.filter(({ provisional }) => !provisional)),
          );
          edited({ replaces: before.trace !== null });
        };
        return begin('starter', () => page.open(traceFile(name)), onAnswer, atOnce);
      },
      async fit(atOnce) {
        await answer();
        const model = page.document.models.find(({ family }) => family === 'tes');
        if (!model) return;
        const onAnswer = ({ document }) =>
          document.models.find(({ id }) => id === model.id).params === model.params && edited();
        await begin('fit', () => void page.state.fitModel(model, 'any'), onAnswer, atOnce);
      },
      answer,
      'worker dies': () => page.workers.forEach(({ fail }) => fail('broken')),
      'workers refused': (flag) => (page.refusesWorkers = flag),
      'storage fails': (flag) => (page.storage.failure = flag ? storageFull() : null),
      async link() {
        await secure();
        await page.visit(link);
        page.state.editInputs({ lags: serial++ });
        await page.state.leaveLink();
        oracle.restart();
      },
      reload,
    };

    const expectWork = () => expect(workOf(page.workspace)).toEqual(workOf(oracle.present.seen));
    for (const [command, flag] of script) {
      await run[command](flag);
      await page.settle();
      expectWork();
    }
    await reload(true);
    expectWork();
    while (oracle.past.length > 0) {
      run.undo();
      expectWork();
    }
    expect((await page.settle()).jobs).toEqual([]);
  });
  await fc.assert(property, { seed: 13, numRuns: 60 });
});
