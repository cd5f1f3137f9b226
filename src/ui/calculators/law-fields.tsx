import { useState } from 'react';
import { isExponential, LAW_INPUTS, shapeInputOf, type Law } from '../../core/calculators/holding-law.ts';
import type { Asking } from '../../state/calculator-question.ts';
import { InputControl } from '../controls/input-control.tsx';

/** How the holding times vary. It starts folded away, unless they are not exponential. */
export function LawFields({ asking: { question, ask } }: { asking: Asking }) {
  const { law = {} } = question;
  const [opened, setOpened] = useState(false);
  const shape = shapeInputOf(law);
  const change = (changed: Law) => ask({ ...question, law: { ...law, ...changed } });
  return (
    <details
      className="law"
      open={opened || !isExponential(law)}
      onToggle={(event) => setOpened(event.currentTarget.open)}
    >
      <summary>More</summary>
      <InputControl
        layout="field"
        input={LAW_INPUTS.holdingLaw}
        help="The distribution of the holding times around their mean"
        value={law.holdingLaw ?? 'exponential'}
        onChange={(holdingLaw) => change({ holdingLaw })}
      />
      {shape && (
        <InputControl
          key={shape}
          layout="field"
          input={LAW_INPUTS[shape]}
          value={law[shape]}
          onChange={(value) => change({ [shape]: value })}
        />
      )}
    </details>
  );
}
