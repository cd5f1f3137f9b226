import { openHelp } from '../../state/help.ts';
import { openFiles, openText } from '../../state/open-files.ts';
import { redo, setKeyHeld, undo } from '../../state/workspace.ts';

const inDialog = () => document.querySelector('dialog[open]') !== null;

/** Where "?" is a character to type. */
const TEXT_FIELDS = 'textarea, select, input:not([type=range], [type=radio], [type=checkbox])';

/** Undo, redo, paste and the list of keys, anywhere on the page. Returns a function that stops listening. */
export function listenForShortcuts(): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  addEventListener(
    'keydown',
    (event) => {
      // A field with uncommitted text keeps its own undo.
      const typing = event.target instanceof HTMLElement && event.target.matches('[data-editing]');
      const key = event.key.toLowerCase();
      if (!(event.ctrlKey || event.metaKey) || !['z', 'y'].includes(key) || typing || inDialog()) return;
      event.preventDefault();
      if (key === 'y' || event.shiftKey) redo();
      else undo();
    },
    { signal },
  );
  addEventListener(
    'keydown',
    (event) => {
      const typing = event.target instanceof HTMLElement && event.target.matches(TEXT_FIELDS);
      if (event.key !== '?' || typing || inDialog()) return;
      event.preventDefault();
      openHelp('keys');
    },
    { signal },
  );
  addEventListener(
    'paste',
    ({ target, clipboardData }) => {
      if (!clipboardData || inDialog() || (target instanceof HTMLElement && target.matches('input.input')))
        return;
      // Spreadsheets put a picture of the cells beside their text.
      const text = clipboardData.getData('text/plain');
      const files = [...clipboardData.files].filter(({ type }) => !(text && type.startsWith('image/')));
      if (files.length > 0) void openFiles(files);
      else if (text) void openText(text);
    },
    { signal },
  );
  const early = { signal, capture: true };
  addEventListener('keydown', ({ key, metaKey }) => setKeyHeld(!metaKey && /^(Arrow|Page)/.test(key)), early);
  addEventListener('keyup', () => setKeyHeld(false), early);
  addEventListener('blur', () => setKeyHeld(false), { signal });
  return () => listening.abort();
}
