/** The plain questions that lead to a calculator. Their answers follow from the calculator, so only that is stored. */
import { SHEET_IDS, type SheetId } from './question.ts';

export const GUIDE = {
  sized: {
    label: 'What are you sizing?',
    answers: { servers: 'Servers or agents', shifts: 'Shifts', backup: 'A backup group', link: 'A link' },
  },
  whenBusy: {
    label: 'When all are busy, callers',
    answers: { lost: 'Are lost', wait: 'Wait', giveUp: 'Wait, then give up' },
  },
  arrivals: {
    label: 'Calls come',
    answers: { random: 'At random', bursts: 'In bursts', few: 'From a few callers' },
  },
};

export type GuideKey = keyof typeof GUIDE;
type Situation = { [Key in GuideKey]?: keyof (typeof GUIDE)[Key]['answers'] };

/** In the order in which they are asked. */
const KEYS = Object.keys(GUIDE) as GuideKey[];

const SITUATIONS: Record<SheetId, Situation> = {
  'erlang-b': { sized: 'servers', whenBusy: 'lost', arrivals: 'random' },
  'erlang-c': { sized: 'servers', whenBusy: 'wait', arrivals: 'random' },
  'erlang-a': { sized: 'servers', whenBusy: 'giveUp', arrivals: 'random' },
  'engset-loss': { sized: 'servers', whenBusy: 'lost', arrivals: 'few' },
  'engset-delay': { sized: 'servers', whenBusy: 'wait', arrivals: 'few' },
  hayward: { sized: 'servers', whenBusy: 'lost', arrivals: 'bursts' },
  'gi-m-k': { sized: 'servers', whenBusy: 'wait', arrivals: 'bursts' },
  overflow: { sized: 'backup', arrivals: 'random' },
  'equivalent-random': { sized: 'backup', arrivals: 'bursts' },
  admission: { sized: 'link' },
  staffing: { sized: 'shifts' },
};

/** The sheets that give this answer, and agree with `from` on every earlier question. */
function sheetsWith(from: SheetId, key: GuideKey, answer: string): SheetId[] {
  const earlier = KEYS.slice(0, KEYS.indexOf(key));
  return SHEET_IDS.filter(
    (id) =>
      SITUATIONS[id][key] === answer &&
      earlier.every((each) => SITUATIONS[id][each] === SITUATIONS[from][each]),
  );
}

/** The questions that lead to a sheet, each with its answer and with the answers that have a formula. */
export function questionsFor(id: SheetId) {
  return KEYS.flatMap((key) => {
    const value: string | undefined = SITUATIONS[id][key];
    const options = Object.entries(GUIDE[key].answers)
      .filter(([answer]) => sheetsWith(id, key, answer).length > 0)
      .map(([answer, label]) => ({ value: answer, label }));
    return value ? [{ key, label: GUIDE[key].label, value, options }] : [];
  });
}

/** The sheet after one answer is changed. It keeps the way that calls come, where a formula allows. */
export function sheetAfter(from: SheetId, key: GuideKey, answer: string): SheetId {
  const sheets = sheetsWith(from, key, answer);
  return sheets.find((id) => SITUATIONS[id].arrivals === SITUATIONS[from].arrivals) ?? sheets[0];
}
