import { CALCULATORS } from '../../core/calculators/registry.ts';
import { CALCULATOR_IDS, type SheetId } from '../../core/calculators/question.ts';
import { editView, useWorkspace } from '../../state/workspace.ts';
import { Tabs } from '../controls/tabs.tsx';
import '../sheets/sheets.css';
import { CalculatorSheet } from './calculator-sheet.tsx';
import './calculators.css';
import { StaffingSheet } from './staffing-sheet.tsx';

const TABS = CALCULATOR_IDS.map((value): { value: SheetId; label: string } => ({
  value,
  label: CALCULATORS[value].label,
})).toSpliced(3, 0, {
  value: 'staffing',
  label: 'Staffing',
});

export default function CalculatorsView() {
  const id = useWorkspace(({ document }) => document.view.calculator ?? 'erlang-b');
  return (
    <main className="sheet-view">
      <Tabs label="Calculators" value={id} tabs={TABS} onChange={(calculator) => editView({ calculator })} />
      <div
        key={id}
        className="calculator"
        role="tabpanel"
        aria-label={TABS.find(({ value }) => value === id)?.label}
      >
        {id === 'staffing' ? <StaffingSheet /> : <CalculatorSheet id={id} />}
      </div>
    </main>
  );
}
