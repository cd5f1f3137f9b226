import { Pencil, Undo2 } from 'lucide-react';
import { memo, useState, type ComponentProps, type MouseEvent } from 'react';
import type { WorkspaceModel } from '../../../core/document/schema.ts';
import { editInWords, editOf, marginalsOf } from '../../../core/models/edited-histograms.ts';
import { comparableTo } from '../../../core/models/model.ts';
import { resetHistograms } from '../../../state/histogram-edits.ts';
import { selectedNeed } from '../../../state/needs.ts';
import { notify } from '../../../state/notices.ts';
import { useTarget } from '../../../state/target.ts';
import { selectedModel, shownQuantity, useWorkspace, type Workspace } from '../../../state/workspace.ts';
import { needInWords } from '../../capacity/words.ts';
import { Chart } from '../../chart/chart.tsx';
import { Button } from '../../controls/button.tsx';
import { usePaced } from '../../use-paced.ts';
import { useEditor } from './use-editor.tsx';
import './marginal.css';

/** The selected model, if it is on the chart and holds a histogram. */
function editableModel(workspace: Workspace): WorkspaceModel | undefined {
  const [model, shown] = [selectedModel(workspace), shownQuantity(workspace)];
  const drawn = model?.visible && shown && comparableTo(model, shown)?.quantity === model.quantity;
  return drawn && marginalsOf(model).length > 0 ? model : undefined;
}

/** The Histogram chart, which turns into the editor of the selected model's histogram. */
export function HistogramChart({ children, ...chart }: ComponentProps<typeof Chart>) {
  const [wanted, setWanted] = useState(false);
  const editable = useWorkspace((workspace) => editableModel(workspace) !== undefined);
  // A drag of any other model's controls need not render this.
  const model = useWorkspace((workspace) => {
    const own = editableModel(workspace);
    return own && (wanted || editOf(own)) ? own : undefined;
  });
  const editor = useEditor(wanted ? model : undefined, chart.figure.y.log);
  const paced = usePaced(model);
  return (
    <Chart {...chart} {...(editor && { figure: editor.figure, over: editor.over })}>
      {editable && (
        <Button
          variant="toggle"
          icon={Pencil}
          aria-pressed={wanted}
          aria-label="Edit the histogram"
          title="What if the peaks were higher? Drag the model's bars, or stretch its tail."
          onClick={() => setWanted(!wanted)}
        >
          <span className="marginal-edit">Edit</span>
        </Button>
      )}
      {children}
      {paced && (
        <div className="marginal-line">
          {editor?.field}
          <Change model={paced} />
        </div>
      )}
      {editor && model && <ModelNeed id={model.id} name={model.name} />}
    </Chart>
  );
}

/** The answer to the "what if", for a narrow screen, where the table of misfits is out of sight. */
const ModelNeed = memo(function ModelNeed({ id, name }: Pick<WorkspaceModel, 'id' | 'name'>) {
  const asked = useTarget();
  const need = usePaced(selectedNeed.useStore(({ results }) => results[id]?.value));
  return <p className="marginal-need">{asked && need ? `${name} needs ${needInWords(need, asked)}` : ''}</p>;
});

/** What the edit has done, and the way back. It is one line high before and after, so that no drag resizes the plot. */
const Change = memo(function Change({ model }: { model: WorkspaceModel }) {
  const change = editInWords(model);
  if (!change) return <output>Not edited yet</output>;
  const reset = ({ currentTarget }: MouseEvent) => {
    // This button is about to go, and the keyboard would lose its place.
    currentTarget.closest('header')?.querySelector<HTMLElement>('button[aria-pressed]')?.focus();
    const problem = resetHistograms(model.id);
    if (problem) notify({ tone: 'error', text: problem });
  };
  // A model that was made without a trace never had a trace's histogram.
  const own = model.traceLength ? 'No longer the trace’s' : 'Edited';
  const state = model.family === 'sum' ? 'Edited inside the sum' : own;
  return (
    <>
      <output className="edited">
        <b>{state}:</b> <span>{change}</span>
      </output>
      <Button
        icon={Undo2}
        aria-label="Reset the histogram"
        title="Takes back every edit of the histogram"
        onClick={reset}
      >
        Reset
      </Button>
    </>
  );
});
