import type { LucideIcon } from 'lucide-react';
import { useId, useRef, type KeyboardEvent, type ToggleEvent } from 'react';
import './menu.css';

interface MenuItem {
  label: string;
  help?: string;
  disabled?: boolean;
  run: () => void;
}

interface MenuProps {
  label: string;
  icon: LucideIcon;
  /** Shows the icon alone. */
  compact?: boolean;
  heading?: string;
  disabled?: boolean;
  items: MenuItem[];
}

const GAP = 6;

/** A button with a list of actions. The browser's popover gives it Escape, light dismissal and the top layer. */
export function Menu({ label, icon: Icon, compact, heading, disabled, items }: MenuProps) {
  const id = useId();
  const trigger = useRef<HTMLButtonElement>(null);
  const entries = (list: HTMLElement) => [...list.querySelectorAll<HTMLButtonElement>('button:enabled')];

  const place = ({ currentTarget: list, newState }: ToggleEvent<HTMLDivElement>) => {
    list.style.visibility = newState === 'open' ? 'visible' : '';
    if (newState !== 'open' || !trigger.current) return;
    const { left, bottom } = trigger.current.getBoundingClientRect();
    list.style.left = `${Math.max(GAP, Math.min(left, innerWidth - list.offsetWidth - GAP))}px`;
    list.style.top = `${Math.max(GAP, Math.min(bottom + GAP, innerHeight - list.offsetHeight - GAP))}px`;
    entries(list)[0]?.focus();
  };
  const step = (event: KeyboardEvent<HTMLDivElement>) => {
    if (event.key === 'Tab') event.currentTarget.hidePopover();
    const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!direction) return;
    event.preventDefault();
    const all = entries(event.currentTarget);
    all.at((all.findIndex((entry) => entry === document.activeElement) + direction) % all.length)?.focus();
  };
  const entry = (item: MenuItem) => (
    <button
      key={item.label}
      type="button"
      role="menuitem"
      aria-label={item.label}
      aria-describedby={item.help && `${id}-${items.indexOf(item)}`}
      disabled={item.disabled}
      popoverTarget={id}
      popoverTargetAction="hide"
      onClick={item.run}
    >
      {item.label}
      {item.help && <small id={`${id}-${items.indexOf(item)}`}>{item.help}</small>}
    </button>
  );
  return (
    <>
      <button
        ref={trigger}
        type="button"
        className={`button ${compact ? 'icon' : 'quiet'}`}
        popoverTarget={id}
        aria-haspopup="menu"
        disabled={disabled}
        aria-label={label}
        title={compact ? label : undefined}
      >
        <Icon size={16} aria-hidden />
        {!compact && <span className="button-text">{label}</span>}
      </button>
      <div
        id={id}
        popover="auto"
        className="menu"
        role="menu"
        tabIndex={-1}
        aria-label={label}
        onToggle={place}
        onKeyDown={step}
      >
        {heading && <p aria-hidden>{heading}</p>}
        {items.map(entry)}
      </div>
    </>
  );
}
