// The script of the report's page.
import { byId } from '../../../playground/dom.js';
import { factorChart, profileChart } from '../figures/plots.js';
import type { PageData } from '../page-data/page-data.js';
import type { ProfileFigure } from '../page-data/profile-figures.js';
import { figure } from './figure.js';
import { showRuns } from './runs-table.js';
import { unpack } from './unpack.js';

const data = JSON.parse(byId('chart-data').textContent) as PageData;
const profiles = unpack<Record<string, ProfileFigure[]>>(data.profiles);

for (const [section, sets] of Object.entries(profiles))
  byId(section).append(...sets.map((set) => figure(set.title, profileChart(set, data.solvers))));

byId('factors').append(...data.factors.map((breakdown) => figure(breakdown.title, factorChart(breakdown))));

showRuns(data);
