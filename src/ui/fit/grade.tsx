import type { Quality } from '../../core/models/quality.ts';

export const Grade = ({ quality }: { quality: Quality }) => (
  <span className={`grade ${quality}`}>{quality}</span>
);
