// Charts as text, drawn without a browser.
import { DOMParser } from 'linkedom/worker';
import { asXml, drawnForPaper, FULL_WIDTH, SVG_NAMESPACE, type Draw } from './drawing.js';

/** An XML document, so that text and attributes are escaped as a file needs. */
const createSvgDocument = (): Document =>
  new DOMParser().parseFromString('<svg/>', 'image/svg+xml') as unknown as Document;

/** A file that stands by itself. */
export function svgFile(draw: Draw): string {
  const chart = drawnForPaper(draw, createSvgDocument());
  chart.setAttribute('xmlns', SVG_NAMESPACE);
  return `${asXml(chart.outerHTML)}\n`;
}

/** Markup for a page, whose colours it follows. */
export const inlineSvg = (draw: Draw): string =>
  asXml(draw(FULL_WIDTH, false, createSvgDocument()).outerHTML);
