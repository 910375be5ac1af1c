// The script of the report's page.
import { byId } from '../../../playground/dom.js';
import { factorChart, profileChart } from '../figures/plots.js';
import type { PageData, ProfileFigure } from '../page-data/page-data.js';
import { figure } from './figure.js';
import { showRuns } from './runs-table.js';
import { unpack } from './unpack.js';

function titleOf({ kind, measure, success }: ProfileFigure): string {
  if (kind === 'data') return `Data profile, τ = ${measure}`;
  return `${success === 'solved' ? 'Solved' : 'Stationary'}, by ${measure}`;
}

const data = JSON.parse(byId('chart-data').textContent) as PageData;
const profiles = unpack<Record<string, ProfileFigure[]>>(data.profiles);

for (const [section, sets] of Object.entries(profiles))
  byId(section).append(...sets.map((set) => figure(titleOf(set), profileChart(set))));

for (const breakdown of data.factors) {
  byId('factors').append(
    figure(`Success by ${breakdown.factor}`, factorChart(data, breakdown, 'success')),
    figure(`Cost by ${breakdown.factor}`, factorChart(data, breakdown, 'cost')),
  );
}

showRuns(data);
