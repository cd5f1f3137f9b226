import type { ReactNode } from 'react';

export interface FieldProps {
  /** A row of a form, for one control or a pair; an item of a toolbar; or a small one in a card's header. */
  layout?: 'field' | 'field pair' | 'tool' | 'inline-field';
  /** Text, or a control that stands in its place. */
  caption: ReactNode;
  help?: string;
  children?: ReactNode;
}

/** A caption and its controls. Screen readers skip the caption, because each control carries its own name. */
export function Field({ layout = 'field', caption, help, children }: FieldProps) {
  return (
    <div className={layout} title={help}>
      {typeof caption === 'string' ? <span aria-hidden>{caption}</span> : caption}
      {children}
    </div>
  );
}
