/** A state of a diagram, or with another `to` the arrow from it to that state. */
export interface Selection {
  from: number;
  to: number;
}

/** A selection whose state has been removed falls back on one that is there. */
export function within({ from, to }: Selection, states: number): Selection {
  const state = Math.min(from, states - 1);
  return { from: state, to: state === from && to < states ? to : state };
}

/** Left and Right go round the states. Down and Up go through the arrows that leave one, those of rate 0 included. */
export function afterKey({ from, to }: Selection, key: string, states: number): Selection | undefined {
  const round = (state: number) => (state + states) % states;
  const state = (at: number) => ({ from: round(at), to: round(at) });
  return {
    ArrowRight: state(from + 1),
    ArrowLeft: state(from - 1),
    ArrowDown: { from, to: round(to + 1) },
    ArrowUp: { from, to: round(to - 1) },
    Home: state(0),
    End: state(-1),
  }[key];
}
