// Sets engines side by side, each with the same problem in a process of its own.
import { nearestSize } from '../measure.js';
import { figure, geometricMean, OPERATIONS, power, table, target, worst } from '../tables.js';
import { engineOf } from './hosts.js';
import { bestOfTurns } from './turns.js';

/** The engine on which the kernels were first tuned, and those that the targets are about. */
const YARDSTICK = 'Node 20';
const AS_FAST = ['Node 24', 'Node 26'];
const AHEAD_OF_JAVASCRIPT = /^(Node 26|Chromium)/;

/** By engine: boxgen's time for each operation, and that of the better JavaScript for the gradient. */
async function timesOf(engines, base, size) {
  const subject = [base, String(nearestSize(base, size)), 'cubic'];
  const players = [];
  for (const engine of engines) players.push(await engine.start(subject));
  const times = engines.map(() => ({}));
  for (const operation of Object.keys(OPERATIONS)) {
    const ways = operation === 'gradient' ? ['boxgen', 'fused', 'split'] : ['boxgen'];
    const entrants = players.flatMap((player, k) =>
      ways.map((who) => [`${k} ${who}`, () => player.takeTurn({ who, operation })]),
    );
    const best = await bestOfTurns(Object.fromEntries(entrants));
    times.forEach((own, k) => {
      own[operation] = best[`${k} boxgen`];
      own.javascript ??= Math.min(best[`${k} fused`], best[`${k} split`]);
    });
  }
  await Promise.all(players.map((player) => player.stop()));
  return { base, size, times };
}

const against = (k, other, operation) => (row) => row.times[k][operation] / row.times[other][operation];
const leadIn = (k) => (row) => row.times[k].javascript / row.times[k].gradient;

function meansTable(engines, rows) {
  const mean = (ratio) => figure(geometricMean(rows.map(ratio)));
  const operations = Object.keys(OPERATIONS);
  return table(
    [`Time against ${engines[0].name}`, ...Object.values(OPERATIONS), 'Faster than its own JavaScript'],
    engines.map(({ name }, k) => [
      name,
      ...operations.map((operation) => mean(against(k, 0, operation))),
      `${mean(leadIn(k))}×`,
    ]),
  );
}

function targetsOf(engines, rows) {
  const yardstick = engines.findIndex(({ name }) => name === YARDSTICK);
  const mean = (ratio) => geometricMean(rows.map(ratio));
  return engines.flatMap(({ name }, k) => {
    const found = [];
    for (const [operation, title] of Object.entries(
      yardstick >= 0 && AS_FAST.includes(name) ? OPERATIONS : {},
    )) {
      const ratio = against(k, yardstick, operation);
      found.push(target(`${title}, ${name} against ${YARDSTICK}: mean`, mean(ratio), '×', { atMost: 1.05 }));
      found.push(worst(`${title}, ${name} against ${YARDSTICK}: worst`, rows, ratio, '×', { atMost: 1.15 }));
    }
    if (AHEAD_OF_JAVASCRIPT.test(name)) {
      found.push(target(`Faster than JavaScript in ${name}: mean`, mean(leadIn(k)), '×', { atLeast: 2.2 }));
      found.push(worst(`Faster than JavaScript in ${name}: worst`, rows, leadIn(k), '×', { atLeast: 1.2 }));
    }
    return found.flat();
  });
}

/**
 * @param {string[]} commands of Node, Bun, Deno or Chromium. Times are given against the first.
 * @param {string[]} bases
 * @param {number[]} sizes
 */
export async function engineTables(commands, bases, sizes) {
  const engines = commands.map(engineOf);
  console.log('Nanoseconds per variable for gradient, product and Hessian:\n');
  console.log(table(['base', 'n', ...engines.map(({ name }) => name)], []));
  const rows = [];
  for (const size of sizes) {
    for (const base of bases) {
      const row = await timesOf(engines, base, size);
      const cellOf = (own) => Object.keys(OPERATIONS).map((operation) => figure(own[operation] / size));
      console.log(
        `| ${[base, power(size), ...row.times.map((own) => cellOf(own).join(', '))].join(' | ')} |`,
      );
      rows.push(row);
    }
  }
  return {
    means: meansTable(engines, rows),
    targets: table(['measure', 'target', 'measured', ''], targetsOf(engines, rows)),
  };
}
