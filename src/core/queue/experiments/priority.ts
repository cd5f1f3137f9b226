/** The video multiplexer with loss priority (Lu et al., section 5.2). A slot is a frame. */
import FlatQueue from 'flatqueue';
import { oneByOne } from '../../models/streams.ts';
import { sum } from '../../numeric/matrix.ts';
import { randomStream } from '../../numeric/random.ts';
import { collect } from '../blocks.ts';
import { slotRun } from '../cost.ts';
import { delayAxis, LOSS, plot, type Experiment } from '../experiment.ts';
import { LogHistogram } from '../log-histogram.ts';
import { including, sourcesThatFill, type ResolvedSettings } from '../resolved-settings.ts';
import { unstable } from '../warnings.ts';

/** Frames of all sources together, which bounds the time of a run. */
const FRAMES = 60_000;

/**
 * Essential work is served first, in order, and never lost. What is left of the link is shared equally among the
 * sources that have other work, which is dropped when their next frame comes. `phases` rise within [0, 1).
 */
export function priorityMultiplexer(
  sources: (() => number)[],
  phases: number[],
  link: number,
  essential: number,
  frames: number,
) {
  const delays = new LogHistogram(1);
  // Every waiting source has had the same service, `given`, so each is done when that reaches its `goal`.
  const goals = new Float64Array(sources.length);
  const waiting = new Uint8Array(sources.length);
  const due = new FlatQueue<number>();
  let [now, backlog, given, active, offered, dropped] = [0, 0, 0, 0, 0, 0];

  for (let frame = 0; frame <= frames; frame++) {
    for (let source = 0; source < sources.length; source++) {
      let spare = (frame + phases[source] - now) * link - backlog;
      now = frame + phases[source];
      backlog = Math.max(0, -spare);
      while (spare > 0 && active > 0) {
        const [first = 0, goal = 0] = [due.peek(), due.peekValue()];
        if (waiting[first] && goals[first] === goal) {
          if ((goal - given) * active > spare) {
            given += spare / active;
            break;
          }
          spare -= (goal - given) * active--;
          given = goal;
          waiting[first] = 0;
        }
        due.pop();
      }
      if (waiting[source]) {
        dropped += goals[source] - given;
        waiting[source] = 0;
        active--;
      }
      // The last round only settles the frames before it.
      if (frame === frames) continue;
      const size = Math.max(0, sources[source]());
      backlog += Math.min(size, essential);
      delays.add(backlog / link, 1);
      if (size <= essential) continue;
      offered += size - essential;
      due.push(source, (goals[source] = given + size - essential));
      waiting[source] = 1;
      active++;
    }
  }
  return { loss: offered && dropped / offered, delays };
}

function countsOf(settings: ResolvedSettings): number[] {
  const full = sourcesThatFill(settings);
  const grid = [0.3, 0.45, 0.6, 0.7, 0.8, 0.9, 1, 1.15].map((share) => Math.max(1, Math.round(share * full)));
  return including([...new Set(grid)], settings.sources);
}

const SOURCES = { label: 'sources', kind: 'number' } as const;

export const priority: Experiment = {
  label: 'Video priority',
  centre: 'mean',
  layout: (settings) => ({
    figures: {
      loss: { label: 'Unprotected data dropped', kind: 'chance' },
      meanDelay: { label: 'Protected: mean delay', kind: 'time' },
      delay99: { label: 'Protected: 99% delay', kind: 'time' },
      peakDelay: { label: 'Protected: longest delay', kind: 'time', most: true },
    },
    curves: {
      loss: {
        ...plot('Unprotected data dropped', LOSS, SOURCES, countsOf(settings)),
        help: 'What is still unsent when the next frame comes; it sets the picture quality.',
      },
      delay: {
        ...plot('Delay of the protected part', delayAxis(settings), SOURCES, countsOf(settings)),
        help: "The time until a frame's protected part has left. None of it is lost.",
      },
    },
  }),

  size: (input) => slotRun(input, FRAMES, 30),

  run(input, settings, seed) {
    const counts = countsOf(settings);
    const most = counts[counts.length - 1];
    const frames = Math.ceil(Math.min(settings.length ?? settings.traffic.count, FRAMES / most));
    const random = randomStream(seed, 'copies');
    const copies = Array.from({ length: most }, () => ({
      phase: random(),
      values: collect(input.copy(random, frames), frames),
    }));
    const results = counts.map((count) => {
      const chosen = copies.slice(0, count).sort((a, b) => a.phase - b.phase);
      const sources = chosen.map(({ values }) => oneByOne((block) => block.set(values), frames));
      const phases = chosen.map(({ phase }) => phase);
      return priorityMultiplexer(sources, phases, settings.link, settings.essential, frames);
    });
    const { loss, delays } = results[counts.indexOf(settings.sources)];
    const { step } = settings;
    return {
      observed: frames * counts[0],
      figures: {
        loss,
        meanDelay: delays.mean * step,
        delay99: delays.quantile(0.99) * step,
        peakDelay: delays.quantile(1) * step,
      },
      curves: {
        loss: results.map((each) => each.loss),
        delay: results.map((each) => each.delays.quantile(settings.percentile / 100) * step),
      },
    };
  },

  assess(input, { sources, essential, link, seed }) {
    const frames = input.trace ?? collect(input.path(seed, FRAMES), FRAMES);
    const mean = sum(frames.map((size) => Math.min(size, essential))) / frames.length;
    const consequence = 'that is the essential work alone, whose delay grows without end';
    const notes = input.timed
      ? ['This queue takes frames, so each slot is one and the answer depends on the slot.']
      : [];
    return { warnings: unstable((sources * mean) / link, consequence), notes, inSlots: true };
  },
};
