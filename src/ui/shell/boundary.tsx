import { Component, type ReactNode } from 'react';
import { explain } from '../../state/notices.ts';
import { useWorkspace } from '../../state/workspace.ts';

/** Keeps the header usable when a view fails, and tries again after the next edit or undo. */
export class Boundary extends Component<{ children: ReactNode }, { problem: string | null }> {
  override state = { problem: null };
  private unsubscribe = () => {};

  static getDerivedStateFromError(error: unknown) {
    return { problem: explain(error) };
  }

  override componentDidMount() {
    this.unsubscribe = useWorkspace.subscribe(() => this.state.problem && this.retry());
  }

  override componentWillUnmount() {
    this.unsubscribe();
  }

  private retry() {
    this.setState({ problem: null });
  }

  override render() {
    if (!this.state.problem) return this.props.children;
    return (
      <main className="welcome" role="alert">
        <h2>This view could not be drawn</h2>
        <p>{this.state.problem}</p>
        <p>Your work is safe: undo the last step, or export your models.</p>
      </main>
    );
  }
}
