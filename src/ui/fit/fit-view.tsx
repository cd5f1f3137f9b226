import { lazy, memo, Suspense, useMemo } from 'react';
import type { CurveId } from '../../core/measure/measures.ts';
import { useCurves } from '../../state/curves.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { Button } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { EditorPane } from '../editors/editor-pane.tsx';
import { Welcome } from '../shell/welcome.tsx';
import { chartText } from './charts.ts';
import { curveFigure, pathFigure, type Scene } from './figures.ts';
import { LagsField } from './lags-field.tsx';
import { ModelPanel } from './model-panel.tsx';
import { useScene } from './use-scene.ts';
import './fit.css';

const BestView = lazy(() => import('../best/best-view.tsx'));

const ORDER: CurveId[] = ['histogram', 'spectrum', 'acf', 'dispersion', 'peakedness'];
const PATH_LENGTHS = [100, 300, 1000, 3000];

export function FitView() {
  const scene = useScene();
  const pending = useCurves((curves) => curves.pending);
  const ranking = useWorkspace(({ document }) => document.view.ranking);
  if (!scene) return <Welcome />;
  return (
    <main className="fit-view" aria-busy={pending}>
      {ranking ? (
        <Suspense fallback={<div aria-busy />}>
          <BestView />
        </Suspense>
      ) : (
        <div className="fit-charts">
          <PathChart scene={scene} />
          {ORDER.map((id) => (
            <CurveChart key={id} scene={scene} id={id} />
          ))}
        </div>
      )}
      <div className="inspector">
        <ModelPanel />
        <EditorPane />
      </div>
    </main>
  );
}

const PathChart = memo(function PathChart({ scene }: { scene: Scene }) {
  const selected = useWorkspace(({ document }) => document.view.selected);
  const figure = useMemo(() => pathFigure(scene, selected), [scene, selected]);
  const { pathLength } = scene.view;
  const options = [...new Set([...PATH_LENGTHS, pathLength])].map((value) => ({
    value,
    label: `first ${value}`,
  }));
  return (
    <Chart figure={figure} className="chart-path">
      <Select
        label="Values on show"
        value={pathLength}
        options={options}
        onChange={(value) => editView({ pathLength: value })}
      />
    </Chart>
  );
});

const CurveChart = memo(function CurveChart({ scene, id }: { scene: Scene; id: CurveId }) {
  const figure = useMemo(() => curveFigure(scene, id), [scene, id]);
  const { flipped } = scene.view;
  const flip = () =>
    editView({ flipped: flipped.includes(id) ? flipped.filter((each) => each !== id) : [...flipped, id] });
  return (
    <Chart figure={figure} className={`chart-${id}`}>
      {id === 'acf' && <LagsField />}
      {chartText(id, scene.quantity).flips && (
        <Button
          variant="toggle"
          aria-pressed={figure.y.log}
          aria-label={`${figure.title}: log scale`}
          onClick={flip}
        >
          log
        </Button>
      )}
    </Chart>
  );
});
