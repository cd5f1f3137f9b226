import { create } from 'zustand';
import { withLabels } from './option-labels.ts';

export interface Notice {
  tone: 'error' | 'info';
  text: string;
  /** It tells of a state of affairs, and stays until its sender or the user takes it away. */
  lasting?: boolean;
  actions?: { label: string; run: () => void }[];
}

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

/** Long enough to read two sentences, and for an error to read them again. */
export const SHOWN_MS = { info: 7000, error: 20_000 };
/** More would cover the charts. */
const MOST_NOTICES = 3;

const timers = new WeakMap<Notice, ReturnType<typeof setTimeout>>();
const passes = ({ lasting, actions }: Notice) => !lasting && !actions;

/** A notice leaves after a time, unless it is lasting or asks something. */
export function notify(notice: Notice): void {
  useNotices.setState(({ notices }) => {
    const others = notices.filter(({ text }) => text !== notice.text);
    if (others.length >= MOST_NOTICES) others.splice(Math.max(0, others.findIndex(passes)), 1);
    return { notices: [...others, notice] };
  });
  holdNotice(notice, false);
}

/** A notice stays while it is held. Its time starts again when it is let go. */
export function holdNotice(notice: Notice, held: boolean): void {
  clearTimeout(timers.get(notice));
  if (!held && passes(notice))
    timers.set(
      notice,
      setTimeout(() => dismiss(notice), SHOWN_MS[notice.tone]),
    );
}

export function dismiss(notice: Notice): void {
  clearTimeout(timers.get(notice));
  useNotices.setState(({ notices }) => ({ notices: notices.filter((each) => each !== notice) }));
}

/** For when the user opens something else: what went wrong before would seem to be about that. */
export function dismissErrors(): void {
  for (const notice of useNotices.getState().notices)
    if (notice.tone === 'error' && passes(notice)) dismiss(notice);
}

/** What to tell the user about an error; null when they cancelled and need no telling. */
export function explain(error: unknown): string | null {
  if (!(error instanceof Error)) return `Something went wrong: ${String(error)}`;
  if (error.name === 'Cancelled') return null;
  if (error.name === 'NotReadableError' || error.name === 'NotFoundError') {
    return 'The file cannot be read: it has changed or moved since it was opened, or it is a folder. Open it again.';
  }
  return ['InputError', 'WorkerFailure'].includes(error.name)
    ? withLabels(error.message)
    : `Something went wrong: ${error.message}`;
}

/** Tells the user of an error. The notice goes early if `overtaken` aborts, as when the work is asked for anew. */
export function report(error: unknown, subject?: string, overtaken?: AbortSignal): void {
  const text = explain(error);
  if (!text) return;
  const notice: Notice = { tone: 'error', text: subject ? `${subject}: ${text}` : text };
  notify(notice);
  overtaken?.addEventListener('abort', () => dismiss(notice));
}
