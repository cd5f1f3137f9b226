import type { KeyboardEvent } from 'react';

interface TabsProps<T> {
  label: string;
  value: T;
  tabs: readonly { value: T; label: string }[];
  onChange: (value: T) => void;
}

export function Tabs<T extends string>({ label, value, tabs, onChange }: TabsProps<T>) {
  const step = (event: KeyboardEvent<HTMLButtonElement>, from: number) => {
    const to = {
      ArrowRight: (from + 1) % tabs.length,
      ArrowLeft: (from || tabs.length) - 1,
      Home: 0,
      End: tabs.length - 1,
    }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    onChange(tabs[to].value);
    event.currentTarget.parentElement?.querySelectorAll('button')[to].focus();
  };
  return (
    <div className="tabs" role="tablist" aria-label={label}>
      {tabs.map((tab, i) => (
        <button
          key={tab.value}
          type="button"
          role="tab"
          aria-selected={tab.value === value}
          tabIndex={tab.value === value ? 0 : -1}
          onClick={() => onChange(tab.value)}
          onKeyDown={(event) => step(event, i)}
        >
          {tab.label}
        </button>
      ))}
    </div>
  );
}
