import { useRef } from 'react';
import { openText } from '../../state/open-files.ts';
import { Button } from '../controls/button.tsx';
import { Dialog } from '../controls/dialog.tsx';

export function PasteDialog({ onClose }: { onClose: () => void }) {
  const text = useRef<HTMLTextAreaElement>(null);
  const open = () => {
    void openText(text.current?.value ?? '');
    onClose();
  };
  return (
    <Dialog title="Paste values" onClose={onClose}>
      <p className="help">One value, gap or timestamp a line, or columns copied from a spreadsheet.</p>
      <textarea
        ref={text}
        className="input code"
        aria-label="Values"
        rows={10}
        spellCheck={false}
        data-initial-focus
      />
      <footer>
        <Button variant="primary" onClick={open}>
          Open as a trace
        </Button>
      </footer>
    </Dialog>
  );
}
