import { Upload, X } from 'lucide-react';
import { EXAMPLES, openExample } from '../../state/examples.ts';
import { closeGreeting, useFirstVisit } from '../../state/first-visit.ts';
import { report } from '../../state/notices.ts';
import { Button, IconButton } from '../controls/button.tsx';
import { pickFiles } from './file-input.tsx';
import './greeting.css';

const STARTS = EXAMPLES.filter(({ start }) => start);

/** What a first visit sees above the live example. The whole window takes a dropped file. */
export function Greeting() {
  const shown = useFirstVisit(({ greeting }) => greeting);
  if (!shown) return null;
  return (
    <section className="greeting" aria-label="Welcome">
      <p>
        <strong>Burstlab finds the capacity that bursty traffic needs.</strong>
        It measures and models your trace here: your data never leaves this machine.
      </p>
      <button type="button" className="drop-place" onClick={pickFiles}>
        <Upload size={18} aria-hidden />
        <span>
          <b>Drop a file, or choose one</b>A log, a spreadsheet or a capture
        </span>
      </button>
      <fieldset className="starts">
        <legend>Or start from an example</legend>
        {STARTS.map((example) => (
          <Button
            key={example.label}
            title={example.help}
            onClick={() => void openExample(example).catch(report)}
          >
            {example.start}
          </Button>
        ))}
      </fieldset>
      <IconButton icon={X} label="Hide the welcome" onClick={closeGreeting} />
    </section>
  );
}
