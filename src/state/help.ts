import { create } from 'zustand';

/** The open page of the manual and perhaps a heading on it, such as "measures#autocorrelation". */
export const useHelp = create<{ topic: string | null }>(() => ({ topic: null }));

export const openHelp = (topic: string) => useHelp.setState({ topic });
