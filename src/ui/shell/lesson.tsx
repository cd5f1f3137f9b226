import { create } from 'zustand';
import { useWorkspace } from '../../state/workspace.ts';

/** What the latest example asks the user to try. It shows for as long as the example's models do. */
export const useLesson = create<{ text?: string; models?: unknown }>(() => ({}));

export function Lesson() {
  const { text, models } = useLesson();
  const shown = useWorkspace(({ document }) => document.models === models);
  return text && shown ? <output className="banner">{text}</output> : null;
}
