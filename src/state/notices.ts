import { create } from 'zustand';
import { withLabels } from './option-labels.ts';

export interface Notice {
  tone: 'error' | 'info';
  text: string;
  actions?: { label: string; run: () => void }[];
}

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

/** Long enough to read two sentences. */
const INFO_MS = 7000;
/** More would cover the charts. */
const MOST_NOTICES = 3;

/** Errors, and notices that ask something, stay until they are dismissed. */
export function notify(notice: Notice): void {
  useNotices.setState(({ notices }) => ({
    notices: [...notices.filter(({ text }) => text !== notice.text), notice].slice(-MOST_NOTICES),
  }));
  if (notice.tone === 'info' && !notice.actions) setTimeout(() => dismiss(notice), INFO_MS);
}

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((each) => each !== notice) }));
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

export function report(error: unknown, subject?: string): void {
  const text = explain(error);
  if (text) notify({ tone: 'error', text: subject ? `${subject}: ${text}` : text });
}
