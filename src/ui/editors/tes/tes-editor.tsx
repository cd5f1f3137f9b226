import { Focus, MoveHorizontal, Plus, Scissors, Trash2, ZoomIn, ZoomOut } from 'lucide-react';
import { useRef, useState, type KeyboardEvent } from 'react';
import { flushSync } from 'react-dom';
import type { Step, Tes } from '../../../core/models/families/histogram/tes/schema.ts';
import { continueKeyGesture } from '../../../state/workspace.ts';
import { Alert } from '../../controls/alert.tsx';
import { IconButton } from '../../controls/button.tsx';
import type { EditorProps } from '../editor.ts';
import { DensityPlot } from './density-plot.tsx';
import { Overview } from './overview.tsx';
import { StepTable } from './step-table.tsx';
import {
  addedInView,
  around,
  canSplit,
  moved,
  normalised,
  raised,
  snap,
  spanFrom,
  split,
  stretched,
  WHOLE,
  widthOf,
  zoomed,
  type Span,
} from './steps.ts';

/** The factor on a step's weight for each press of an arrow key: about 25 presses to a decade. */
const RAISE = 1.1;

const likeliest = (steps: Step[]) =>
  steps.findIndex(({ weight }) => steps.every((other) => other.weight <= weight));
const centreOf = ({ left, right }: Step) => (left + right) / 2;

export function TesEditor({ params, onChange, children }: EditorProps<Tes>) {
  const { steps } = params;
  const box = useRef<HTMLDivElement>(null);
  const [chosen, select] = useState(() => likeliest(steps));
  const [span, setSpan] = useState<Span>(() => around(steps, 2));
  const [problem, setProblem] = useState<string | null>(null);
  const selected = Math.min(chosen, steps.length - 1);
  const step = steps[selected];

  // Steps from elsewhere (a fit, a preset, an undo) are brought into view if they cannot be seen or grabbed.
  const [own, setOwn] = useState(steps);
  if (own !== steps) {
    setOwn(steps);
    const wanted = around(steps, 2);
    const hidden = steps.some(({ left, right }) => left < span[0] || right > span[1]);
    const sameSteps = own.length === steps.length && steps.some(({ left }, i) => left === own[i].left);
    if (!sameSteps && (hidden || wanted[1] - wanted[0] < (span[1] - span[0]) / 5)) setSpan(wanted);
    if (!sameSteps) select(likeliest(steps));
  }

  const trySteps = (next: Step[]) => {
    const refused = onChange({ ...params, steps: next });
    if (!refused) setOwn(next);
    return refused;
  };
  const setSteps = (next: Step[]) => setProblem(trySteps(next));
  const reveal = (shown: Step) => {
    const width = span[1] - span[0];
    if (centreOf(shown) < span[0] || centreOf(shown) > span[1])
      setSpan(spanFrom(centreOf(shown) - width / 2, width));
  };
  const zoom = (factor: number) => {
    const inView = centreOf(step) >= span[0] && centreOf(step) <= span[1];
    setSpan(zoomed(span, factor, inView ? centreOf(step) : (span[0] + span[1]) / 2));
  };
  const add = () => {
    setSteps(addedInView(steps, span));
    select(steps.length);
  };
  const splitSelected = () =>
    canSplit(step) ? setSteps(split(steps, selected)) : setProblem('This step is too narrow to split.');
  const remove = (index: number) =>
    steps.length > 1
      ? setSteps(normalised(steps.toSpliced(index, 1)))
      : setProblem('A density needs at least one step.');

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const by = snap((span[1] - span[0]) / 100, span);
    const nudge = (next: Step[]) => {
      continueKeyGesture();
      setSteps(next);
      reveal(next[selected]);
    };
    const sideways = (direction: number) => {
      const growth = direction * Math.min(by, Math.max(5e-5, snap(widthOf(step) / 10, [0, widthOf(step)])));
      nudge(
        steps.with(selected, event.shiftKey ? stretched(step, -growth, growth) : moved(step, direction * by)),
      );
    };
    const keys: Partial<Record<string, () => void>> = {
      arrowleft: () => sideways(-1),
      arrowright: () => sideways(1),
      arrowup: () => nudge(raised(steps, selected, RAISE)),
      arrowdown: () => nudge(raised(steps, selected, 1 / RAISE)),
      delete: () => remove(selected),
      backspace: () => remove(selected),
      s: splitSelected,
      n: add,
      '+': () => zoom(2),
      '=': () => zoom(2),
      '-': () => zoom(0.5),
    };
    const action = keys[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    flushSync(action);
    box.current?.querySelector<SVGElement>('.step.selected')?.focus();
  };

  const typeSteps = (next: Step[]) => {
    const refused = trySteps(next);
    if (!refused) reveal(next[selected]);
    return refused;
  };
  const editing = { steps, selected, span, onSteps: setSteps, onSelect: select, onSpan: setSpan };
  return (
    <div ref={box} className="editor">
      <header>
        <h2>Innovation density</h2>
        <IconButton icon={Plus} label="Add a step" onClick={add} />
        <IconButton icon={Scissors} label="Split the selected step" onClick={splitSelected} />
        <IconButton icon={Trash2} label="Delete the selected step" onClick={() => remove(selected)} />
        <IconButton icon={ZoomIn} label="Zoom in" onClick={() => zoom(2)} />
        <IconButton icon={ZoomOut} label="Zoom out" onClick={() => zoom(0.5)} />
        <IconButton
          icon={Focus}
          label="Zoom to the selected step"
          onClick={() => setSpan(around([step], 4))}
        />
        <IconButton icon={MoveHorizontal} label="Show the whole interval" onClick={() => setSpan(WHOLE)} />
      </header>
      <p className="help">
        Narrow steps near zero give long bursts. Drag a step, its sides or its top; drag on empty space to add
        one.
      </p>
      <DensityPlot {...editing} onKeyDown={onKeyDown} />
      <Overview {...editing} />
      <p id="step-keys" className="help keys">
        <kbd>Arrows</kbd> move, raise <kbd>Shift</kbd> stretch <kbd>S</kbd> split <kbd>N</kbd> new{' '}
        <kbd>Del</kbd>
      </p>
      <Alert plain text={problem} />
      <details className="fold">
        <summary>The steps as numbers</summary>
        <StepTable {...editing} onSteps={typeSteps} onDelete={remove} />
      </details>
      {children}
    </div>
  );
}
