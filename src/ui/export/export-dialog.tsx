import { useState } from 'react';
import { useExportStart } from '../../state/exports.ts';
import { currentSample } from '../../state/models.ts';
import { selectedModel, useWorkspace } from '../../state/workspace.ts';
import { Alert } from '../controls/alert.tsx';
import { Dialog } from '../controls/dialog.tsx';
import { ExportForm } from './export-form.tsx';
import './export.css';

/** Exports the selected model, or the trace itself. */
export default function ExportDialog({ from, onClose }: { from: 'model' | 'trace'; onClose: () => void }) {
  const model = useWorkspace(selectedModel);
  const traceName = useWorkspace(({ trace }) => trace?.name ?? 'the trace');
  // Nothing can change the trace while the dialog is open.
  const [trace] = useState(currentSample);
  const source = from === 'model' ? model && { model } : trace && { trace };
  const { result: start, problem } = useExportStart(source, trace);
  if (!source) return null;
  const name = source.model?.name ?? traceName;
  return (
    <Dialog title={`Export ${name}`} wide={trace !== null} onClose={onClose}>
      {start ? (
        <ExportForm name={name} source={source} trace={trace} start={start} />
      ) : (
        <div aria-busy={!problem}>
          {problem ? <Alert text={problem} /> : <p className="help">Preparing…</p>}
        </div>
      )}
    </Dialog>
  );
}
