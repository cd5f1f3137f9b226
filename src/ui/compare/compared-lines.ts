import { COMPARED_NAME } from '../../state/compared.ts';
import type { Line } from '../chart/figure.ts';
import { lineOf } from '../chart/lines.ts';
import type { Palette } from '../theme.ts';

export const comparedLine = (palette: Palette, points: Pick<Line, 'x' | 'y'>, width: number) =>
  lineOf(COMPARED_NAME, palette.compared, points, width);
