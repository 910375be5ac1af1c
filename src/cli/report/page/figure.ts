// A chart with its caption, and the button that saves it as a file which stands by itself.
import { element } from '../../../playground/dom.js';

/** @param isForScreen whether the chart may answer the pointer */
export type Draw = (width: number, isForScreen: boolean) => Element;

const FULL_WIDTH = 560;
const LEAST_WIDTH = 320;
/** XML cannot hold these at all, not even escaped. */
const NOT_XML = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Black on white and of one width, whatever the screen. */
function svgFile(draw: Draw): Blob {
  const chart = draw(FULL_WIDTH, false) as SVGSVGElement;
  chart.setAttribute('color', 'black');
  chart.style.background = 'white';
  const text = new XMLSerializer().serializeToString(chart);
  return new Blob([text.replace(NOT_XML, ' ')], { type: 'image/svg+xml' });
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
