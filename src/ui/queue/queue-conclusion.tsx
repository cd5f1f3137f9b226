/** What the open queue found: for the trace, or with none for the selected model, and then for the others. */
import { formatList } from '../../core/base/format.ts';
import { doubtsOn } from '../../core/models/quality.ts';
import { poissonNote } from '../../core/queue/answer.ts';
import { QUEUE_INPUTS, SETTINGS_OF } from '../../core/queue/settings.ts';
import { useTraceAssumed } from '../../state/assumed.ts';
import { useComparedAssumed } from '../../state/compared.ts';
import { resumeQueue, useOutcomes, type Outcome } from '../../state/queue.ts';
import { selectedModel, useWorkspace } from '../../state/workspace.ts';
import { Conclusion, NoConclusion } from '../capacity/conclusion.tsx';
import { assumptionsInWords } from '../capacity/words.ts';
import { Unbroken } from '../controls/unbroken.tsx';
import { Assumed } from '../doubts/assumed.tsx';
import type { QueueSeries } from './figures.ts';
import { QUESTIONS } from './questions.ts';
import type { OpenQueue } from './setting.tsx';

/** Each sentence once, after the names that it concerns unless that is everyone. */
function gathered(series: QueueSeries[], pick: (outcome: Outcome) => string[]): string[] {
  const own = series.filter(({ result }) => result.sourceId !== 'baseline');
  return [...new Set(own.flatMap(({ result }) => pick(result)))].map((sentence) => {
    const names = own.filter(({ result }) => pick(result).includes(sentence)).map(({ name }) => name);
    return names.length === own.length ? sentence : `${names.join(', ')}: ${sentence}`;
  });
}

/** The settings that shape only a chart, or only one kind of service, go unsaid. */
const MINOR = ['percentile', 'room', 'phases', 'scv', 'service', 'priority', 'crosspoint'];

function assumptionsOf({ asked, experiment, originOf }: OpenQueue): string {
  const { target } = asked;
  if (experiment === 'sizing')
    return assumptionsInWords({
      ...asked,
      target: { ...target, goal: target.goal === 'buffer' ? 'buffer' : 'delay' },
    });
  const assumed = SETTINGS_OF[experiment]
    .filter((key) => !MINOR.includes(key))
    .filter((key) =>
      key === 'loss' || key === 'delay' ? target.assumed.includes(key) : originOf(key) === 'assumed',
    )
    .map((key) => `the ${QUEUE_INPUTS[key].label.toLowerCase()}`);
  return assumed.length > 0 ? `Assumed, until you give your own: ${formatList(assumed)}.` : '';
}

export function QueueConclusion({ queue, series }: { queue: OpenQueue; series: QueueSeries[] }) {
  const { asked, experiment, settings } = queue;
  const selected = useWorkspace((workspace) => selectedModel(workspace)?.id);
  const models = useWorkspace(({ document }) => document.models);
  const hasTrace = useWorkspace(({ trace }) => Boolean(trace?.analysis));
  const ofTrace = useTraceAssumed();
  const ofCompared = useComparedAssumed();
  const cancelled = useOutcomes(({ pending, problems }) => !pending && Object.keys(problems).length > 0);
  const own =
    series.find(({ result }) => result.sourceId === (hasTrace ? 'trace' : selected)) ??
    (hasTrace ? undefined : series.find(({ result }) => result.sourceId !== 'baseline'));
  if (!own?.result.estimates)
    return (
      <NoConclusion problem={own?.result.reason ?? (cancelled ? null : undefined)} onRetry={resumeQueue} />
    );

  const { conclude } = QUESTIONS[experiment];
  const { figure, meaning, aside } = conclude(own.result.estimates, own.result.settings);
  const others = series.filter((each) => each !== own);
  const modelsOf = (id: Outcome['sourceId']) => models.filter((model) => model.id === id);
  const remarks = ({ reason, warnings = [] }: Outcome) => (reason ? [reason] : warnings);
  const ownWarnings = remarks(own.result);
  const whose = own.isTrace ? '' : `For ${own.name}${own.caveat ? ` (${own.caveat})` : ''}. `;
  const growth = asked.target.growth === 1 ? '' : ' This is for today’s users, without the target’s growth.';
  return (
    <Conclusion
      asked={asked}
      label="The answer"
      figure={figure}
      meaning={meaning}
      assumptions={assumptionsOf(queue)}
      warnings={[
        ...ownWarnings,
        ...gathered(series, (each) => remarks(each).filter((said) => !ownWarnings.includes(said))),
      ]}
      notes={[
        ...settings.traffic.notes,
        ...gathered(series, ({ notes = [] }) => notes),
        ...(experiment === 'sizing' ? [poissonNote(settings)] : []),
        ...series.flatMap(({ result }) => modelsOf(result.sourceId).flatMap(doubtsOn)),
      ]}
      aside={
        // Sizing's ratios for other traffic would only bury the one that matters.
        experiment !== 'sizing' &&
        others.some(({ result }) => result.estimates) && (
          <ul className="comparisons queue-others" aria-label="Other traffic in the same queue">
            {others.map(({ key, name, colour, caveat, result }) => (
              <li key={key} style={{ borderColor: colour }}>
                <span>
                  {name} {caveat && <small className="caveat">{caveat}</small>}
                </span>{' '}
                <b>
                  {result.estimates
                    ? conclude(result.estimates, result.settings).figure.replace(/ of the .*/, '')
                    : '–'}
                </b>
              </li>
            ))}
          </ul>
        )
      }
    >
      <p className="comparisons">
        <span>
          <Unbroken>{whose + (aside ?? '') + growth}</Unbroken>
        </span>
      </p>
      <Assumed
        sentences={[
          ...ofTrace,
          ...ofCompared,
          ...gathered(series, ({ sourceId }) =>
            modelsOf(sourceId).flatMap(({ assumed = [] }) =>
              assumed.filter((each) => !ofTrace.includes(each)),
            ),
          ),
        ]}
      />
    </Conclusion>
  );
}
