import type { KeyboardEvent } from 'react';
import { formatPercent } from '../../../core/base/format.ts';
import type { Step } from '../../../core/models/families/histogram/tes/schema.ts';
import { clamp } from '../../../core/numeric/bounds.ts';
import { PAD, type Scales } from './scales.ts';

interface StepShapeProps {
  step: Step;
  index: number;
  probability: number;
  density: number;
  selected: boolean;
  scales: Scales;
  onFocus: () => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

const COARSE = matchMedia('(pointer: coarse)').matches;
/** The least width of anything that can be grabbed, in pixels. */
const REACH = COARSE ? 26 : 14;

/** One step with its grips. A step too narrow to grab has a wider body, with the side grips outside that. */
export function StepShape(props: StepShapeProps) {
  const { step, index, probability, density, selected, scales, onFocus, onKeyDown } = props;
  // Far outside the plot, coordinates would be too large to draw well.
  const near = (x: number) => clamp(x, scales.left - 60, scales.right + 60);
  const [left, right] = [near(scales.toX(step.left)), near(scales.toX(step.right))];
  const top = Math.max(PAD.top - 8, Math.min(scales.toY(density), scales.floor - 4));
  const height = scales.floor - top;
  const middle = (left + right) / 2;
  const half = Math.max(REACH, (right - left) / 2);
  const drawn = Math.max(2, right - left);
  const grips = [
    { grip: 'left', x: middle - half, y: top + height / 2, width: REACH, height },
    { grip: 'right', x: middle + half, y: top + height / 2, width: REACH, height },
    { grip: 'top', x: middle, y: top, width: 2 * half - REACH, height: Math.min(REACH, height) },
  ];
  return (
    <g
      className={selected ? 'step selected' : 'step'}
      // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- SVG has no input element.
      role="slider"
      tabIndex={0}
      aria-label={`Step ${index + 1}`}
      aria-describedby="step-keys"
      aria-valuemin={-0.5}
      aria-valuemax={0.5}
      aria-valuenow={(step.left + step.right) / 2}
      aria-valuetext={`from ${step.left} to ${step.right}, probability ${formatPercent(probability, 3)}`}
      onFocus={onFocus}
      onKeyDown={onKeyDown}
    >
      <rect className="step-fill" x={middle - drawn / 2} y={top} width={drawn} height={height} />
      <rect
        data-grip="body"
        data-step={index}
        x={middle - Math.max(drawn, REACH) / 2}
        y={top}
        width={Math.max(drawn, REACH)}
        height={height}
      />
      {grips
        .filter(({ grip }) => selected || grip === 'top' || right - left > 2 * REACH)
        .map(({ grip, x, y, width, height: tall }) => (
          <g key={grip}>
            <rect
              data-grip={grip}
              data-step={index}
              x={x - width / 2}
              y={y - tall / 2}
              width={width}
              height={tall}
            />
            {selected && <circle className="step-handle" cx={x} cy={y} r={COARSE ? 6 : 4} />}
          </g>
        ))}
    </g>
  );
}
