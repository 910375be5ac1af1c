// What a chart is, and how it becomes a file. The page and the command both use this.

/**
 * @param isForScreen whether the chart may answer the pointer
 * @param document where there is no browser
 */
export type Draw = (width: number, isForScreen: boolean, document?: Document) => Element;

export const FULL_WIDTH = 560;
export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

/** XML cannot hold these at all, not even escaped. */
const NOT_XML = /[\p{Cc}\p{Cs}\ufffe\uffff]/gu;

/** Black on white and of one width, whatever the screen. */
export function drawnForPaper(draw: Draw, document?: Document): Element {
  const chart = draw(FULL_WIDTH, false, document) as SVGSVGElement;
  chart.setAttribute('color', 'black');
  chart.style.background = 'white';
  return chart;
}

export const asXml = (text: string): string => text.replace(NOT_XML, ' ');
