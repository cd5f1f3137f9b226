import { useLesson } from '../../state/examples.ts';
import { useWorkspace } from '../../state/workspace.ts';

export function Lesson() {
  const { text, models } = useLesson();
  const shown = useWorkspace(({ document }) => document.models === models);
  return text && shown ? <output className="banner">{text}</output> : null;
}
