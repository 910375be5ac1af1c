// A legend made of marks in the top margin. Plot's own lies outside the SVG, and so would miss a download.
import * as Plot from '@observablehq/plot';
import { SVG_NAMESPACE } from './drawing.js';
import { lineLook, markerLook, textWidth, wrapped } from './looks.js';

const ROW_HEIGHT = 18;
/** Between the lines of one text. */
const LINE_HEIGHT = 15;
const SAMPLE_WIDTH = 44;
const PADDING = 6;
const SPACING = 16;

export interface Legend {
  height: number;
  marks: Plot.Markish[];
}

export interface ShownSolver {
  name: string;
  /** Its place among the report's solvers. */
  look: number;
}

interface Layout {
  width: number;
  marginLeft: number;
  hasLines?: boolean;
  /** Text below the names. */
  notes?: string[];
}

/** Text whose first line is at this place, from the top left of the figure. */
interface Placed {
  x: number;
  y: number;
  lines: string[];
}

function lineSample(look: number, x: number, y: number): Plot.RenderFunction {
  const { stroke, strokeDasharray, strokeWidth } = lineLook(look);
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

/** Texts follow each other in rows. One that is wider than a row is broken, so that none is cut off. */
class Rows {
  private readonly width: number;
  private x = PADDING;
  private y = ROW_HEIGHT * 0.75;
  private nextY = this.y;

  constructor(width: number) {
    this.width = width;
  }

  get height(): number {
    return this.nextY + PADDING;
  }

  /** @param indent the room in front of the text */
  add(text: string, indent: number): Placed {
    const lines = wrapped(text, this.width - 2 * PADDING - indent);
    const entryWidth = indent + textWidth(text);
    if (this.x + entryWidth > this.width - PADDING) this.startRow();
    const placed = { x: this.x, y: this.y, lines };
    this.x += entryWidth + SPACING;
    this.nextY = this.y + (lines.length - 1) * LINE_HEIGHT + ROW_HEIGHT;
    return placed;
  }

  startRow(): void {
    this.x = PADDING;
    this.y = this.nextY;
  }
}

/** The chart's `marginTop` must be the legend's height. */
export function legendOf(
  solvers: ShownSolver[],
  { width, marginLeft, hasLines, notes = [] }: Layout,
): Legend {
  const sampleWidth = hasLines ? SAMPLE_WIDTH : 10;
  const rows = new Rows(width);
  const names = solvers.map(({ name }) => rows.add(name, sampleWidth + PADDING));
  const remarks = notes.map((note) => {
    rows.startRow();
    return rows.add(note, 0);
  });

  const { height } = rows;
  const at = (x: number, y: number) =>
    ({ frameAnchor: 'top-left', dx: x - marginLeft, dy: y - height }) as const;
  const textMarks = ({ x, y, lines }: Placed, indent: number, options: Plot.TextOptions): Plot.Markish[] =>
    lines.map((line, k) =>
      Plot.text([line], { ...at(x + indent, y + k * LINE_HEIGHT), lineAnchor: 'middle', ...options }),
    );
  const entryMarks = (place: Placed, k: number): Plot.Markish[] => [
    hasLines ? lineSample(solvers[k].look, place.x, place.y) : null,
    Plot.dot([0], { ...at(place.x + sampleWidth / 2, place.y), ...markerLook(solvers[k].look) }),
    ...textMarks(place, sampleWidth + PADDING, { ariaDescription: 'legend' }),
  ];
  const noteMarks = remarks.flatMap((place) => textMarks(place, 0, { fontStyle: 'italic' }));
  return { height, marks: [...names.flatMap(entryMarks), ...noteMarks] };
}
