/** What growth rests on, in words. */
import { formatMoment } from '../../base/format-moment.ts';
import { countOf, formatDuration } from '../../base/format.ts';
import type { Model } from '../../models/model.ts';
import type { TraceOrModel } from '../../models/trace-or-model.ts';
import { clockText } from '../../trace/clock.ts';
import type { Sample } from '../../trace/sample.ts';
import { usersInWords } from './factor.ts';
import { sharesCycle } from './grow-model.ts';
import { rhythmOf, timesToGrow } from './grow.ts';

export interface Remarks {
  notes: string[];
  warnings: string[];
}

const DAY = 86_400;
/** Beyond this, so much of the answer is rhythm that the error in the rhythm outweighs the bursts. */
const FAR_GROWTH = 30;

const listed = (parts: string[]) =>
  parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts[0];

/** What was taken as the rhythm of a trace, and where the trace cannot tell. */
function traceRemarks(sample: Sample, growth: number): Remarks {
  const { periods, burstTime, swingTime, events, video, duration } = rhythmOf(sample);
  if (video)
    return {
      notes: [
        'The trace looks like one video, so more users are more streams, which share neither scenes nor key frames.',
      ],
      warnings:
        growth > 1
          ? ['Viewers of one live stream share every frame, and then everything grows together.']
          : [],
    };
  const inSeconds = sample.quantity.slot !== null || timesToGrow(sample) !== undefined;
  const lasting = (time: number) => (inSeconds ? formatDuration(time, 2) : countOf(Math.round(time), 'slot'));
  const shared = [
    'the mean',
    ...(periods.length > 0 ? [`what repeats every ${listed(periods.map(lasting))}`] : []),
    ...(swingTime ? [`swings of about ${lasting(swingTime)} or longer`] : []),
    ...(events.length > 0 ? [countOf(events.length, 'surge')] : []),
  ];
  const notes = [
    `The rhythm, which all users share, was taken to be ${shared.length > 1 ? listed(shared) : 'the mean alone'}. ` +
      "The rest was taken as each user's own bursts, which partly cancel.",
  ];
  const warnings: string[] = [];
  if (events.length > 0) {
    const moment = sample.clock && clockText(sample.clock, events[0]);
    const when = moment ? formatMoment(moment) : `${lasting(events[0])} after the start`;
    warnings.push(
      `The trace cannot tell whether many users or one made its ${events.length > 1 ? `surges, the highest at ${when}` : `surge at ${when}`}. ` +
        `Many were assumed; if it was one, ${growth > 1 ? 'less is needed' : 'more is needed as long as that user stays'}.`,
    );
  }
  if (growth > 1)
    (events.length > 0 ? notes : warnings).push(
      `This takes users' bursts${swingTime ? ` of under ${lasting(swingTime)}` : ''} to be their own, which the trace cannot show. ` +
        'If yours burst together, as in a retry storm or at the start of a job, go by the figure for everything growing together.',
    );
  if (growth > 1 && inSeconds && duration < DAY)
    notes.push(
      `The trace lasts ${lasting(duration)}, so the answer is for such a stretch, and not for the day's peak.`,
    );
  if (growth > Math.min(FAR_GROWTH, duration / burstTime) && growth > 2)
    warnings.push(
      `With ${usersInWords(growth)}, the same bursts are used many times over. Rarer ones, and shared swings too faint to see today, ` +
        'would show by then, so the need may be higher.',
    );
  return { notes, warnings };
}

function modelRemarks(model: Model): Remarks {
  const shared = sharesCycle(model) ? 'its cycle, in phase, and nothing else' : 'nothing';
  return {
    notes: [
      `More users are independent paths of the model, which share ${shared}. ` +
        'If its slow swings stand for a rhythm that users do share, grow the trace itself.',
    ],
    warnings: [],
  };
}

export function remarksOnGrowth(source: TraceOrModel, growth: number): Remarks {
  if (growth === 1) return { notes: [], warnings: [] };
  return 'trace' in source ? traceRemarks(source.trace, growth) : modelRemarks(source.model);
}
