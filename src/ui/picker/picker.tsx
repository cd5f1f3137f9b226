/** The dialog that adds a model: the few families that suit the trace, a search, and the rest by group. */
import { useEffect, useId, useState, type KeyboardEvent } from 'react';
import { searchFamilies, SPELLED_OUT } from '../../core/models/family-search.ts';
import { GROUPS, type Family } from '../../core/models/family.ts';
import { FAMILIES, familyOf } from '../../core/models/registry.ts';
import { FIRST_FAMILIES, otherPurpose } from '../../core/ranking/suitable.ts';
import { pickModel, suggesting, useSketches } from '../../state/picker.ts';
import { shownQuantity, useWorkspace } from '../../state/workspace.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { usePalette } from '../theme.ts';
import './picker.css';

const GROUP_HELP: Record<Family['group'], string> = {
  'Fitted histogram': 'keep the trace’s own values',
  Renewal: 'arrivals that forget the past',
  Markov: 'switch between quiet and busy states',
  'On-off sources': 'send, pause, and send again',
  Autoregressive: 'each value follows the last few',
  'Self-similar': 'bursty on every time scale',
  Combined: 'cycles and sums of other models',
};

interface ChoiceProps {
  family: Family;
  text: string;
  /** Why it is not for this traffic. */
  caveat?: string | null;
  disabled: boolean;
  path?: number[];
  onPick: () => void;
}

function Choice({ family: { id, label }, text, caveat, disabled, path, onPick }: ChoiceProps) {
  const [textId, palette] = [useId(), usePalette()];
  return (
    <button
      type="button"
      className="choice"
      aria-label={label}
      aria-describedby={textId}
      disabled={disabled}
      onClick={onPick}
    >
      <span className="sketch" aria-hidden>
        {path && path.length > 0 && (
          <Sparkline label={`A path of ${label}`} values={path} colour={palette.accent} />
        )}
      </span>
      <span>
        <b>{label}</b> <small>{SPELLED_OUT[id]}</small>
      </span>
      <span id={textId} className="help">
        {text} {caveat && <em>{caveat}</em>}
      </span>
    </button>
  );
}

/** The arrow keys go from the search through the choices and the groups. */
function stepFocus(event: KeyboardEvent<HTMLElement>): void {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!direction) return;
  event.preventDefault();
  const stops = [...event.currentTarget.querySelectorAll<HTMLElement>('input, .choice:enabled, summary')];
  stops.at((stops.findIndex((stop) => stop === document.activeElement) + direction) % stops.length)?.focus();
}

export default function Picker({ onClose }: { onClose: () => void }) {
  const [query, setQuery] = useState('');
  const [opened, setOpened] = useState<string[]>([]);
  const quantity = useWorkspace(shownQuantity);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  useEffect(() => suggesting.follow(), []);
  const { results, problems, pending } = suggesting.useStore();

  const unsuited = (family: Family) => quantity && family.unsuited(quantity);
  const suggested = hasTrace
    ? results.only
    : FIRST_FAMILIES.filter(({ family }) => !unsuited(familyOf(family)));
  const found = query.trim() ? searchFamilies(query) : null;
  const onShow = found ?? [
    ...(suggested ?? []).map(({ family }) => familyOf(family)),
    ...FAMILIES.filter(({ group }) => opened.includes(group)),
  ];
  const sketches = useSketches(onShow.filter((family) => !unsuited(family)).map(({ id }) => id));

  const pick = ({ id }: Family) => {
    onClose();
    void pickModel(id);
  };
  const choice = (family: Family, text = family.summary) => (
    <Choice
      key={family.id}
      family={family}
      text={text}
      caveat={unsuited(family) ?? (quantity && hasTrace ? otherPurpose(family.id, quantity) : null)}
      disabled={Boolean(unsuited(family))}
      path={sketches.results[family.id]}
      onPick={() => pick(family)}
    />
  );
  const group = (name: Family['group']) => {
    const members = FAMILIES.filter((family) => family.group === name);
    const toggle = (open: boolean) =>
      setOpened((before) => [...before.filter((each) => each !== name), ...(open ? [name] : [])]);
    return (
      <details key={name} open={opened.includes(name)} onToggle={(event) => toggle(event.currentTarget.open)}>
        <summary>
          <b>{name}</b> <small>{`${GROUP_HELP[name]} (${members.length})`}</small>
        </summary>
        {opened.includes(name) && members.map((family) => choice(family))}
      </details>
    );
  };
  const pickFirst = (event: KeyboardEvent) => {
    const first = found?.find((family) => !unsuited(family));
    if (event.key !== 'Enter' || !first) return;
    // The focus returns to the button that opened the dialog, which this key must not press.
    event.preventDefault();
    pick(first);
  };

  return (
    <Dialog title="Add a model" wide onClose={onClose}>
      <div
        className="picker"
        role="presentation"
        aria-busy={pending || sketches.pending}
        onKeyDown={stepFocus}
      >
        <input
          type="search"
          className="input"
          aria-label="Search the models"
          placeholder="Search: video, daily, long memory…"
          data-initial-focus={matchMedia('(pointer: fine)').matches || undefined}
          value={query}
          onChange={(event) => setQuery(event.target.value)}
          onKeyDown={pickFirst}
        />
        <div className="choices">
          {found?.map((family) => choice(family))}
          {found?.length === 0 && <output>No model matches that. Try fewer words.</output>}
          {!found && (
            <>
              <section aria-label="Suggested">
                <h3>{hasTrace ? 'These suit your trace' : 'Good ones to start with'}</h3>
                {suggested?.map(({ family, reason }) => choice(familyOf(family), reason)) ?? (
                  <p className="help">{problems.only ?? 'Looking at the trace…'}</p>
                )}
              </section>
              <h3>All {FAMILIES.length} models</h3>
              {GROUPS.map(group)}
            </>
          )}
        </div>
        {hasTrace && (
          <p className="help">
            The pictures are first guesses for your trace. The model that you pick is then fitted.
          </p>
        )}
      </div>
    </Dialog>
  );
}
