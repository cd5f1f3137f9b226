import { useWorkspace } from '../../state/workspace.ts';
import { CalculatorSheet } from './calculator-sheet.tsx';
import { Guide } from './guide.tsx';
import { StaffingSheet } from './staffing-sheet.tsx';
import '../sheets/sheets.css';
import './calculators.css';

export default function CalculatorsView() {
  const id = useWorkspace(({ document }) => document.view.calculator ?? 'erlang-b');
  return (
    <main className="calculators-view">
      <Guide id={id} />
      <div key={id} className="calculator">
        {id === 'staffing' ? <StaffingSheet /> : <CalculatorSheet id={id} />}
      </div>
    </main>
  );
}
