import { memo, type ReactNode } from 'react';
import type { Mmpp } from '../../core/models/mmpp/schema.ts';
import type { Tes } from '../../core/models/tes/schema.ts';
import { setParams } from '../../state/models.ts';
import { selectedModel, useWorkspace } from '../../state/workspace.ts';
import { usePalette } from '../theme.ts';
import { Candidates } from './candidates.tsx';
import type { EditorProps } from './editor.ts';
import { MmppEditor } from './mmpp/mmpp-editor.tsx';
import { TesEditor } from './tes/tes-editor.tsx';

/** By family. One that is not listed is edited through its panel alone. */
const EDITORS: Partial<Record<string, (props: EditorProps<unknown>) => ReactNode>> = {
  tes: (props) => <TesEditor {...(props as EditorProps<Tes>)} />,
  mmpp: (props) => <MmppEditor {...(props as EditorProps<Mmpp>)} />,
};

export const EditorPane = memo(function EditorPane() {
  const model = useWorkspace(selectedModel);
  const palette = usePalette();
  if (!model) {
    return (
      <section className="card editor-pane" aria-label="Editor">
        <p className="plot-empty">Add a model to draw it over the trace and edit it here.</p>
      </section>
    );
  }
  const colour = palette.models[model.colour];
  const { params, quantity } = model;
  return (
    <section key={model.id} className="card editor-pane" aria-label="Editor" style={{ '--model': colour }}>
      {EDITORS[model.family]?.({
        params,
        quantity,
        colour,
        onChange: (changed) => setParams(model, changed),
      })}
      <Candidates model={model} colour={colour} />
    </section>
  );
});
