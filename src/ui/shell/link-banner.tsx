import { keepLinkModels, leaveLink, useSession } from '../../state/session.ts';
import { Button } from '../controls/button.tsx';

export function LinkBanner() {
  const onLink = useSession(({ place }) => place === 'link');
  if (!onLink) return null;
  return (
    <section className="banner" aria-label="Shared link">
      <p>You are looking at a shared link. Your own workspace is untouched.</p>
      <Button onClick={() => void keepLinkModels()}>Add these models to mine</Button>
      <Button onClick={() => void leaveLink()}>Back to my workspace</Button>
    </section>
  );
}
