import type { ReactNode } from 'react';
import type { Quantity } from '../../core/base/quantity.ts';

/** What a family's graphical editor is given. */
export interface EditorProps<P> {
  params: P;
  quantity: Quantity;
  colour: string;
  /** Takes new parameters, or returns why they are invalid. */
  onChange: (params: P) => string | null;
  /** The sliders and the best fits, which go under the picture. */
  children: ReactNode;
}
