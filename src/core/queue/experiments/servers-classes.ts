/** What the servers experiment adds for each class beside the main traffic: figures, curves and formulas. */
import type { AmountKind } from '../../base/amounts.ts';
import { mapValues } from '../../base/records.ts';
import { sum } from '../../numeric/matrix.ts';
import { isPoisson, modulatedWaits, priorityWaits, type ServedClass } from '../analysis/mean-wait.ts';
import type { ArrivalInput } from '../arrival-input.ts';
import { ranksOf, settingsOfClasses } from '../classes.ts';
import type { CurveSpec, FormulaResult, ResultLayout } from '../experiment.ts';
import type { ResolvedSettings } from '../resolved-settings.ts';
import { isExactMixture, serviceMixture } from '../service.ts';
import { hasPriority } from '../station.ts';

/**
 * The name of a figure or a curve for the class at this index. The main traffic, at index 0, is class 1.
 *
 * @example keyOfClass('meanWait', 1) // 'meanWaitOfClass2'
 */
export const keyOfClass = (key: string, index: number) => (index === 0 ? key : `${key}OfClass${index + 1}`);

/** The values of all classes in one record, each under its own names. */
export const byClass = <T>(all: Record<string, T>[]): Record<string, T> =>
  Object.fromEntries(
    all.flatMap((own, index) => Object.entries(own).map(([key, value]) => [keyOfClass(key, index), value])),
  );

/**
 * The main traffic's layout, and its figures and waits again for each other class. Their chances are plain numbers: the bound on
 * a chance that was never seen counts the main traffic's arrivals, and so would not hold for them.
 */
export function withOtherClasses(main: ResultLayout, { beside }: ResolvedSettings): ResultLayout {
  const unbounded = (kind: AmountKind): AmountKind => (kind === 'chance' ? 'number' : kind);
  const figures = beside.map(({ name }): ResultLayout['figures'] =>
    mapValues(main.figures, ({ label, kind }) => ({
      label: `${name}: ${label.toLowerCase()}`,
      kind: unbounded(kind),
      ofOtherClass: true,
    })),
  );
  const curves = beside.map(({ name }, i) => {
    const again = (chart: string): CurveSpec => {
      const { title, y, ...spec } = main.curves[chart];
      return {
        ...spec,
        title: `${name}: ${title.toLowerCase()}`,
        y: { ...y, kind: unbounded(y.kind) },
        ofClass: { chart, index: i + 1 },
      };
    };
    return { waiting: again('waiting'), meanWait: again('meanWait') };
  });
  return { figures: byClass([main.figures, ...figures]), curves: byClass([main.curves, ...curves]) };
}

/** Each class's mean wait, where all are Markovian and there is no limit on the places. `stretches` scale the services. */
export function classAnalyses(
  inputs: ArrivalInput[],
  settings: ResolvedSettings,
  stretches: number[],
): FormulaResult[] {
  const { servers, room } = settings;
  const processes = inputs.flatMap(({ markov }) => markov ?? []);
  if (room !== undefined || processes.length < inputs.length) return [];
  const all = settingsOfClasses(settings);
  const classesAt = (stretch: number): ServedClass[] =>
    all.map((own, i) => ({
      process: processes[i],
      service: serviceMixture({ ...own, serviceTime: stretch * own.serviceTime }),
    }));
  const poisson = processes.every(isPoisson);
  const alike = all.every((own) => own.service === 'exponential' && own.serviceTime === settings.serviceTime);
  const byPriority = hasPriority(settings);
  if (poisson ? servers > 1 && !alike : servers > 1 || byPriority) return [];

  const waitsAt = (stretch: number) =>
    poisson
      ? priorityWaits(classesAt(stretch), ranksOf(settings), servers)
      : modulatedWaits(classesAt(stretch));
  const [own, ...byLoad] = [1, ...stretches].map(waitsAt);
  if (!own && byLoad.every((waits) => !waits)) return [];
  const kendall = `${poisson ? 'M' : 'MMPP'}/${alike ? 'M' : 'G'}/${servers}`;
  return [
    {
      method: byPriority ? 'cobham' : 'mean-wait',
      label: byPriority ? `${kendall} with priority` : kendall,
      exact: all.every(isExactMixture),
      figures: byClass(all.map((_, i) => ({ meanWait: own?.[i] ?? NaN }))),
      curves: byClass(all.map((_, i) => ({ meanWait: byLoad.map((waits) => waits?.[i] ?? NaN) }))),
    },
  ];
}

/** The arrivals of all classes, for each one of the main traffic's. */
export const arrivalsForEach = (inputs: ArrivalInput[]) =>
  sum(inputs.map(({ perSecond }) => perSecond)) / inputs[0].perSecond;
