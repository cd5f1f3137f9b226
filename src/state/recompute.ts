/** Keeps results up to date with their inputs, and decides what to cancel and which answers are stale. */
import { create, type StoreApi } from 'zustand';
import { shallow } from 'zustand/shallow';
import { explain, report } from './notices.ts';

export interface Request<T> {
  /** What the result is about. When this changes, the old result is wrong and goes at once. */
  subject: unknown[];
  /** When only these change, the old result stays on screen until the new one arrives. */
  inputs?: unknown[];
  /** Asked during a gesture. A draft is asked for again in full when the gesture ends. */
  draft?: boolean;
  /** For a result that has no place on screen to say why it failed: the failure becomes a notice about this. */
  reportAs?: string;
  /** `show` puts a partial result on screen, which stays if the run then fails or is cancelled. */
  run(signal: AbortSignal, show: (partial: T) => void): Promise<T>;
}

export type Requests<T> = Partial<Record<string, Request<T>>>;

export interface Computed<T> {
  results: Partial<Record<string, T>>;
  /** Why a run failed, or null if the user cancelled it. */
  problems: Partial<Record<string, string | null>>;
  /** Some result does not yet show the latest inputs in full. */
  pending: boolean;
}

/** What is remembered of a request. Its `run` is not, since that may hold a trace's columns. */
interface Asked<T> extends Pick<Request<T>, 'subject' | 'inputs' | 'draft'> {
  controller: AbortController;
  status: 'running' | 'answered' | 'failed' | 'to ask again';
  /** What it has shown so far. */
  partial?: T;
}

/**
 * `plan` says what should be on screen, by key, or null to leave things as they are. It is called whenever one of
 * `stores` changes, and only the requests whose subject or inputs differ from last time are run. They are compared
 * item by item, by identity.
 *
 * During a drag each request is overtaken before its answer arrives, so an overtaken draft is still shown, unless
 * a later request has shown something. Any other overtaken answer is ignored.
 */
export function recompute<T>(
  plan: () => Requests<T> | null,
  ...stores: Pick<StoreApi<unknown>, 'subscribe'>[]
) {
  const useStore = create<Computed<T>>(() => ({ results: {}, problems: {}, pending: false }));
  const asked = new Map<string, Asked<T>>();
  const isPending = () =>
    [...asked.values()].some(({ status, draft }) => status === 'running' || draft === true);

  function publish(key: string, result?: T, problem?: string | null): void {
    useStore.setState(
      ({ results: { [key]: _result, ...results }, problems: { [key]: _old, ...problems } }) => ({
        results: result === undefined ? results : { ...results, [key]: result },
        problems: problem === undefined ? problems : { ...problems, [key]: problem },
        pending: isPending(),
      }),
    );
  }

  function forget(key: string): void {
    asked.get(key)?.controller.abort();
    if (asked.delete(key)) publish(key);
  }

  async function start(key: string, request: Request<T>): Promise<void> {
    const { subject, inputs, draft } = request;
    const before = asked.get(key);
    const controller = new AbortController();
    const { signal } = controller;
    const own: Asked<T> = { subject, inputs, draft, controller, status: 'running' };
    asked.set(key, own);
    before?.controller.abort();
    // A failure stays on screen like a result, but being cancelled is over once the run starts again.
    const { results, problems } = useStore.getState();
    if (problems[key] === null) publish(key, results[key]);

    try {
      const result = await request.run(
        signal,
        (shown) => signal.aborted || publish(key, (own.partial = shown)),
      );
      own.status = 'answered';
      const latest = asked.get(key);
      const stillOfUse =
        draft && latest?.status === 'running' && !latest.partial && shallow(latest.subject, subject);
      if (!signal.aborted || stillOfUse) publish(key, result);
    } catch (error) {
      if (signal.aborted) return;
      own.status = 'failed';
      if (request.reportAs) report(error, request.reportAs, signal);
      publish(key, own.partial, explain(error));
    }
  }

  function refresh(requests = plan()): void {
    if (!requests) return;
    for (const [key, { subject }] of asked) if (!shallow(requests[key]?.subject, subject)) forget(key);
    for (const [key, request] of Object.entries(requests)) {
      if (!request) continue;
      const before = asked.get(key);
      const upToDate =
        before &&
        before.status !== 'to ask again' &&
        shallow(before.inputs, request.inputs) &&
        // A gesture stops full runs, which would hold up its drafts.
        (request.draft ? before.draft || before.status !== 'running' : !before.draft);
      if (!upToDate) void start(key, request);
    }
    if (isPending() !== useStore.getState().pending) useStore.setState({ pending: isPending() });
  }

  /** Cancels what is running. Finished results stay, so coming back to them costs nothing. */
  function stop(): void {
    for (const [key, each] of asked) {
      if (each.status === 'answered') continue;
      each.controller.abort();
      asked.set(key, { ...each, status: 'to ask again' });
    }
  }

  return {
    useStore,
    refresh,
    stop,
    isAbout: (key: string, subject: unknown[]) => shallow(asked.get(key)?.subject, subject),
    /** Follows the stores until the returned function is called. */
    follow(this: void): () => void {
      const unsubscribers = stores.map((store) => store.subscribe(() => refresh()));
      refresh();
      return () => {
        for (const unsubscribe of unsubscribers) unsubscribe();
        stop();
      };
    },
    /** Runs again what failed or was cancelled. */
    retry(this: void): void {
      stop();
      useStore.setState({ problems: {} });
      refresh();
    },
  };
}

/** Follows several computations, in order, until the returned function is called. */
export function followAll(...computations: { follow(): () => void }[]): () => void {
  const stops = computations.map((computation) => computation.follow());
  return () => stops.forEach((stop) => stop());
}

/** Follows a computation until it is up to date, for something that needs its results once. */
export async function finished<T>(
  follow: () => () => void,
  store: StoreApi<Computed<T>>,
): Promise<Computed<T>> {
  const leave = follow();
  while (store.getState().pending) {
    await new Promise<void>((changed) => {
      const unsubscribe = store.subscribe(() => changed(unsubscribe()));
    });
  }
  leave();
  return store.getState();
}
