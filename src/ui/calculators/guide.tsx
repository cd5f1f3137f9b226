import { questionsFor, sheetAfter } from '../../core/calculators/guide.ts';
import { SHEET_IDS, type SheetId } from '../../core/calculators/question.ts';
import { CALCULATORS } from '../../core/calculators/registry.ts';
import { switchFormula } from '../../state/calculator-question.ts';
import { editView } from '../../state/workspace.ts';
import { Segmented } from '../controls/segmented.tsx';
import { Select } from '../controls/select.tsx';
import { Term } from '../help/help-link.tsx';

const STAFFING = {
  label: 'Staffing',
  summary: 'Agents for each period of the trace, by Erlang C, or by Erlang A if callers give up',
};

const namesOf = (id: SheetId) => (id === 'staffing' ? STAFFING : CALCULATORS[id]);
const FORMULAS = SHEET_IDS.map((value) => ({ value, label: namesOf(value).label }));

/** The questions that choose a formula, and the formula's name. */
export function Guide({ id }: { id: SheetId }) {
  const { label, summary } = namesOf(id);
  return (
    <section className="card guide" aria-label="Which formula">
      {questionsFor(id).map(({ key, ...question }) => (
        <div key={key}>
          <small aria-hidden>{question.label}</small>
          <Segmented {...question} onChange={(answer) => switchFormula(id, sheetAfter(id, key, answer))} />
        </div>
      ))}
      <footer>
        <p aria-live="polite">
          This is{' '}
          <b>
            <Term topic={id === 'staffing' ? 'calculators#staffing' : 'calculators#which-formula'}>
              {label}
            </Term>
          </b>
          . {summary}.
          {id === 'erlang-a' && ' If they also come in bursts, no formula here fits: check by simulating.'}
        </p>
        <div>
          <small aria-hidden>Or by name</small>
          <Select
            label="Formula by name"
            value={id}
            options={FORMULAS}
            onChange={(calculator) => editView({ calculator })}
          />
        </div>
      </footer>
    </section>
  );
}
