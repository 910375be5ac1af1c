// How a run went, evaluation by evaluation.
import * as Plot from '@observablehq/plot';
import type { Sample } from '../../benchmark/run/types.js';

function historyChart(
  samples: Sample[],
  width: number,
  height: number,
  y: Plot.ScaleOptions,
  marks: Plot.Markish[],
): Element {
  const x = {
    type: 'log',
    domain: [1, Math.max(10, samples.at(-1)?.evaluation ?? 0)],
    label: 'evaluations',
    tickFormat: '~s',
    ticks: 4,
  } as const;
  return Plot.plot({
    width,
    height,
    marginLeft: 44,
    marginTop: 24,
    marginBottom: 32,
    ariaLabel: y.label,
    x,
    y: { grid: true, labelArrow: false, ...y },
    marks,
  });
}

export function convergenceChart(samples: Sample[], width: number): Element {
  // A logarithmic axis cannot show a gap that has reached 0, so that is drawn at the floor.
  const finite = samples.filter(({ gap }) => Number.isFinite(gap));
  // The range follows the first gap, since f may have any scale.
  const high = finite[0]?.gap > 0 ? finite[0].gap : 100;
  const low = Math.max(Math.min(...finite.map(({ gap }) => gap), 1e-6 * high), 1e-24 * high);
  return historyChart(
    samples,
    width,
    190,
    { type: 'log', domain: [low, high], label: 'best f − f*', ticks: 4, tickFormat: '.0e' },
    [
      Plot.line(finite, {
        x: 'evaluation',
        y: ({ gap }: Sample) => Math.max(gap, low),
        stroke: 'var(--accent)',
        strokeWidth: 2,
      }),
    ],
  );
}

export function identificationChart(samples: Sample[], width: number): Element {
  const step = { x: 'evaluation', y: 'misidentified', curve: 'step-after' } as const;
  const most = Math.max(4, ...samples.map(({ misidentified }) => misidentified));
  return historyChart(
    samples,
    width,
    150,
    { domain: [0, most], label: 'bounds misidentified', ticks: 3, tickFormat: '~s' },
    [
      Plot.areaY(samples, { ...step, fill: '#e8590c', fillOpacity: 0.15 }),
      Plot.line(samples, { ...step, stroke: '#e8590c', strokeWidth: 2 }),
    ],
  );
}
