import { notify } from '../state/notices.ts';

const LOOK_MS = 500;

/** Stores the whole site for use offline, once the first view is drawn, so that it does not compete with that. */
export function keepOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const timer = setInterval(() => {
    if (!document.querySelector('main') || document.querySelector('[aria-busy=true]')) return;
    clearInterval(timer);
    navigator.serviceWorker
      .register('./offline.js')
      .catch(() =>
        notify({ tone: 'info', text: 'The browser would not keep this page, so it will not open offline.' }),
      );
  }, LOOK_MS);
}
