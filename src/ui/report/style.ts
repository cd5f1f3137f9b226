/** The report's own styles, for the screen and for paper. */
export const STYLE = `
@page { margin: 16mm }
body { max-width: 900px; margin: 32px auto; padding: 0 16px; color: #1b2433; background: #fff;
  font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; print-color-adjust: exact }
h1 { margin: 0; font-size: 18px }
h2 { margin: 1.6em 0 0.4em; padding-top: 0.6em; border-top: 1px solid #e0e4ea; font-size: 1.2em }
h3 { margin: 1em 0 0.2em; font-size: 1em }
h2, h3 { break-after: avoid }
p, ul { margin: 0.45em 0 }
ul { padding-left: 1.3em }
small, figcaption { color: #566072; font-size: 0.87em }
table.narrow { width: auto; min-width: 14em }
.answer, .plan { font-size: 1.15em }
.answer b, .plan b { display: block; font-size: 2em; line-height: 1.2 }
.warning { padding: 0.45em 0.8em; border-left: 3px solid #c99214; background: #fdf5e0; color: #6b4600 }
.scrolls { overflow-x: auto }
table { width: 100%; margin: 0.5em 0; border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.25em 0.5em; border-bottom: 1px solid #e0e4ea; text-align: left; vertical-align: top }
th { color: #566072; font-size: 0.87em; font-weight: 400 }
tr > :first-child { min-width: 9em; padding-left: 0 }
tr > :not(:first-child) { overflow-wrap: normal }
.figures tr > :not(:first-child) { text-align: right }
.words td:nth-child(2) { min-width: 9em }
.swatch { display: inline-block; width: 0.65em; height: 0.65em; margin-right: 0.4em; border-radius: 50% }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 300px), 1fr)); gap: 0 16px }
figure { margin: 0.6em 0 }
img { display: block; width: 100% }
figure, tr, .warning { break-inside: avoid }
@media print {
  body { max-width: none; margin: 0; padding: 0; font-size: 10pt }
  .scrolls { overflow: visible; break-inside: avoid }
}`;
