// A legend made of marks in the top margin. Plot's own lies outside the SVG, and so would miss a download.
import * as Plot from '@observablehq/plot';
import { SVG_NAMESPACE } from './drawing.js';
import { lineLook, markerLook, textWidth } from './looks.js';

const ROW_HEIGHT = 18;
const SAMPLE_WIDTH = 44;
const PADDING = 6;
const SPACING = 16;

export interface Legend {
  height: number;
  marks: Plot.Markish[];
}

interface Layout {
  width: number;
  marginLeft: number;
  hasLines: boolean;
  /** The index of the first solver's look, if that is not 0. */
  firstLook?: number;
  /** A line of text below the names. */
  warning?: string;
}

function lineSample(index: number, x: number, y: number): Plot.RenderFunction {
  const { stroke, strokeDasharray, strokeWidth } = lineLook(index);
  const attributes = {
    d: `M${x},${y}h${SAMPLE_WIDTH}`,
    stroke,
    'stroke-dasharray': strokeDasharray,
    'stroke-width': strokeWidth,
  };
  return (_index, _scales, _values, _dimensions, { document }) => {
    const path = document.createElementNS(SVG_NAMESPACE, 'path');
    for (const [name, value] of Object.entries(attributes)) path.setAttribute(name, String(value));
    return path;
  };
}

/** The chart's `marginTop` must be the legend's height. */
export function legendOf(
  solvers: string[],
  { width, marginLeft, hasLines, firstLook = 0, warning }: Layout,
): Legend {
  const sampleWidth = hasLines ? SAMPLE_WIDTH : 10;
  let x = PADDING;
  let y = ROW_HEIGHT * 0.75;
  const places = solvers.map((solver) => {
    const entryWidth = sampleWidth + PADDING + textWidth(solver);
    if (x > PADDING && x + entryWidth > width) {
      x = PADDING;
      y += ROW_HEIGHT;
    }
    const place = { x, y };
    x += entryWidth + SPACING;
    return place;
  });

  if (warning) y += ROW_HEIGHT;
  const height = y + ROW_HEIGHT + PADDING;
  const marks: Plot.Markish[] = places.flatMap((place, index) => {
    const at = (offset: number) =>
      ({ frameAnchor: 'top-left', dx: place.x + offset - marginLeft, dy: place.y - height }) as const;
    return [
      hasLines ? lineSample(firstLook + index, place.x, place.y) : null,
      Plot.dot([0], { ...at(sampleWidth / 2), ...markerLook(firstLook + index) }),
      Plot.text([solvers[index]], {
        ...at(sampleWidth + PADDING),
        lineAnchor: 'middle',
        ariaDescription: 'legend',
      }),
    ];
  });
  if (warning) {
    const place = { frameAnchor: 'top-left', dx: PADDING - marginLeft, dy: y - height } as const;
    marks.push(Plot.text([warning], { ...place, lineAnchor: 'middle', fontStyle: 'italic' }));
  }
  return { height, marks };
}
