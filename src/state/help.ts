import { create } from 'zustand';

/** The open page of the manual and perhaps a heading on it, such as "measures#hurst-parameter". */
export const useHelp = create<{ topic: string | null }>(() => ({ topic: null }));

export const openHelp = (topic: string) => useHelp.setState({ topic });
export const closeHelp = () => useHelp.setState({ topic: null });

/** A topic as it stands in an address, where "#" would start a link's content. */
export function helpParameters(topic: string | null) {
  const [help, entry] = topic?.split('#') ?? [];
  return { help, entry };
}

/** @example helpQuery('measures#misfits') // "?help=measures&entry=misfits" */
export function helpQuery(topic: string): string {
  const { help, entry } = helpParameters(topic);
  return `?${new URLSearchParams({ help, ...(entry && { entry }) })}`;
}
