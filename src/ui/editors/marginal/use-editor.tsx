import { useMemo, useState, type ReactNode } from 'react';
import { formatNumber } from '../../../core/base/format.ts';
import { describeQuantity } from '../../../core/base/quantity.ts';
import type { WorkspaceModel } from '../../../core/document/schema.ts';
import { editOf, marginalsOf } from '../../../core/models/edited-histograms.ts';
import {
  originalOf,
  withStretch,
  withWeighing,
} from '../../../core/models/engines/marginal/edit-marginal.ts';
import {
  peakOf,
  sharesIn,
  stretchedPeak,
  stretchToPeak,
  usualThreshold,
  weighingToShare,
} from '../../../core/models/engines/marginal/pooled.ts';
import { familyOf } from '../../../core/models/registry.ts';
import { editHistograms } from '../../../state/histogram-edits.ts';
import { useGesture } from '../../../state/workspace.ts';
import { MARGIN, type Figure } from '../../chart/figure.ts';
import { lineOf } from '../../chart/lines.ts';
import { Alert, useRefusal } from '../../controls/alert.tsx';
import { NumberField } from '../../controls/number-field.tsx';
import { usePalette } from '../../theme.ts';
import { Bars } from './bars.tsx';
import { frameOf, type Frame } from './frame.ts';
import { TailHandle } from './tail-handle.tsx';

/** What the Histogram chart shows while it is edited. */
interface Editor {
  figure: Figure;
  /** The bars and the handles, which lie on the plot. */
  over: ReactNode;
  /** The field for the peaks' factor. */
  field: ReactNode;
}

/** The frame that suits the histograms, except that it holds still under a gesture. */
function useHeldFrame(suited: Frame | null, moving: boolean): Frame | null {
  const [held, hold] = useState(suited);
  if (!moving && held !== suited) hold(suited);
  return moving && suited ? (held ?? suited) : suited;
}

/** The editor of a model's histograms. Without a model there is none. */
export function useEditor(model: WorkspaceModel | undefined, log: boolean): Editor | null {
  const palette = usePalette();
  const moving = useGesture(({ active }) => active);
  const [refusal, refuse] = useRefusal(model?.params);
  // Until the tail is stretched, the model has no threshold to keep.
  const [placed, place] = useState<{ usual: number; at: number }>();
  const view = useMemo(() => {
    if (!model) return null;
    const marginals = marginalsOf(model);
    return { marginals, frame: frameOf(marginals, log), usual: usualThreshold(marginals) };
  }, [model, log]);
  const frame = useHeldFrame(view && view.frame, moving);

  const drawn = useMemo(() => {
    if (!model || !view || !frame) return null;
    const { edges, range } = frame;
    const shares = sharesIn(view.marginals, edges);
    const originalShares = sharesIn(view.marginals.map(originalOf), edges);
    // On the logarithmic scale an empty bar is drawn below the foot, where a 0 would break the line.
    const inPercent = (list: number[]) => ({
      x: edges,
      y: list.map((share) => 100 * (share || range[0] / 10)),
    });
    const inside =
      familyOf(model.family).group === 'Combined'
        ? `, inside the ${model.family === 'sum' ? 'sum' : 'profile'}`
        : '';
    const figure: Figure = {
      title: 'Histogram',
      help: 'Drag a bar up or down, or the peak sideways.',
      topic: 'guide#editing-the-histogram',
      x: {
        title: describeQuantity(model.quantity) + inside,
        log: false,
        range: [edges[0], edges[edges.length - 1]],
      },
      y: {
        title: `% in a bar of ${formatNumber(edges[1] - edges[0])}`,
        log,
        range: [100 * range[0], 100 * range[1]],
      },
      lines: [
        { ...lineOf('Before editing', palette.trace, inPercent(originalShares), 1.2), fill: palette.band },
        { ...lineOf(model.name, palette.models[model.colour], inPercent(shares)), key: 'edited', moving },
      ],
    };
    return { figure, shares, originalShares };
  }, [model, view, frame, log, moving, palette]);
  if (!model || !view || !frame || !drawn) return null;

  const { marginals, usual } = view;
  const { figure, ...shares } = drawn;
  const stretch = editOf(model)?.stretch;
  const threshold = stretch?.above ?? (placed?.usual === usual ? placed.at : usual);
  const [originalPeak, peak] = [peakOf(marginals.map(originalOf)), stretchedPeak(marginals, stretch)];

  const stretchTail = (above: number, to: number) =>
    editHistograms(model.id, (now) => {
      const wanted = stretchToPeak(now, above, to);
      place({ usual, at: wanted.above });
      return (marginal) => withStretch(marginal, wanted);
    });
  const setShare = (bar: number, share: number) =>
    editHistograms(model.id, (now) => {
      const weighing = weighingToShare(now, frame.edges[bar], frame.edges[bar + 1], share);
      return (marginal) => withWeighing(marginal, weighing);
    });
  const restore = (bar: number) =>
    editHistograms(
      model.id,
      () => (marginal) => withWeighing(marginal, [frame.edges[bar], frame.edges[bar + 1], 1]),
    );

  const over = (
    <div
      className="marginal-editor"
      // A refusal covers part of the plot, so it goes when the user moves on.
      onBlurCapture={() => refuse(null)}
      style={{
        left: MARGIN.l,
        right: MARGIN.r,
        top: MARGIN.t,
        bottom: MARGIN.b,
        '--model': palette.models[model.colour],
      }}
    >
      <Bars
        frame={frame}
        {...shares}
        onShare={(bar, share) => refuse(setShare(bar, share))}
        onRestore={(bar) => refuse(restore(bar))}
      />
      <TailHandle
        frame={frame}
        label="Where the tail begins"
        caption="tail"
        value={threshold}
        onChange={(above) => refuse(stretchTail(above, peak))}
      />
      <TailHandle
        frame={frame}
        label="Peak"
        caption="peak"
        value={peak}
        onChange={(to) => refuse(stretchTail(threshold, to))}
      />
      <Alert text={refusal} />
    </div>
  );
  // A multiple of a peak that is 0 or below would not be a higher peak.
  const field = originalPeak > 0 && (
    <span
      className="inline-field"
      title="Stretches the tail until the peak is this many times the original one"
    >
      <span aria-hidden>Peaks ×</span>
      <NumberField
        label="Peaks, times the original"
        value={peak / originalPeak}
        digits={3}
        onCommit={(factor) => stretchTail(threshold, factor * originalPeak)}
      />
    </span>
  );
  return { figure, over, field };
}
