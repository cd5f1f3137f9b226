import { lazy, memo, Suspense, useState, type ReactNode } from 'react';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import type { Mmpp } from '../../core/models/engines/mmpp/schema.ts';
import type { Tes } from '../../core/models/families/histogram/tes/schema.ts';
import { familyOf } from '../../core/models/registry.ts';
import { setParams } from '../../state/models.ts';
import { usePaced } from '../use-paced.ts';
import { Candidates } from './candidates.tsx';
import type { EditorProps } from './editor.ts';
import { MmppEditor } from './mmpp/mmpp-editor.tsx';
import { TablesEditor } from './tables/tables-editor.tsx';
import { TesEditor } from './tes/tes-editor.tsx';

/** By family. One that is not listed gets the tables that it describes. */
const EDITORS: Partial<Record<string, (props: EditorProps<unknown>) => ReactNode>> = {
  tes: (props) => <TesEditor {...(props as EditorProps<Tes>)} />,
  mmpp: (props) => <MmppEditor {...(props as EditorProps<Mmpp>)} />,
};

const Markers = lazy(() => import('./ibbp/markers.tsx'));
const Aggregation = lazy(() => import('./m-pareto/aggregation.tsx'));
const MarkovianTools = lazy(() => import('./markovian/markovian-tools.tsx'));

/** What works on a model together with the trace, under its editor. */
function Tools(props: { model: WorkspaceModel; colour: string }) {
  const { family, params } = props.model;
  if (family === 'ibbp') return <Markers {...props} />;
  if (family === 'm-pareto') return <Aggregation {...props} />;
  return familyOf(family).markovian?.(params) && <MarkovianTools {...props} />;
}

interface ModelEditorProps {
  model: WorkspaceModel;
  colour: string;
  /** The family's sliders. */
  parameters: ReactNode;
}

const Editor = memo(function Editor({ model, colour, parameters }: ModelEditorProps) {
  const { params, quantity } = model;
  const onChange = (changed: unknown) => setParams(model, changed);
  const children = (
    <>
      {parameters}
      <Candidates model={model} colour={colour} />
    </>
  );
  return (
    <>
      {EDITORS[model.family]?.({ params, quantity, colour, onChange, children }) ?? (
        <>
          {children}
          <TablesEditor model={model} />
        </>
      )}
      <Suspense fallback={<div aria-busy />}>
        <Tools model={model} colour={colour} />
      </Suspense>
    </>
  );
});

/**
 * The editor follows every move of a drag that began in it, other than on a slider. Such a drag captures the pointer,
 * which then cannot leave.
 */
export function ModelEditor({ model, ...rest }: ModelEditorProps) {
  const [inside, setInside] = useState(false);
  const paced = usePaced(model);
  return (
    <div
      className="model-editor"
      onPointerDownCapture={({ target }) =>
        setInside(target instanceof Element && !target.closest('.parameters'))
      }
      onPointerLeave={() => setInside(false)}
    >
      <Editor model={inside ? model : paced} {...rest} />
    </div>
  );
}
