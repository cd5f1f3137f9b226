/** A browser for the page's state to run in under Node: workers, storage and an address, all of which can misbehave. */
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';
import { build } from 'vite';
import { tasks } from '../src/worker/tasks.ts';

const STATE = fileURLToPath(new URL('../src/state/', import.meta.url));
const entry = fileURLToPath(new URL('page-state.ts', import.meta.url));

// The state lives in its modules, so a page load must evaluate them anew. They are bundled once into a function
// that does so. The core has no state of its own and is slow to load, so every page shares it.
const [{ output }] = await build({
  configFile: false,
  publicDir: false,
  logLevel: 'silent',
  build: {
    write: false,
    minify: false,
    lib: { entry, formats: ['cjs'] },
    rolldownOptions: {
      external: (id, _importer, resolved) =>
        resolved ? id !== entry && !id.startsWith(STATE) : /^\w/.test(id),
      makeAbsoluteExternalsRelative: false,
      output: { dynamicImportInCjs: false },
    },
  },
});
const evaluateState = compileFunction(output[0].code, ['exports', 'require']);
const imported = [...output[0].imports, ...output[0].dynamicImports];
const shared = new Map(await Promise.all(imported.map(async (id) => [id, await import(id)])));

const nextTurn = () => new Promise((resolve) => setImmediate(resolve));
const never = new Promise(() => {});

/** A trace file of a hundred counts. */
export const traceFile = (name, offset = 0) =>
  new File([Array.from({ length: 100 }, (_, i) => offset + ((i * i) % 17) + (i % 5)).join('\n')], name);

/** For tests that are about when answers arrive and not what they say: small examples, and fits that take no time. */
export const QUICK_TASKS = {
  example: () => traceFile('example'),
  async fit(family, ref) {
    const { name: _, ...model } = await tasks.starter(
      family,
      (await tasks.measure(ref)).summary.quantity,
      ref,
    );
    return [{ model: { ...model, fit: { label: 'Quick', converged: true, warnings: [] } }, path: [] }];
  },
};

/** Set `failure` to make writes throw it. */
export class FakeStorage {
  entries = new Map();
  failure = null;
  /** The keys that were written, in order. */
  written = [];

  async get(key) {
    return structuredClone(this.entries.get(key));
  }

  async keys() {
    return [...this.entries.keys()];
  }

  async update(key, writes) {
    const entries = writes(structuredClone(this.entries.get(key)));
    if (this.failure) throw this.failure;
    for (const [name, value] of entries) {
      if (value === undefined) this.entries.delete(name);
      else {
        this.entries.set(name, structuredClone(value));
        this.written.push(name);
      }
    }
  }
}

export const storageFull = () => new DOMException('Full', 'QuotaExceededError');

/** One tab. `state` has everything that the state's modules export. */
export class FakePage {
  state = {};
  workers = [];
  /** The names of the tasks that were called, in order. */
  calls = [];
  /** Calls to these tasks wait in `held`. So do reads of storage, under the name `storage`. */
  holding = new Set();
  held = [];
  refusesWorkers = false;
  /** The user's answer when asked whether to leave unsaved work. */
  leaves = false;
  /** The place in `entries`, the tab's history. */
  #entry = 0;
  #active = 0;
  #closed = false;
  #listeners = {};

