import { Lightbulb, X } from 'lucide-react';
import { lessonPlace, useLesson } from '../../state/examples.ts';
import { useWorkspace } from '../../state/workspace.ts';
import { IconButton } from '../controls/button.tsx';

/** What to try with the example that is open. */
export function Lesson() {
  const { text, place } = useLesson();
  const shown = useWorkspace((workspace) => lessonPlace(workspace) === place);
  if (!text || !shown) return null;
  return (
    <section className="banner lesson" aria-label="What to try">
      <Lightbulb size={15} aria-hidden />
      <output>{text}</output>
      <IconButton icon={X} label="Hide the hint" onClick={() => useLesson.setState({ text: undefined })} />
    </section>
  );
}
