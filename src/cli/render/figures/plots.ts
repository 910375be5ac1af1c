// The three kinds of chart. Plot sets all labels as text, so names need no escaping here.
import * as Plot from '@observablehq/plot';
import type { Profile } from '../../../benchmark/analysis/profiles.js';
import type { FactorFigure } from '../page-data/factor-figures.js';
import type { RunDetails } from '../page-data/packed-runs.js';
import type { ProfileFigure } from '../page-data/profile-figures.js';
import type { Draw } from './drawing.js';
import { legendOf, type ShownSolver } from './legend.js';
import { logAxis } from './log-axis.js';
import { CENTRED_LABEL, FRAME, lineLook, MARGIN_LEFT, markerLook, textWidth } from './looks.js';

const SHARE_AXIS = { ...CENTRED_LABEL, domain: [0, 1], tickFormat: '.0%', ticks: 5, grid: true };
const MARKERS_ON_CURVE = 5;
/** In ems. A tip must fit on either side of its point, even on a phone. */
const TIP_WIDTH = 12;

/** Each solver's markers stand at places of their own, so that curves which coincide all show. */
function markersOn({ points }: Profile, phase: number, low: number, high: number): Profile['points'] {
  return Array.from({ length: MARKERS_ON_CURVE }, (_, k) => {
    const x = low * (high / low) ** ((k + phase) / MARKERS_ON_CURVE);
    return { x, share: points.findLast((point) => point.x <= x)?.share ?? 0 };
  });
}

const threeDigits = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** @param solvers all those of the report, whose places decide their looks */
export function profileChart({ kind, profiles, labels, notes }: ProfileFigure, solvers: string[]): Draw {
  const xs = profiles.flatMap(({ points }) => points.map(({ x }) => x));
  const low = kind !== 'data' ? 1 : xs.reduce((a, b) => Math.min(a, b), 1) / 1.5;
  const high = 1.5 * xs.reduce((a, b) => Math.max(a, b), 1.5 * low);
  const stepsOf = ({ solver, points }: Profile) => {
    const ends = { x: high, share: points.at(-1)?.share ?? 0 };
    const starts = points[0]?.x === low ? [] : [{ x: low, share: 0 }];
    return [...starts, ...points, ends].map((point) => ({ solver, ...point }));
  };
  const shown = profiles.map(({ solver }) => ({ name: solver, look: solvers.indexOf(solver) }));
  const title = ({ solver, x, share }: { solver: string; x: number; share: number }): string =>
    `${solver}\n${threeDigits(100 * share)}% of ${labels.y}\n${threeDigits(x)}: ${labels.x}`;
  const position = { x: 'x', y: 'share' };

  return (width, isForScreen, document) => {
    const legend = legendOf(shown, { width, marginLeft: MARGIN_LEFT, hasLines: true, notes });
    const tip = Plot.pointer({ ...position, title, lineWidth: TIP_WIDTH, lineHeight: 1.2, maxRadius: width });
    return Plot.plot({
      ...FRAME,
      document,
      width,
      height: 260 + legend.height,
      marginTop: legend.height,
      marginLeft: MARGIN_LEFT,
      x: { ...CENTRED_LABEL, ...logAxis(low, high), label: labels.x },
      y: { ...SHARE_AXIS, label: labels.y },
      marks: [
        Plot.ruleY([0], { strokeOpacity: 0.4 }),
        profiles.map((profile, k) =>
          Plot.line(stepsOf(profile), { ...position, ...lineLook(shown[k].look), curve: 'step-after' }),
        ),
        profiles.map((profile, k) =>
          Plot.dot(markersOn(profile, (k + 0.5) / profiles.length, low, high), {
            ...position,
            ...markerLook(shown[k].look),
          }),
        ),
        legend.marks,
        isForScreen ? Plot.tip(profiles.flatMap(stepsOf), tip) : null,
      ],
    });
  };
}

export function factorChart({ measure, factor, label, levels, names, dots, notes }: FactorFigure): Draw {
  const solvers = names.map((name, look) => ({ name, look }));
  const band = Math.max(20, 8 * solvers.length + 8);
  const costs = dots.length > 0 ? dots.map(({ value }) => value) : [1];
  const x =
    measure === 'success'
      ? { ...SHARE_AXIS, inset: 8, label }
      : { ...CENTRED_LABEL, ...logAxis(Math.min(...costs) / 2, Math.max(...costs) * 2), grid: true, label };
  const striped = levels.filter((_, k) => k % 2 === 0);
  const marginLeft = 34 + Math.max(...levels.map(textWidth), 24);

  return (wanted, _, document) => {
    const width = Math.max(wanted, marginLeft + 180);
    const legend = legendOf(solvers, { width, marginLeft, notes });
    return Plot.plot({
      ...FRAME,
      document,
      width,
      height: legend.height + band * levels.length + FRAME.marginBottom,
      marginTop: legend.height,
      marginLeft,
      x,
      y: { ...CENTRED_LABEL, type: 'band', domain: levels, label: factor, padding: 0, tickSize: 0 },
      marks: [
        Plot.cell(striped, { y: Plot.identity, fill: '#888', fillOpacity: 0.12 }),
        // Each solver has its own line within a level, so that equal values do not hide each other.
        solvers.map((_, k) =>
          Plot.dot(
            dots.filter((dot) => dot.solver === k),
            {
              x: 'value',
              y: 'level',
              title: 'title',
              dy: 8 * (k - (solvers.length - 1) / 2),
              ...markerLook(k),
            },
          ),
        ),
        legend.marks,
      ],
    });
  };
}

/** @param history with positive excesses only, since the scale is logarithmic */
export function historyChart(solver: ShownSolver, problem: string, history: RunDetails['history']): Draw {
  const excesses = history.map(([, excess]) => excess);
  const lastEvaluation = history.at(-1)![0];
  return (width) => {
    const legend = legendOf([solver], {
      width,
      marginLeft: MARGIN_LEFT,
      hasLines: true,
      notes: [`On ${problem}`],
    });
    return Plot.plot({
      ...FRAME,
      width,
      height: 230 + legend.height,
      marginTop: legend.height,
      marginLeft: MARGIN_LEFT,
      x: { ...CENTRED_LABEL, ...logAxis(1, Math.max(lastEvaluation, 10)), label: 'evaluations' },
      y: {
        ...CENTRED_LABEL,
        ...logAxis(Math.min(...excesses) / 3, Math.max(...excesses) * 3, (tick) => tick.toExponential()),
        grid: true,
        label: 'lowest f − f* so far',
      },
      marks: [
        Plot.line(history, lineLook(solver.look)),
        Plot.dot(history, { ...markerLook(solver.look), r: 2.2 }),
        legend.marks,
      ],
    });
  };
}
