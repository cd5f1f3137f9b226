/** HTML and SVG in which text stays text: a string is escaped wherever it goes, and only `tag` makes markup. */

export interface Markup {
  html: string;
}

/** What is empty or false is left out. */
export type Content = Markup | string | false | null | undefined | Content[];

// A saved SVG is XML, which has no way to write most control characters.
const escaped = (text: string) =>
  text.replace(/[&<>"']/g, (each) => `&#${each.charCodeAt(0)};`).replace(/(?![\t\n])\p{Cc}/gu, ' ');

export function htmlOf(content: Content): string {
  if (!content) return '';
  if (Array.isArray(content)) return content.map(htmlOf).join('');
  return typeof content === 'string' ? escaped(content) : content.html;
}

/** @example tag('p', ['1 < ', tag('b', '2')], { class: 'sum' }).html // '<p class="sum">1 &#60; <b>2</b></p>' */
export function tag(name: string, content: Content, attributes: Record<string, string> = {}): Markup {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(value)}"`);
  const end = name === 'img' ? '' : `</${name}>`;
  return { html: `<${name}${pairs.join('')}>${htmlOf(content)}${end}` };
}

/** One element for each item that has content. */
export const tags = (name: string, items: Content[], attributes?: Record<string, string>) =>
  items.filter(Boolean).map((item) => tag(name, item, attributes));

export function table(head: string[], rows: Content[][], kind = 'figures'): Markup {
  const line = (cell: string, cells: Content[]) =>
    tag(
      'tr',
      cells.map((each) => tag(cell, each)),
    );
  const body = tag(
    'tbody',
    rows.map((row) => line('td', row)),
  );
  return tag('div', tag('table', [tag('thead', line('th', head)), body], { class: kind }), {
    class: 'scrolls',
  });
}
