/**
 * What the address says of the screen: `?view=capacity/plan&help=plans&entry=accuracy`. It is all in the query, which a
 * static host ignores. That leaves the fragment to links, and the path to the host.
 */
import { documentSchema, type Document } from '../core/document/schema.ts';
import { helpParameters } from './help.ts';

type View = Document['view'];

/** The fields that hold each view's tab, and the tab within that. */
const TABS = {
  fit: ['ranking'],
  burstiness: ['section'],
  capacity: ['capacity', 'experiment'],
  calculators: ['calculator'],
} satisfies Record<NonNullable<View['open']>, (keyof View)[]>;

/** Such as "capacity/queues/overflow". A tab that was never chosen is left out, and the first view is "". */
function pathOf(view: View): string {
  const { open = 'fit' } = view;
  const tabs = TABS[open].map((field) => (view[field] === true ? field : view[field] || ''));
  if (open === 'capacity' && view.capacity !== 'queues') tabs.pop();
  const path = [open, ...tabs.filter(Boolean)].join('/');
  return path === 'fit' ? '' : path;
}

/** A view turned to the path's tab, or null if there is no such tab. */
export function viewAt(path: string, view: View): View | null {
  const [open, ...tabs] = path.split('/');
  if (!Object.hasOwn(TABS, open)) return null;
  const fields = TABS[open as keyof typeof TABS];
  const chosen = fields.map((field, i) => [field, tabs[i] === field || tabs[i]]);
  // The queue that was last open is remembered while another of the Capacity view's tabs shows.
  if (open === 'capacity' && tabs[0] !== 'queues') chosen.pop();
  if (tabs.length > chosen.length) return null;
  return documentSchema.shape.view.safeParse({ ...view, open, ...Object.fromEntries(chosen) }).data ?? null;
}

export function readAddress(address: string): { path: string | null; topic: string | null } {
  const query = new URL(address).searchParams;
  const [page, entry] = [query.get('help'), query.get('entry')];
  return { path: query.get('view') || null, topic: page ? page + (entry ? `#${entry}` : '') : null };
}

/** An address with its view and its page of the manual replaced. The rest of it stays. */
export function writeAddress(address: string, view: View | null, topic: string | null): string {
  const url = new URL(address);
  const own = { view: view && pathOf(view), ...helpParameters(topic) };
  const others = url.search
    .slice(1)
    .split('&')
    .filter((pair) => pair && !Object.hasOwn(own, pair.split('=')[0]));
  const pairs = Object.entries(own).flatMap(([name, value]) =>
    value ? [`${name}=${encodeURIComponent(value).replaceAll('%2F', '/')}`] : [],
  );
  url.search = [...others, ...pairs].join('&');
  return url.href;
}
