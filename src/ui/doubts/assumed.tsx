import { CircleHelp } from 'lucide-react';

/** The guesses about a file that an answer rests on. Spans, because some answers are an `output`. */
export function Assumed({ sentences = [] }: { sentences: string[] | undefined }) {
  return [...new Set(sentences)].map((sentence) => (
    <span key={sentence} className="callout assumed">
      <CircleHelp size={14} aria-hidden /> {sentence}
    </span>
  ));
}
