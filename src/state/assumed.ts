/** What is assumed about the trace's file, and what becomes of that in models and results when the user answers. */
import { assumption, openDoubts } from '../api/read.ts';
import { keysOf } from '../core/base/records.ts';
import { changeAssumed } from '../core/document/edit.ts';
import type { Alternative, Doubt, Source } from '../core/read/reading.ts';
import { sameJson, useWorkspace, type Analysis, type TraceFile, type Workspace } from './workspace.ts';

export type ReadTrace = TraceFile & { analysis: Analysis };

const givenFor = ({ options, choice }: TraceFile): Alternative['options'] => ({ ...options, ...choice });

export const doubtsAbout = (trace: TraceFile, source: Source) => openDoubts(source, givenFor(trace));

/** The open doubts, as the sentences that every answer repeats. */
export const assumedAbout = (trace: TraceFile, source: Source) => doubtsAbout(trace, source).map(assumption);

export function useTraceAssumed(): string[] {
  const trace = useWorkspace((workspace) => workspace.trace);
  return trace?.analysis ? assumedAbout(trace, trace.analysis.source) : [];
}

/** In place of an assumption that the user has turned down. */
const outdated = ({ question, chosen }: Doubt) =>
  `Made from an earlier reading of the file, since corrected. ${question} It assumed: ${chosen}.`;

/** What a new reading of the same file says to a doubt of the old one. */
function verdictOn(doubt: Doubt, before: ReadTrace, after: ReadTrace): 'confirmed' | 'corrected' | 'open' {
  const [old, given] = [givenFor(before), givenFor(after)];
  const agrees = (key: keyof typeof given) =>
    // A column can be given by its name or by its number.
    (key === 'time' || key === 'value') && given[key] !== undefined
      ? before.analysis.preview.plan[key] === after.analysis.preview.plan[key]
      : sameJson(given[key], doubt.options[key]);
  if (keysOf(doubt.options).every(agrees)) return 'confirmed';
  const concerned = [doubt, ...doubt.others].flatMap(({ options }) => keysOf(options));
  return concerned.some((key) => given[key] !== undefined && !sameJson(given[key], old[key]))
    ? 'corrected'
    : 'open';
}

/**
 * The document and the ranking, once the workspace's file is read as `after`. What the user confirmed is no longer
 * repeated, and what rests on a reading that they corrected says so. A ranking outlasts a mere confirmation.
 */
export function withAnswers(
  workspace: Workspace,
  after: ReadTrace,
): Pick<Workspace, 'document'> & Partial<Workspace> {
  const { trace, document, ranking } = workspace;
  if (trace?.id !== after.id || !trace.analysis) return { document };
  const before = { ...trace, analysis: trace.analysis };
  const rewritten = new Map<string, string[]>();
  for (const doubt of doubtsAbout(before, before.analysis.source)) {
    const verdict = verdictOn(doubt, before, after);
    if (verdict !== 'open')
      rewritten.set(assumption(doubt), verdict === 'confirmed' ? [] : [outdated(doubt)]);
  }
  if (rewritten.size === 0) return { document };

  const rewrite = (assumed: string[] | undefined) => {
    if (!assumed?.some((sentence) => rewritten.has(sentence))) return assumed;
    const left = assumed.flatMap((sentence) => rewritten.get(sentence) ?? sentence);
    return left.length > 0 ? left : undefined;
  };
  const sameValues =
    [...rewritten.values()].flat().length === 0 && sameJson(before.analysis.summary, after.analysis.summary);
  return {
    document: changeAssumed(document, rewrite),
    ranking:
      ranking && sameValues
        ? { ...ranking, base: { ...ranking.base, assumed: rewrite(ranking.base.assumed) } }
        : null,
  };
}
