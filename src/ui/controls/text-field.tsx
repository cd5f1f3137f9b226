import { useId, useState } from 'react';

/** Why a value cannot be taken, or nothing if it was. */
export type Refusal = string | null | void | Promise<string | null | void>;

interface TextFieldProps {
  label: string;
  value: string;
  onCommit: (text: string) => Refusal;
  placeholder?: string;
  className?: string;
  maxLength?: number;
  disabled?: boolean;
  /** The id of a datalist of suggestions. */
  list?: string;
}

/**
 * An input that commits on Enter or on leaving it. Refused text stays in the field with the reason beside it,
 * until it is corrected, Escape is pressed or the value changes some other way.
 */
export function TextField({ label, value, onCommit, className = '', ...input }: TextFieldProps) {
  const [draft, setDraft] = useState<{ text: string; over: string; problem?: string } | null>(null);
  if (draft && draft.over !== value) setDraft(null);
  const problemId = useId();

  const commit = async () => {
    if (!draft || draft.problem) return;
    const problem = draft.text === value ? null : await onCommit(draft.text);
    setDraft((latest) => (latest !== draft ? latest : problem ? { ...draft, problem } : null));
  };
  return (
    <>
      <input
        {...input}
        className={`input ${className}`}
        aria-label={label}
        aria-invalid={draft?.problem !== undefined}
        aria-describedby={draft?.problem ? problemId : undefined}
        autoComplete="off"
        spellCheck={false}
        value={draft?.text ?? value}
        onChange={(event) => setDraft({ text: event.target.value, over: value })}
        onBlur={() => void commit()}
        onKeyDown={(event) => {
          if (event.key === 'Enter') void commit();
          if (event.key === 'Escape' && draft) {
            event.preventDefault();
            setDraft(null);
          }
        }}
        data-editing={draft ? '' : undefined}
      />
      {draft?.problem && (
        <span id={problemId} role="alert" className="problem">
          {draft.problem}
        </span>
      )}
    </>
  );
}
