import { CircleHelp } from 'lucide-react';
import type { ReactNode } from 'react';
import { helpQuery, openHelp } from '../../state/help.ts';
import './help-link.css';

/** A question mark that opens the manual. `topic` is a page of docs/ and a heading: "measures#peakedness". */
export function HelpLink({ topic, label }: { topic: string; label: string }) {
  return (
    <button
      type="button"
      className="help-link"
      aria-label={label}
      title={label}
      onClick={() => openHelp(topic)}
    >
      <CircleHelp size={14} aria-hidden />
    </button>
  );
}

/** A word in running text that opens its entry in the manual. */
export function Term({ topic, children }: { topic: string; children: ReactNode }) {
  return (
    <a
      className="term"
      href={helpQuery(topic)}
      title="Explained in the manual"
      onClick={(event) => {
        event.preventDefault();
        openHelp(topic);
      }}
    >
      {children}
    </a>
  );
}
