/** The question that each queue answers, and its answer in words. */
import { formatAmount, type AmountKind, type Estimate } from '../../core/base/amounts.ts';
import { countOf, formatList, formatNumber, formatPercent } from '../../core/base/format.ts';
import { bufferInWords, lossInWords } from '../../core/queue/answer.ts';
import type { Estimates } from '../../core/queue/experiment.ts';
import { EXPERIMENTS } from '../../core/queue/experiments.ts';
import { keyOfClass } from '../../core/queue/experiments/servers-classes.ts';
import type { ResolvedSettings } from '../../core/queue/resolved-settings.ts';
import type { ExperimentId, SERVICE_LAWS } from '../../core/queue/settings.ts';

interface Finding {
  /** The large figure, which is also what is listed for each model. */
  figure: string;
  /** Completes the figure. */
  meaning: string;
  /** One more sentence. */
  aside?: string;
}

interface Question {
  question: string;
  /** Its entry in the manual. */
  topic: string;
  /** The curves that support the conclusion. The others are shown on request. */
  charts: string[];
  conclude: (estimates: Estimates, settings: ResolvedSettings) => Finding;
}

/** Each completes "Service times vary". */
export const LAW_NAMES: Record<(typeof SERVICE_LAWS)[number], string> = {
  deterministic: 'not at all',
  erlang: 'a little (Erlang)',
  exponential: 'exponentially',
  hyperexponential: 'much (hyperexponential)',
  lognormal: 'lognormally',
  sizes: 'by size',
};

const amount = (kind: AmountKind, value: number | null, { traffic }: ResolvedSettings) =>
  formatAmount(kind, value ?? NaN, { traffic });

/** A chance that no run saw has no value. */
const share = ({ value }: Estimate) => (value ? formatPercent(value) : 'None');

const atCapacity = (settings: ResolvedSettings) => `at ${amount('perSlot', settings.capacity, settings)}`;

/** With a delay budget, the buffer is what the capacity serves in that time. */
export const bufferAt = (capacity: number, { delay, buffer, step }: ResolvedSettings) =>
  delay === undefined ? buffer : (capacity * delay) / step;

/** A curve's height between two of its points, on a logarithmic grid. Null outside the grid. */
function heightAt(x: number, grid: number[], points: Estimate[]): number | null {
  const next = grid.findIndex((each) => each >= x);
  if (grid[next] === x) return points[next].value;
  const [before, after] = [points[next - 1]?.value, points[next]?.value];
  if (!before || !after) return null;
  return before + ((after - before) * Math.log(x / grid[next - 1])) / Math.log(grid[next] / grid[next - 1]);
}

/** The figure is a ratio, so that it is not taken for a second answer. */
function shortcutFinding({ figures, curves }: Estimates, settings: ResolvedSettings): Finding {
  const need = figures.capacity.value;
  if (!need)
    return { figure: 'No capacity is enough', meaning: 'for this target, so there is nothing to estimate' };
  const { grid } = EXPERIMENTS.sizing.layout(settings).curves.effectiveBandwidth;
  const bandwidth = heightAt(bufferAt(need, settings), grid, curves.effectiveBandwidth);
  const filtered = figures.staticRate.value ?? NaN;
  const times = (estimate: number) => formatNumber(estimate / need, 2);
  return {
    figure: `${times(bandwidth ?? filtered)} times the need`,
    meaning: `is what you would provide by ${bandwidth ? 'the effective bandwidth formula' : 'the peak of the smoothed traffic'}`,
    aside:
      `The need itself, found by running the queue, is ${amount('perSlot', Math.max(need, settings.traffic.mean), settings)}.` +
      (bandwidth ? ` The peak of the smoothed traffic is ${times(filtered)} times that.` : ''),
  };
}

const ORDER_WORDS = { none: 'waits in one line with', first: 'goes ahead of', last: 'gives way to' };

/** With other classes at the servers, what matters is how the waits of all compare. */
function classesFinding({ figures }: Estimates, settings: ResolvedSettings): Finding {
  const { beside, servers, room, priority = 'none' } = settings;
  const time = (key: string, index: number) =>
    amount('time', figures[keyOfClass(key, index)].value, settings);
  const turnedAway = (index: number) => share(figures[keyOfClass('blocking', index)]);
  const names = beside.map(({ name }) => name);
  const sharing = `at ${countOf(servers, 'server')}, where it ${ORDER_WORDS[priority]} ${formatList(names)}`;
  const others = names.map((name, i) => {
    if (figures[keyOfClass('meanWait', i + 1)].value === null)
      return `No arrival of ${name} was served in the run.`;
    if (room === 0) return `Of ${name}, ${turnedAway(i + 1).toLowerCase()} is turned away.`;
    const lost = room === undefined ? '' : `, and ${turnedAway(i + 1).toLowerCase()} of it is turned away`;
    return `${name} waits ${time('meanWait', i + 1)} on average${lost}.`;
  });
  if (room === undefined)
    return {
      figure: time('meanWait', 0),
      meaning: `is this traffic’s mean wait ${sharing}`,
      aside: others.join(' '),
    };
  return {
    figure: `${turnedAway(0)} of the arrivals`,
    meaning: `of this traffic are turned away, with ${countOf(room, 'place')} to wait, ${sharing}`,
    aside: [...(room > 0 ? [`The rest wait ${time('meanWait', 0)} on average.`] : []), ...others].join(' '),
  };
}

