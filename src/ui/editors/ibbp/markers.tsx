import { useMemo, useState } from 'react';
import { formatNumber } from '../../../core/base/format.ts';
import { isSlotted } from '../../../core/base/quantity.ts';
import { fitRecord } from '../../../core/document/model-file.ts';
import type { WorkspaceModel } from '../../../core/document/schema.ts';
import { isCurve } from '../../../core/measure/summary.ts';
import { ibbpAt, type Ibbp } from '../../../core/models/families/on-off/ibbp.ts';
import { modelProblems } from '../../../core/models/model.ts';
import { clamp } from '../../../core/numeric/bounds.ts';
import { leastBy } from '../../../core/numeric/minimise.ts';
import { useCurves } from '../../../state/curves.ts';
import { byHand, updateModel } from '../../../state/models.ts';
import { shownSummary, useWorkspace } from '../../../state/workspace.ts';
import { Chart } from '../../chart/chart.tsx';
import { MARGIN, type Figure } from '../../chart/figure.ts';
import { dotsOf, lineOf, traceLine } from '../../chart/lines.ts';
import { GESTURE } from '../../controls/slider.tsx';
import { usePalette } from '../../theme.ts';

/** Three markers that slide along the points of the trace's peakedness curve. The IBBP through them follows at once. */
export default function Markers({ model, colour }: { model: WorkspaceModel; colour: string }) {
  const summary = useWorkspace(shownSummary);
  const drawn = useCurves((curves) => curves.results[model.id]);
  const palette = usePalette();
  const [problem, setProblem] = useState<{ params: unknown; text: string } | null>(null);
  const params = model.params as Ibbp;
  const { markers } = params;
  const curve =
    summary && isSlotted(summary.quantity) && isCurve(summary.curves.peakedness)
      ? summary.curves.peakedness
      : null;
  const stops = useMemo(
    () =>
      markers.map((slots) =>
        curve ? curve.x.indexOf(leastBy(curve.x, (x) => Math.abs(Math.log(x / slots)))) : 0,
      ),
    [curve, markers],
  );

  const figure = useMemo((): Figure | null => {
    if (!curve) return null;
    const own = drawn && isCurve(drawn.curves.peakedness) ? drawn.curves.peakedness : null;
    const moving = drawn?.draft;
    const marked = { x: stops.map((i) => curve.x[i]), y: stops.map((i) => curve.y[i]) };
    return {
      title: 'Markers',
      help: 'Drag them along the curve; the IBBP comes as near to all three as it can.',
      topic: 'models#on-off-sources',
      x: { title: 'mean holding time (slots)', log: true, range: [1, curve.x[curve.x.length - 1]] },
      y: { title: 'peakedness', log: true },
      lines: [
        traceLine(palette, curve),
        ...(own ? [{ ...lineOf(model.name, colour, own), key: 'model', moving }] : []),
        { ...dotsOf('Markers', colour, marked, 3.4), unlisted: true, moving },
      ],
    };
  }, [curve, drawn, stops, colour, model.name, palette]);
  if (!summary || !curve || !figure || curve.x.length < 4)
    return (
      <p className="help">Open a trace of 100 slots or more to fit it by markers on its peakedness curve.</p>
    );

  const last = curve.x.length - 1;
  const move = (marker: number, to: number) => {
    // A marker pushes the others along.
    const own = clamp(to, 1 + marker, last - 2 + marker);
    const next = stops.map((stop, i) =>
      i < marker ? Math.min(stop, own - marker + i) : i > marker ? Math.max(stop, own - marker + i) : own,
    );
    const placed: Ibbp['markers'] = [curve.x[next[0]], curve.x[next[1]], curve.x[next[2]]];
    const fit = ibbpAt(
      summary.mean,
      summary.whole,
      placed,
      [0, ...next].map((i) => curve.y[i]),
    );
    const met = typeof fit !== 'string' && {
      params: fit.params,
      quantity: summary.quantity,
      fit: fitRecord(fit),
    };
    if (met && modelProblems({ ...model, ...met }).length === 0)
      return updateModel(model.id, { ...byHand(model), unfitted: undefined, ...met });
    const kept = { ...params, markers: placed };
    if (modelProblems({ ...model, params: kept }).length > 0) return;
    updateModel(model.id, { params: kept, ...byHand(model) });
    setProblem({
      params: kept,
      text: typeof fit === 'string' ? fit : 'The IBBP through these points is out of range.',
    });
  };
  const handles = (
    <div className="brush" style={{ left: MARGIN.l, right: MARGIN.r, top: MARGIN.t, bottom: MARGIN.b }}>
      {stops.map((stop, i) => (
        <input
          key={i}
          type="range"
          className="slider"
          aria-label={`Marker ${i + 1}`}
          aria-valuetext={`${formatNumber(curve.x[stop])} slots`}
          max={last}
          value={stop}
          onChange={(event) => move(i, event.target.valueAsNumber)}
          {...GESTURE}
        />
      ))}
    </div>
  );
  return (
    <>
      <Chart figure={figure} className="inset" over={handles} />
      {problem?.params === params && (
        <p role="alert" className="callout">
          {problem.text} The model is as it was.
        </p>
      )}
    </>
  );
}
