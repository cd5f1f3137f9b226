import { create } from 'zustand';

type Theme = 'light' | 'dark';

/** What charts need as plain values; everything else takes its colours from base.css. */
export interface Palette {
  surface: string;
  text: string;
  grid: string;
  trace: string;
  /** The second trace. */
  compared: string;
  /** Traffic with no bursts, drawn to compare with. */
  baseline: string;
  /** Curves that belong to no trace or model. */
  accent: string;
  /** Where a target was not met. */
  missed: string;
  /** Time in which the trace was not measured. */
  unknown: string;
  band: string;
  highlight: string;
  models: string[];
}

export const PALETTES: Record<Theme, Palette> = {
  light: {
    surface: '#ffffff',
    text: '#566072',
    grid: '#eceef2',
    trace: '#1b2433',
    compared: '#9333ea',
    baseline: '#98a1b0',
    accent: '#1f5fd6',
    missed: '#b42318',
    unknown: '#e0a010',
    band: 'rgba(27, 36, 51, 0.11)',
    highlight: 'rgba(31, 95, 214, 0.16)',
    models:
      '#e0590b #1f77d4 #0e9268 #b13fc4 #b08400 #d6336c #0d8fa3 #6a55e0 #6b8e0f #9c5a3c #64748b #c21f1f'.split(
        ' ',
      ),
  },
  dark: {
    surface: '#1a1f29',
    text: '#a3adbd',
    grid: '#282f3c',
    trace: '#e6eaf1',
    compared: '#c471ff',
    baseline: '#6f7a8c',
    accent: '#78aaff',
    missed: '#ff9c92',
    unknown: '#e0a010',
    band: 'rgba(230, 234, 241, 0.14)',
    highlight: 'rgba(120, 170, 255, 0.22)',
    models:
      '#ff9147 #5fb0ff #3fd1a0 #e08af0 #ebc23a #ff7aa5 #45d0e3 #a596ff #a9d145 #d9a184 #9aa9bf #ff6b6b'.split(
        ' ',
      ),
  },
};

const STORAGE_KEY = 'burstlab-theme';
const system = matchMedia('(prefers-color-scheme: dark)');

/** The user's own choice, if they made one and the browser lets us keep it. */
function chosen(): Theme | null {
  try {
    const theme = localStorage.getItem(STORAGE_KEY);
    return theme === 'light' || theme === 'dark' ? theme : null;
  } catch {
    return null;
  }
}

const systemTheme = (): Theme => (system.matches ? 'dark' : 'light');
export const useTheme = create<{ theme: Theme }>(() => ({ theme: 'light' }));

function show(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  useTheme.setState({ theme });
}

show(chosen() ?? systemTheme());
system.addEventListener('change', () => show(chosen() ?? systemTheme()));

/** Switching back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const theme = useTheme.getState().theme === 'dark' ? 'light' : 'dark';
  show(theme);
  try {
    if (theme === systemTheme()) localStorage.removeItem(STORAGE_KEY);
    else localStorage.setItem(STORAGE_KEY, theme);
  } catch {
    // The choice then lasts until the page is closed; the workspace's own save reports the storage.
  }
}

export function usePalette(): Palette {
  return PALETTES[useTheme(({ theme }) => theme)];
}
