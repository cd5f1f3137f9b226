import { Ellipsis } from 'lucide-react';
import { memo, type RefObject } from 'react';
import { report } from '../../state/notices.ts';
import { Menu } from '../controls/menu.tsx';
import { download } from '../download.ts';
import { figureCsv } from './figure-csv.ts';
import type { Figure } from './figure.ts';

/** What a chart has on show at the moment. */
export interface Shown {
  figure: Figure;
  picture: (format: 'png' | 'svg') => Promise<Blob>;
}

interface ChartMenuProps {
  title: string;
  disabled: boolean;
  /** A ref, so that the menu is not rendered again for every frame of a drag. */
  shown: RefObject<Shown | null>;
  onResetZoom: () => void;
}

export const ChartMenu = memo(function ChartMenu({ title, disabled, shown, onResetZoom }: ChartMenuProps) {
  const save = async (format: 'png' | 'svg' | 'csv') => {
    if (!shown.current) return;
    const { figure, picture } = shown.current;
    download(format === 'csv' ? new Blob([figureCsv(figure)]) : await picture(format), title, format);
  };
  const items = [
    { label: 'Save as PNG', run: () => void save('png').catch(report) },
    { label: 'Save as SVG', run: () => void save('svg').catch(report) },
    { label: 'Save as CSV', run: () => void save('csv').catch(report) },
    { label: 'Reset zoom', run: onResetZoom },
  ];
  return <Menu compact icon={Ellipsis} label={`${title}: export`} items={items} disabled={disabled} />;
});
