import { useEffect, useState } from 'react';
import { openFiles } from '../../state/open-files.ts';

const INPUT_ID = 'file-input';

export function pickFiles(): void {
  document.getElementById(INPUT_ID)?.click();
}

/** The hidden file picker, and the whole window as a place to drop files. */
export function FileInput() {
  const [hovering, setHovering] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: 'dragover' | 'dragleave' | 'drop',
      handle: (event: DragEvent, data: DataTransfer) => void,
    ) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event, event.dataTransfer);
        },
        { signal: listening.signal },
      );
    on('dragover', () => setHovering(true));
    on('dragleave', ({ relatedTarget }) => setHovering(relatedTarget !== null));
    on('drop', (_, { files }) => {
      setHovering(false);
      void openFiles([...files]);
    });
    return () => listening.abort();
  }, []);
  return (
    <>
      <input
        id={INPUT_ID}
        type="file"
        multiple
        hidden
        aria-label="Trace or model files"
        onChange={({ target }) => {
          void openFiles([...(target.files ?? [])]);
          target.value = '';
        }}
      />
      {hovering && <div className="drop-cover">Drop a trace, in one file or several, or a model file</div>}
    </>
  );
}
