import { splitAtAmounts } from '../../core/base/format.ts';

/** A sentence in which no line ends between a number and its unit. The text itself is unchanged, for copying. */
export function Unbroken({ children }: { children: string }) {
  return splitAtAmounts(children).map((piece, i) =>
    i % 2 === 0 ? (
      piece
    ) : (
      <span key={i} style={{ whiteSpace: 'nowrap' }}>
        {piece}
      </span>
    ),
  );
}
