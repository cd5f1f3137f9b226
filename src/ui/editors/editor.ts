import type { ReactNode } from 'react';
import type { Quantity } from '../../core/base/quantity.ts';
import type { Path } from '../../core/models/family.ts';

/**
 * What a family's graphical editor is given. It works on one place in a model's parameters: the whole model, or one
 * inside a sum or a profile. So it reads `params` and writes through `onChange`, and never takes the selected model
 * for its own.
 */
export interface EditorProps<P> {
  /** The parameters at the place. */
  params: P;
  /** Where they lie in the whole model's. It is empty for the whole model, the only one that describes the trace. */
  path: Path;
  quantity: Quantity;
  colour: string;
  /** Takes new parameters for the place, or returns why they are invalid. */
  onChange: (params: P) => string | null;
  /** The sliders and the best fits, which go under the picture. */
  children: ReactNode;
}