  constructor({
    storage = new FakeStorage(),
    address = 'https://burstlab.test/',
    historyState = null,
    hold = [],
    overrides = QUICK_TASKS,
  } = {}) {
    Object.assign(this, { storage, overrides, holding: new Set(hold), location: new URL(address) });
    const setAddress = (state, _title, to = this.location.href) => {
      this.history.state = state;
      this.location.href = to;
      this.entries[this.#entry] = { state, address: to };
    };
    this.entries = [{ state: historyState, address }];
    this.history = {
      state: historyState,
      pushState: (state, _title, to) => {
        this.entries.length = ++this.#entry;
        setAddress(state, '', to);
      },
      replaceState: setAddress,
    };
    evaluateState(this.state, (id) => {
      const module = shared.get(id);
      // Unpacking runs on another thread, so `settle` has to be told of it.
      return 'decodeLink' in module
        ? { ...module, decodeLink: (link) => this.#track(() => module.decodeLink(link)) }
        : module;
    });
    this.state.startSession({
      cores: 2,
      startWorker: (fail) => this.#startWorker(fail),
      storage: {
        get: (key) => this.#gate('storage', () => storage.get(key)),
        keys: () => this.#track(() => storage.keys()),
        update: (key, writes) => this.#track(() => storage.update(key, writes)),
      },
      window: {
        location: this.location,
        history: this.history,
        confirm: () => this.leaves,
        addEventListener: (type, listener) => (this.#listeners[type] = listener),
      },
    });
  }

  async #track(work) {
    this.#active++;
    try {
      await nextTurn();
      if (!this.#closed) return await work();
    } finally {
      this.#active--;
    }
    return never;
  }

  async #gate(name, work, worker) {
    if (this.holding.has(name)) await new Promise((release) => this.held.push({ name, release, worker }));
    const result = await this.#track(work);
    return worker?.ended ? never : result;
  }

  #startWorker(fail) {
    if (this.refusesWorkers) throw new Error('refused');
    const worker = { fail, ended: false };
    this.workers.push(worker);
    const call =
      (name, task) =>
      (...args) => {
        this.calls.push(name);
        return this.#gate(name, async () => structuredClone(await task(...args)), worker);
      };
    const all = Object.entries({ ...tasks, ...this.overrides });
    return {
      tasks: Object.fromEntries(all.map(([name, task]) => [name, call(name, task)])),
      terminate: () => (worker.ended = true),
    };
  }

  /** Waits until nothing more happens without a held call. */
  async settle() {
    for (let calm = 0; calm < 4; calm = this.#active > 0 ? 0 : calm + 1) await nextTurn();
    return this;
  }

  /** Lets the held calls to one task, or to all, go on, and stops holding them. */
  release(name) {
    const concerned = (each) => name === undefined || each === name;
    for (const call of this.held) if (concerned(call.name)) call.release();
    this.held = this.held.filter((call) => !concerned(call.name));
    this.holding = new Set([...this.holding].filter((each) => !concerned(each)));
    return this.settle();
  }

  open(...files) {
    void this.state.openFiles(files);
    return this.settle();
  }

  openExample(label) {
    this.state.openExample(this.state.EXAMPLES.find((each) => each.label === label)).catch(this.state.report);
    return this.settle();
  }

  /** Goes to another fragment of the same page. */
  visit(address) {
    this.history.pushState(null, '', address);
    this.#listeners.popstate();
    return this.settle();
  }

  /** Back for -1, and Forward for 1. */
  go(steps) {
    const { state, address } = this.entries[(this.#entry += steps)];
    this.history.replaceState(state, '', address);
    this.#listeners.popstate();
    return this.settle();
  }

  /** A fresh state over the same storage, at the same address. */
  reload(options) {
    this.#closed = true;
    const { storage, overrides, location, history } = this;
    return openPage({ storage, overrides, address: location.href, historyState: history.state, ...options });
  }

  /** Whether the browser would ask before the tab is closed. */
  asksBeforeUnload() {
    const event = new Event('beforeunload', { cancelable: true });
    this.#listeners.beforeunload(event);
    return event.defaultPrevented;
  }

  /** Presses a button in a notice. */
  choose(label) {
    this.notices
      .flatMap(({ actions = [] }) => actions)
      .find((action) => action.label === label)
      .run();
    return this.settle();
  }

  get workspace() {
    return this.state.useWorkspace.getState();
  }

  get document() {
    return this.workspace.document;
  }

  get modelNames() {
    return this.document.models.map(({ name }) => name);
  }

  get jobs() {
    return this.state.useJobs.getState().jobs;
  }

  get notices() {
    return this.state.useNotices.getState().notices;
  }

  get messages() {
    return this.notices.map(({ text }) => text).join('\n');
  }
}

export const openPage = (options) => new FakePage(options).settle();
