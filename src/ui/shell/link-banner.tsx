import { keepLinkModels, leaveLink, useSession } from '../../state/session.ts';

export function LinkBanner() {
  const onLink = useSession(({ place }) => place === 'link');
  if (!onLink) return null;
  return (
    <section className="banner" aria-label="Shared link">
      <p>You are looking at a shared link. Your own workspace is untouched.</p>
      <button type="button" className="button" onClick={() => void keepLinkModels()}>
        Add these models to mine
      </button>
      <button type="button" className="button" onClick={() => void leaveLink()}>
        Back to my workspace
      </button>
    </section>
  );
}
