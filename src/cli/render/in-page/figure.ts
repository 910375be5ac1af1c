// A chart with its caption, and the button that saves it as a file which stands by itself.
import { element } from '../../../playground/dom.js';
import { asXml, drawnForPaper, FULL_WIDTH, type Draw } from '../figures/drawing.js';

const LEAST_WIDTH = 320;

function svgFile(draw: Draw): Blob {
  const text = new XMLSerializer().serializeToString(drawnForPaper(draw));
  return new Blob([asXml(text)], { type: 'image/svg+xml' });
}

function download(title: string, draw: Draw): void {
  const words = title.toLowerCase().match(/[a-z\d-]+/g) ?? [];
  const href = URL.createObjectURL(svgFile(draw));
  element('a', { href, download: `${words.join('-')}.svg` }).click();
  URL.revokeObjectURL(href);
}

export function figure(title: string, draw: Draw): HTMLElement {
  // On a phone a narrower drawing keeps its text readable, where a shrunken one would not.
  const width = Math.max(Math.min(document.documentElement.clientWidth - 24, FULL_WIDTH), LEAST_WIDTH);
  const button = element('button', { onclick: () => download(title, draw) }, 'Download SVG');
  return element('figure', {}, element('figcaption', {}, title, button), draw(width, true));
}
