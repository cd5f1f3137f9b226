/** One HTML file that needs nothing else: no script, and its charts inside it as images. */
import { countOf, formatNumber } from '../../core/base/format.ts';
import { describeQuantity } from '../../core/base/quantity.ts';
import { addModel } from '../../core/document/edit.ts';
import { summaryForLink } from '../../core/document/link.ts';
import { EMPTY_DOCUMENT } from '../../core/document/schema.ts';
import { familyOf } from '../../core/models/registry.ts';
import { holdoutSentences, RANKING_COLUMNS, rankingRow } from '../../core/ranking/words.ts';
import { curvesForReport, modelOf } from '../../state/best.ts';
import { withLabels } from '../../state/option-labels.ts';
import { addressOf } from '../../state/session.ts';
import { useWorkspace } from '../../state/workspace.ts';
import type { Figure } from '../chart/figure.ts';
import { picture } from '../chart/plotly.ts';
import { download } from '../download.ts';
import { curveFigure, pathFigure } from '../fit/figures.ts';
import { PALETTES } from '../theme.ts';
import { capacityFigure, RANKING_HELP } from './capacity-figure.ts';

const STYLE = `
body { max-width: 1000px; margin: 32px auto; padding: 0 16px; color: #1b2433; font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere }
h1 { font-size: 24px } h2 { margin-top: 28px; font-size: 18px } small, figcaption { color: #566072 }
table { width: 100%; border-collapse: collapse } th, td { padding: 4px 8px; border-bottom: 1px solid #e0e4ea; text-align: right; overflow-wrap: normal }
tr > :first-child { padding-left: 0; text-align: left } .warning { padding: 8px 12px; background: #fdf5e0; color: #7d5200 }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 440px), 1fr)); gap: 16px } figure { margin: 0 } img { width: 100% }`;

const escaped = (text: string) => text.replace(/[&<>"']/g, (each) => `&#${each.charCodeAt(0)};`);
const tag = (name: string, text: string, kind = '') =>
  `<${name}${kind && ` class="${kind}"`}>${escaped(text)}</${name}>`;
const tags = (name: string, texts: string[], kind?: string) =>
  texts.map((text) => tag(name, text, kind)).join('');

async function image(figure: Figure): Promise<string> {
  const look = { palette: PALETTES.light, width: 0, height: 0, revision: '', fixed: true };
  const svg = await (await picture(document.createElement('div'), figure, look, 'svg')).text();
  return `<figure><img alt="${escaped(figure.title)}" src="data:image/svg+xml,${escaped(encodeURIComponent(svg))}">${tag('figcaption', figure.help)}</figure>`;
}

export async function saveReport(): Promise<void> {
  const { trace, ranking, document } = useWorkspace.getState();
  if (!trace?.analysis || !ranking) return;
  const { entries, failures, holdout, answer } = ranking;
  const { seed, inputs, view } = document;
  const { summary, head, source, notes } = trace.analysis;
  const model = modelOf(ranking, entries[0]);
  const drawn = await curvesForReport(model);
  const scene = {
    quantity: summary.quantity,
    summary,
    head,
    view: { ...view, lags: inputs.lags },
    palette: PALETTES.light,
    models: [{ model: { id: 1, name: model.name, colour: 0 }, drawn: { ...drawn, draft: false } }],
  };
  const figures = [
    capacityFigure(entries, PALETTES.light),
    pathFigure(scene, 1),
    ...(['histogram', 'acf', 'dispersion', 'peakedness'] as const).map((id) => curveFigure(scene, id)),
  ];
  const images = await Promise.all(figures.filter(({ lines }) => lines.length > 0).map(image));
  const link = await addressOf(
    addModel(
      { ...EMPTY_DOCUMENT, seed, summary: summaryForLink(summary, EMPTY_DOCUMENT.inputs.lags) },
      model,
    ),
  );
  const title = `Burstlab report: ${trace.name}${trace.synthetic ? ' (synthetic)' : ''}`;
  const { count, quantity, mean, variance, max } = summary;

  const html = [
    `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">`,
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">`,
    `${tag('title', title)}<style>${STYLE}</style>${tag('h1', title)}`,
    answer ? tag('p', answer) : '',
    tags('p', ranking.base.assumed ?? [], 'warning'),
    tag('h2', 'The trace'),
    tag(
      'p',
      `${countOf(count, 'value')} (${describeQuantity(quantity)}) from ${countOf(source.records, 'record')}, with a mean of ${formatNumber(mean, 4)}, a standard deviation of ${formatNumber(Math.sqrt(variance), 4)} and a peak of ${formatNumber(max, 4)}.`,
    ),
    tag('small', withLabels([...source.notes, ...notes].join(' '))),
    tag('h2', 'The best model'),
    tag('p', `${model.name}: ${entries[0].fit.label}.`) + tags('p', entries[0].fit.warnings, 'warning'),
    `<p><a href="${escaped(link)}">Open it in Burstlab</a>, with the trace's summary curves. The link does not carry the trace.</p>`,
    `<div class="charts">${images.join('')}</div>`,
    holdout
      ? tag('h2', 'How far to trust it') +
        tags('p', holdoutSentences(holdout)) +
        tags('p', holdout.warnings, 'warning')
      : '',
    tag('h2', 'Ranking') + tag('p', RANKING_HELP),
    `<table><tr>${tags('th', RANKING_COLUMNS)}</tr>${entries.map((entry) => `<tr>${tags('td', rankingRow(entry))}</tr>`).join('')}</table>`,
    failures.length > 0
      ? `${tag('h2', 'Not fitted')}<ul>${tags(
          'li',
          failures.map(({ family, reason }) => `${familyOf(family).label}. ${reason}`),
        )}</ul>`
      : '',
    '</html>\n',
  ];
  download(new Blob([html.join('\n')], { type: 'text/html' }), `${trace.name} report`, 'html');
}
