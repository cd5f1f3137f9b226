import { useState, type ReactNode } from 'react';

interface MoreProps {
  title: string;
  /** Whether it starts open, as it does when one of its settings has been given. */
  startsOpen?: boolean;
  /** With `onToggle`, for one that is open or closed as the workspace's view says. */
  open?: boolean;
  onToggle?: (open: boolean) => void;
  children: ReactNode;
}

/** Charts and controls that few need. They are not drawn until it is opened. */
export function More({ title, startsOpen = false, open: given, onToggle, children }: MoreProps) {
  const [opened, setOpened] = useState(startsOpen);
  const open = given ?? opened;
  return (
    <details className="more-measures" open={open}>
      <summary
        onClick={(event) => {
          event.preventDefault();
          (onToggle ?? setOpened)(!open);
        }}
      >
        More: {title}
      </summary>
      {open && <div className="section">{children}</div>}
    </details>
  );
}
