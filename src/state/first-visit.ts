import { create } from 'zustand';
import { editView, useGesture, useHistory } from './workspace.ts';

/** Whether the page introduces itself. It does so to a browser that has no stored workspace and came by no link. */
export const useFirstVisit = create(() => ({ greeting: false }));

/** The greeting goes at the first edit, but not during a drag, since the page moves up when it goes. */
export function greet(): void {
  useFirstVisit.setState({ greeting: true });
  const endIfBegun = () => {
    if (useHistory.getState().past.length === 0 || useGesture.getState().active) return;
    for (const stop of stops) stop();
    useFirstVisit.setState({ greeting: false });
  };
  const stops = [useHistory.subscribe(endIfBegun), useGesture.subscribe(endIfBegun)];
  endIfBegun();
}

export function closeGreeting(): void {
  useFirstVisit.setState({ greeting: false });
  // This has the workspace stored, which is what marks the next visit as a return.
  editView({});
}
