import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { IconButton } from '../controls/button.tsx';

interface TraceRowProps {
  name: string;
  /** Shown on hovering over the name, such as the files that were joined. */
  title?: string;
  /** Under the name, such as the mean rate. */
  detail: ReactNode;
  colour: string;
  closeLabel: string;
  onClose: () => void;
  /** Further buttons. */
  children?: ReactNode;
}

/** One trace in the rail's list. */
export function TraceRow({
  name,
  title = name,
  detail,
  colour,
  closeLabel,
  onClose,
  children,
}: TraceRowProps) {
  return (
    <div className="trace-row">
      <i style={{ background: colour }} />
      <p className="trace-name" title={title}>
        {name}
      </p>
      <div className="trace-buttons">
        {children}
        <IconButton icon={X} label={closeLabel} onClick={onClose} />
      </div>
      <small>{detail}</small>
    </div>
  );
}
