import { lazy, memo, Suspense, useState, type ReactNode, type SyntheticEvent } from 'react';
import type { WorkspaceModel } from '../../core/document/schema.ts';
import type { Mmpp } from '../../core/models/engines/mmpp/schema.ts';
import type { Tes } from '../../core/models/families/histogram/tes/schema.ts';
import type { Place } from '../../core/models/family.ts';
import { outerPlace, partsOf } from '../../core/models/places.ts';
import { familyOf } from '../../core/models/registry.ts';
import { setParamsAt } from '../../state/models.ts';
import { usePull } from '../../state/pull.ts';
import { Tabs } from '../controls/tabs.tsx';
import { Parameters } from '../fit/parameters.tsx';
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
}

/** The editor of one place in a model. Those of the models inside that place come after its sliders. */
function PlaceEditor({ model, colour, place }: ModelEditorProps & { place: Place }) {
  const { family, params, path } = place;
  const props: EditorProps<unknown> = {
    params,
    path,
    quantity: model.quantity,
    colour,
    onChange: (changed) => setParamsAt(model.id, path, changed),
    children: (
      <>
        <Parameters path={path} />
        <Parts model={model} colour={colour} parts={partsOf(place)} />
        {path.length === 0 && <Candidates model={model} colour={colour} />}
      </>
    ),
  };
  return EDITORS[family]?.(props) ?? <TablesEditor family={family} {...props} />;
}

/** The models inside a sum or a profile, one at a time. */
function Parts({ parts, ...shared }: ModelEditorProps & { parts: Place[] }) {
  const [chosen, choose] = useState<string>();
  const shown = parts.find(({ title }) => title === chosen) ?? parts.at(0);
  if (!shown) return null;
  const tabs = parts.map(({ title }) => ({ value: title, label: title }));
  return (
    <fieldset className="part" aria-label={`Inside it: ${shown.title}`}>
      {parts.length > 1 ? (
        <Tabs label="Source to edit" value={shown.title} tabs={tabs} onChange={choose} />
      ) : (
        <h2>Inside it: {shown.title}</h2>
      )}
      <PlaceEditor key={shown.title} place={shown} {...shared} />
      {shown.family === 'ibbp' && (
        <p className="help">The trace is not of this part alone, so it has no markers here.</p>
      )}
    </fieldset>
  );
}

const Editor = memo(function Editor({ model, colour }: ModelEditorProps) {
  return (
    <>
      <PlaceEditor model={model} colour={colour} place={outerPlace(model)} />
      <Suspense fallback={<div aria-busy />}>
        <Tools model={model} colour={colour} />
      </Suspense>
    </>
  );
});

/**
 * The editor follows every move of a drag that began in it, by pointer or by keys, other than on one of the family's
 * sliders. Such a drag captures the pointer, which then cannot leave. It also follows a drag of the model's own curve.
 */
export function ModelEditor({ model, ...rest }: ModelEditorProps) {
  const [inside, setInside] = useState(false);
  const pulled = usePull(({ pulling }) => pulling);
  const paced = usePaced(model);
  const begin = ({ target }: SyntheticEvent) =>
    setInside(target instanceof Element && !target.closest('.parameters'));
  return (
    <div
      className="model-editor"
      onPointerDownCapture={begin}
      onKeyDownCapture={begin}
      onPointerLeave={() => setInside(false)}
    >
      <Editor model={inside || pulled ? model : paced} {...rest} />
    </div>
  );
}