function crossbarFinding({ figures }: Estimates, { ports, portLoad, crosspoint }: ResolvedSettings): Finding {
  const delay = `${formatNumber(figures.meanDelay.value ?? NaN)} cycles`;
  const system = `a switch of ${ports} ports at ${formatPercent(portLoad, 3)} load`;
  const cycle = 'A cycle is the time to send one cell, so 1 means no wait at all.';
  if (crosspoint === undefined)
    return { figure: delay, meaning: `is the mean time to cross ${system}`, aside: cycle };
  return {
    figure: `${share(figures.loss)} of the cells`,
    meaning: `are lost in ${system}, with room for ${countOf(crosspoint, 'cell')} at each crosspoint`,
    aside: `Those that get through take ${delay} on average. ${cycle}`,
  };
}

export const QUESTIONS: Record<ExperimentId, Question> = {
  sizing: {
    question: 'How close do quick estimates come to the need?',
    topic: 'queues#sizing',
    charts: ['capacity', 'effectiveBandwidth'],
    conclude: shortcutFinding,
  },
  overflow: {
    question: 'How often does the backlog exceed a size?',
    topic: 'queues#overflow',
    charts: ['overflow', 'backlog'],
    conclude: ({ figures }, settings) => ({
      figure: `${share(figures.overflow)} of the time`,
      meaning: `has a backlog above ${amount('work', settings.buffer, settings)}, ${atCapacity(settings)} with nothing dropped`,
      aside: `The largest backlog is ${amount('work', figures.peakBacklog.value, settings)}.`,
    }),
  },
  loss: {
    question: 'How much is lost at a given capacity?',
    topic: 'queues#loss-and-delay',
    charts: ['lossByBuffer', 'lossByLoad'],
    conclude: ({ figures }, settings) => ({
      figure: `${share(figures.loss)} of the traffic`,
      meaning: `is lost ${atCapacity(settings)} with ${bufferInWords(settings.buffer, settings.traffic)}`,
      aside: `Of what gets through, 99% is delayed by at most ${amount('time', figures.delay99.value, settings)}.`,
    }),
  },
  servers: {
    question: 'How long is the wait for a given number of servers?',
    topic: 'queues#servers',
    charts: ['waiting', 'meanWait'],
    conclude: (estimates, settings) => {
      if (settings.beside.length > 0) return classesFinding(estimates, settings);
      const { figures } = estimates;
      const time = (value: number | null) => amount('time', value, settings);
      const system = `${countOf(settings.servers, 'server')} and a mean service of ${time(settings.serviceTime)}`;
      const waits = `The mean wait is ${time(figures.meanWait.value)}, and 99% wait at most ${time(figures.wait99.value)}.`;
      return settings.room === undefined
        ? {
            figure: `${share(figures.waited)} of the arrivals`,
            meaning: `have to wait, with ${system}`,
            aside: waits,
          }
        : {
            figure: `${share(figures.blocking)} of the arrivals`,
            meaning: `are turned away, with ${countOf(settings.room, 'place')} to wait, ${system}`,
            aside: settings.room > 0 ? waits : undefined,
          };
    },
  },
  multiplex: {
    question: 'How many such sources can share a link?',
    topic: 'queues#multiplexing',
    charts: ['perSource', 'gain'],
    conclude: ({ figures }, settings) => ({
      figure: countOf(Math.floor(figures.admitted.value ?? 0), 'source'),
      meaning:
        `like this can share ${amount('perSlot', settings.link, settings)} with ${bufferInWords(settings.buffer, settings.traffic)}, ` +
        `and lose ${settings.loss > 0 ? `at most ${lossInWords(settings.loss)}` : 'nothing'}`,
      aside: `If each were sized alone, ${formatNumber(Math.floor(figures.unshared.value ?? 0))} would fit.`,
    }),
  },
  priority: {
    question: 'What does video lose if part of each frame goes first?',
    topic: 'queues#video-priority',
    charts: ['loss', 'delay'],
    conclude: ({ figures }, settings) => ({
      figure: `${share(figures.loss)} of the unprotected data`,
      meaning: `is dropped with ${countOf(settings.sources, 'source')} on a link of ${amount('perSlot', settings.link, settings)}`,
      aside: `The protected part all arrives, 99% of it within ${amount('time', figures.delay99.value, settings)}.`,
    }),
  },
  crossbar: {
    question: 'How long does it take to cross a switch?',
    topic: 'queues#crossbar',
    charts: ['cellLoss', 'delay'],
    conclude: crossbarFinding,
  },
};
