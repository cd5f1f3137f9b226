import type { Plugin } from 'vite';

const UNUSED =
  'annotations annotations3d images updatemenus sliders rangeslider rangeselector grid errorbars colorbar'.split(
    ' ',
  );

/** Plotly's smallest bundle still registers parts that no chart here has. Its registry skips those that are absent. */
export const leanPlotly: Plugin = {
  name: 'lean-plotly',
  enforce: 'pre',
  // Styles for maps, and the bar of buttons that no chart shows.
  load(id) {
    if (id.endsWith('/maplibre-gl.css')) return '';
    return id.endsWith('/plotly.js/src/components/modebar/manage.js') ? 'module.exports = () => {};' : null;
  },
  transform(code, id) {
    if (!id.endsWith('/plotly.js/src/core.js')) return null;
    const lines = UNUSED.map((name) => `require('./components/${name}'),`);
    const gone = lines.find((line) => !code.includes(line));
    if (gone) this.error(`Plotly's core no longer has the line ${gone}`);
    return lines.reduce((rest, line) => rest.replace(line, ''), code);
  },
};
