import { TriangleAlert } from 'lucide-react';
import type { Likeness } from '../../api/likeness.ts';
import { withLabels } from '../../state/option-labels.ts';
import { Sparkline } from '../chart/sparkline.tsx';
import { Table } from '../controls/table.tsx';

const STRIPS = [
  ['trace', 'Trace', 'var(--text)'],
  ['exported', 'Export', 'var(--accent)'],
] as const;

/** The export beside the trace: a verdict, the rate of each over time on one scale, and their figures. */
export function LikenessPanel({ likeness: { rows, picture, verdict, notes } }: { likeness: Likeness }) {
  const highest = Math.max(...picture.trace.rates, ...picture.exported.rates);
  const lowest = Math.min(0, ...picture.trace.rates, ...picture.exported.rates);
  const cells = rows.map(({ label, trace, exported, differs }) => [
    label,
    trace,
    differs ? (
      <strong key="differs" className="differs">
        <TriangleAlert size={12} aria-label="Differs:" /> {exported}
      </strong>
    ) : (
      exported
    ),
  ]);
  return (
    <>
      <output className={rows.some(({ differs }) => differs) ? 'callout' : 'verdict'}>{verdict}</output>
      {STRIPS.map(([key, name, colour]) => (
        <figure key={key}>
          <figcaption className="help">
            {name}: the rate over {picture[key].lasts}
          </figcaption>
          <div style={{ width: `${100 * picture[key].width}%` }}>
            <Sparkline
              label={`${name}: the rate over time`}
              values={picture[key].rates}
              colour={colour}
              range={[lowest, highest]}
            />
          </div>
        </figure>
      ))}
      <Table head={[null, 'Trace', 'Export']} corner="Figure" rows={cells} />
      <p className="help">Dispersion is the variance over the mean, which is 1 for purely random arrivals.</p>
      {notes.map((note) => (
        <p key={note} className="help">
          {withLabels(note)}
        </p>
      ))}
    </>
  );
}
