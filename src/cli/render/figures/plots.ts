// The three kinds of chart. Plot sets all labels as text, so names need no escaping here.
import * as Plot from '@observablehq/plot';
import type { Profile } from '../../../benchmark/analysis/pairs/profiles.js';
import type { Success } from '../../../benchmark/run/types.js';
import type { RunDetails } from '../page-data/packed-runs.js';
import type { PageData, ProfileFigure } from '../page-data/page-data.js';
import type { Draw } from './drawing.js';
import { legendOf } from './legend.js';
import { logAxis } from './log-axis.js';
import { CENTRED_LABEL, FRAME, lineLook, MARGIN_LEFT, markerLook, textWidth } from './looks.js';

const SHARE_AXIS = { ...CENTRED_LABEL, domain: [0, 1], tickFormat: '.0%', ticks: 5, grid: true };
const MARKERS_ON_CURVE = 5;

const ENDED: Record<Success, string> = { solved: 'solved', stationary: 'at a stationary point' };

/** Each solver's markers stand at places of their own, so that curves which coincide all show. */
function markersOn({ points }: Profile, phase: number, low: number, high: number): Profile['points'] {
  return Array.from({ length: MARKERS_ON_CURVE }, (_, k) => {
    const x = low * (high / low) ** ((k + phase) / MARKERS_ON_CURVE);
    return { x, share: points.findLast((point) => point.x <= x)?.share ?? 0 };
  });
}

function profileLabels({ kind, measure, success }: ProfileFigure): { x: string; y: string } {
  if (kind === 'performance')
    return { x: `${measure}, as a multiple of the best solver's`, y: `problems ${ENDED[success!]}` };
  const ending = success === 'solved' ? 'solved and ' : '';
  return { x: 'evaluations / (n + 1)', y: `problems ${ending}within τ = ${measure}` };
}

export function profileChart(set: ProfileFigure): Draw {
  const { kind, profiles, warning } = set;
  const xs = profiles.flatMap(({ points }) => points.map(({ x }) => x));
  const low = kind === 'performance' ? 1 : xs.reduce((a, b) => Math.min(a, b), 1) / 1.5;
  const high = 1.5 * xs.reduce((a, b) => Math.max(a, b), 1.5 * low);
  const stepsOf = ({ solver, points }: Profile) => {
    const ends = { x: high, share: points.at(-1)?.share ?? 0 };
    const starts = points[0]?.x === low ? [] : [{ x: low, share: 0 }];
    return [...starts, ...points, ends].map((point) => ({ solver, ...point }));
  };
  const labels = profileLabels(set);
  const solvers = profiles.map(({ solver }) => solver);
  const position = { x: 'x', y: 'share' };

  return (width, isForScreen, document) => {
    const legend = legendOf(solvers, { width, marginLeft: MARGIN_LEFT, hasLines: true, warning });
    const tip = Plot.pointer({ ...position, channels: { solver: 'solver' } });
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
          Plot.line(stepsOf(profile), { ...position, ...lineLook(k), curve: 'step-after' }),
        ),
        profiles.map((profile, k) =>
          Plot.dot(markersOn(profile, (k + 0.5) / profiles.length, low, high), {
            ...position,
            ...markerLook(k),
          }),
        ),
        legend.marks,
        isForScreen ? Plot.tip(profiles.flatMap(stepsOf), tip) : null,
      ],
    });
  };
}

export function factorChart(
  { solvers, success }: Pick<PageData, 'solvers' | 'success'>,
  { factor, rows }: PageData['factors'][number],
  measure: 'success' | 'cost',
): Draw {
  const levels = [...new Set(rows.map(({ level }) => String(level)))];
  const band = Math.max(20, 8 * solvers.length + 8);
  const dots = rows.flatMap(({ solver, level, successes, runs, medianEvaluations }) => {
    const value = measure === 'success' ? successes / runs : Math.max(medianEvaluations ?? 0, 1);
    const detail = measure === 'success' ? `${successes} of ${runs}` : medianEvaluations;
    const dot = { solver, level: String(level), value, title: `${solver}, ${level}: ${detail}` };
    return measure === 'cost' && medianEvaluations === null ? [] : [dot];
  });
  const costs = dots.length > 0 ? dots.map(({ value }) => value) : [1];
  const x =
    measure === 'success'
      ? { ...SHARE_AXIS, inset: 8, label: `runs ${ENDED[success]}` }
      : {
          ...CENTRED_LABEL,
          ...logAxis(Math.min(...costs) / 2, Math.max(...costs) * 2),
          grid: true,
          label: 'median evaluations',
        };
  const striped = levels.filter((_, k) => k % 2 === 0);
  const marginLeft = 34 + Math.max(...levels.map(textWidth), 24);

  return (wanted, _, document) => {
    const width = Math.max(wanted, marginLeft + 180);
    const legend = legendOf(solvers, { width, marginLeft, hasLines: false });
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
        solvers.map((solver, k) =>
          Plot.dot(
            dots.filter((dot) => dot.solver === solver),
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

export interface ShownSolver {
  name: string;
  /** Among the report's solvers, which decides its look. */
  index: number;
}

/** @param history with positive excesses only, since the scale is logarithmic */
export function historyChart({ name, index }: ShownSolver, history: RunDetails['history']): Draw {
  const excesses = history.map(([, excess]) => excess);
  const lastEvaluation = history.at(-1)![0];
  return (width) => {
    const legend = legendOf([name], { width, marginLeft: MARGIN_LEFT, hasLines: true, firstLook: index });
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
        Plot.line(history, lineLook(index)),
        Plot.dot(history, { ...markerLook(index), r: 2.2 }),
        legend.marks,
      ],
    });
  };
}
