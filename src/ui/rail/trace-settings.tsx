/** The trace's facts and settings, which open on request beside the button that asked for them. */
import { Settings2, X } from 'lucide-react';
import { useRef, type MouseEvent, type ToggleEvent } from 'react';
import { clamp } from '../../core/numeric/bounds.ts';
import type { SampleOptions } from '../../core/trace/sample.ts';
import type { ReadTrace } from '../../state/assumed.ts';
import { useCorrection } from '../../state/correction.ts';
import { explain } from '../../state/notices.ts';
import { loadTrace } from '../../state/traces.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { ChoiceFields } from './choice-fields.tsx';
import { SummaryFacts } from './facts.tsx';
import { OtherNotes, SourceFacts } from './source.tsx';

const ID = 'trace-settings';
/** In pixels, from the button and from the edges of the screen. */
const GAP = 6;

let opener: { button: HTMLElement; field: string } | undefined;

/** The props of a button that opens the settings, with the focus in the field of this name. */
export const opensSettings = (field: string) => ({
  popoverTarget: ID,
  'aria-haspopup': 'dialog' as const,
  onClick: ({ currentTarget }: MouseEvent<HTMLElement>) => {
    opener = { button: currentTarget, field };
  },
});

function place({ currentTarget: popover, newState }: ToggleEvent<HTMLDialogElement>): void {
  popover.style.visibility = newState === 'open' ? 'visible' : '';
  if (newState !== 'open' || !opener) return;
  const { left, bottom } = opener.button.getBoundingClientRect();
  const top = Math.max(GAP, Math.min(bottom + GAP, innerHeight - popover.offsetHeight - GAP));
  popover.style.left = `${clamp(left, GAP, innerWidth - popover.offsetWidth - GAP)}px`;
  popover.style.top = `${top}px`;
  popover.style.maxHeight = `calc(100dvh - ${top + GAP}px)`;
  popover.querySelector<HTMLElement>(`[aria-label="${opener.field}"]`)?.focus();
}

/** A popover leaves the page live behind it, so each change can be seen as it is made. */
export function TraceSettings({ trace }: { trace: ReadTrace }) {
  const popover = useRef<HTMLDialogElement>(null);
  const { source, preview, summary, notes } = trace.analysis;
  const { of, slot, unit } = summary.quantity;
  const choose = (change: SampleOptions) =>
    loadTrace({ ...trace, choice: { ...trace.choice, ...change } }).then(() => null, explain);
  const close = () => popover.current?.hidePopover();
  const correct = () => {
    close();
    useCorrection.setState({ correction: { trace, preview, problem: null } });
  };
  return (
    <dialog
      ref={popover}
      id={ID}
      popover="auto"
      className="trace-settings"
      aria-label="Settings of the trace"
      onToggle={place}
    >
      <header>
        <h3>{trace.name}</h3>
        <IconButton icon={X} label="Close the settings" onClick={close} />
      </header>
      <SourceFacts trace={trace} />
      <ChoiceFields
        plan={preview.plan}
        choice={{
          ...trace.choice,
          of: of === 'values' ? trace.choice.of : of,
          slot: slot === null ? undefined : slot / (trace.choice.sum ?? 1),
          unit,
        }}
        onChange={choose}
      />
      <SummaryFacts summary={summary} />
      <OtherNotes notes={[...source.notes, ...notes]} />
      <Button icon={Settings2} onClick={correct}>
        Correct how the file is read
      </Button>
    </dialog>
  );
}
