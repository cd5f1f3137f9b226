import { lazy, Suspense, useEffect } from 'react';
import { useCorrection } from '../../state/correction.ts';
import { Rail } from '../rail/rail.tsx';
import { TopStrip } from '../timeline/top-strip.tsx';
import { Boundary } from './boundary.tsx';
import { FileInput } from './file-input.tsx';
import { Greeting } from './greeting.tsx';
import { Header } from './header.tsx';
import { Lesson } from './lesson.tsx';
import { LinkBanner } from './link-banner.tsx';
import { Notices } from './notices.tsx';
import { listenForShortcuts } from './shortcuts.ts';
import { OpenView } from './views.tsx';

const ReadingDialog = lazy(() => import('../import/reading-dialog.tsx'));

function OpenCorrection() {
  const correction = useCorrection((state) => state.correction);
  return (
    <Suspense fallback={<div aria-busy hidden />}>
      {correction && <ReadingDialog key={correction.trace.id} {...correction} />}
    </Suspense>
  );
}

export function App() {
  useEffect(listenForShortcuts, []);
  return (
    <div className="app">
      <Header />
      <LinkBanner />
      <Greeting />
      <Lesson />
      <Boundary>
        <TopStrip />
      </Boundary>
      <div className="workbench">
        <Boundary>
          <Rail />
          <OpenView />
        </Boundary>
      </div>
      <OpenCorrection />
      <FileInput />
      <Notices />
    </div>
  );
}
