import { PAD } from './scales.ts';
import { spanFrom, type StepEditing } from './steps.ts';

const percent = (fraction: number) => `${100 * fraction}%`;

/** The whole interval, with the steps and the part on show. It is a slider that pans the plot. */
export function Overview({ steps, span, onSpan }: StepEditing) {
  const width = span[1] - span[0];
  return (
    <div className="overview" style={{ marginLeft: PAD.left, marginRight: PAD.right }}>
      {steps.map(({ left, right }, i) => (
        <i key={i} style={{ left: percent(left + 0.5), width: percent(right - left) }} />
      ))}
      <b style={{ left: percent(span[0] + 0.5), width: percent(width) }} />
      <input
        type="range"
        aria-label="Pan the density"
        title="The whole interval from −0.5 to 0.5. Drag to pan."
        min={-0.5}
        max={0.5}
        step="any"
        value={span[0] + width / 2}
        onChange={(event) => onSpan(spanFrom(event.target.valueAsNumber - width / 2, width))}
      />
    </div>
  );
}
