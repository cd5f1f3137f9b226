import { Check, Plus } from 'lucide-react';
import { lazy, memo, Suspense, useMemo } from 'react';
import type { CurveId } from '../../core/measure/measures.ts';
import { curvesOnShow, FURTHER_CURVES, useCurves } from '../../state/curves.ts';
import { editView, selectedModel, shownQuantity, useWorkspace } from '../../state/workspace.ts';
import { Chart } from '../chart/chart.tsx';
import { Button } from '../controls/button.tsx';
import { Select } from '../controls/select.tsx';
import { Tabs } from '../controls/tabs.tsx';
import { HistogramChart } from '../editors/marginal/histogram-chart.tsx';
import { Welcome } from '../shell/welcome.tsx';
import { Challenge } from './challenge.tsx';
import { chartText } from './charts.ts';
import { CurveGrip } from './curve-grip.tsx';
import { curveFigure, modelKey, pathFigure, type Scene } from './figures.ts';
import { Inspector } from './inspector.tsx';
import { LagsField } from './lags-field.tsx';
import { MisfitTable } from './misfit-table.tsx';
import { MISFIT_NAMES } from './misfit-words.ts';
import { useScene } from './use-scene.ts';
import './fit.css';

const BestView = lazy(() => import('../best/best-view.tsx'));

const PATH_LENGTHS = [100, 300, 1000, 3000];
const PARTS = [
  { value: 'charts', label: 'Charts' },
  { value: 'ranking', label: 'Ranking' },
] as const;

export function FitView() {
  const empty = useWorkspace((workspace) => shownQuantity(workspace) === null);
  const pending = useCurves((curves) => curves.pending);
  const ranking = useWorkspace(({ document }) => document.view.ranking);
  if (empty) return <Welcome />;
  return (
    <main className="fit-view" aria-busy={pending}>
      <div className="fit-bar">
        <Tabs
          label="Charts or ranking"
          value={ranking ? 'ranking' : 'charts'}
          tabs={PARTS}
          onChange={(part) => editView({ ranking: part === 'ranking' || undefined })}
        />
        {!ranking && <FurtherCharts />}
      </div>
      {ranking ? (
        <div className="fit-ranking">
          <Suspense fallback={<div aria-busy />}>
            <BestView />
          </Suspense>
        </div>
      ) : (
        <Charts />
      )}
      <Inspector />
    </main>
  );
}

const FurtherCharts = memo(function FurtherCharts() {
  const charts = useWorkspace(({ document }) => document.view.charts) ?? [];
  return FURTHER_CURVES.map((id) => (
    <Button
      key={id}
      variant="toggle"
      icon={charts.includes(id) ? Check : Plus}
      aria-pressed={charts.includes(id)}
      onClick={() => editView({ charts: toggled(charts, id) })}
    >
      {MISFIT_NAMES[id]}
    </Button>
  ));
});

const toggled = (ids: CurveId[], id: CurveId) =>
  ids.includes(id) ? ids.filter((each) => each !== id) : [...ids, id];

const Charts = memo(function Charts() {
  const scene = useScene();
  const curves = curvesOnShow(useWorkspace(({ document }) => document.view.charts));
  if (!scene) return null;
  return (
    <div className="fit-results">
      <Challenge />
      <MisfitTable />
      <div className="fit-charts" data-charts={curves.length + 1}>
        <PathChart scene={scene} />
        {curves.map((id) => (
          <CurveChart key={id} scene={scene} id={id} />
        ))}
      </div>
    </div>
  );
});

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
  const pulled = useWorkspace((workspace) => {
    const model = selectedModel(workspace);
    return id === 'acf' && model?.family === 'tes' ? model.id : undefined;
  });
  const figure = useMemo(() => curveFigure(scene, id), [scene, id]);
  const line = pulled === undefined ? undefined : figure.lines.find(({ key }) => key === modelKey(pulled));
  const flip = () => editView({ flipped: toggled(scene.view.flipped, id) });
  const Card = id === 'histogram' ? HistogramChart : Chart;
  return (
    <Card
      figure={figure}
      className={`chart-${id}`}
      handles={line && ((frame) => <CurveGrip key={line.key} line={line} frame={frame} />)}
    >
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
    </Card>
  );
});
