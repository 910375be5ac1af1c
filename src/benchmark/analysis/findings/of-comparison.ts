// Which factors go with a comparison's regressions. The factors, the matching and the tests are those of a report.
import { groupBy } from '../../../core/support/group-by.js';
import { succeeded, type Run } from '../../run/types.js';
import { compareLevels, FACTORS, levelOf, type Factor, type Level } from '../factors/factors.js';
import { matcher, type Matcher } from '../factors/matching.js';
import { variedFields } from '../factors/varied-fields.js';
import { ratiosOf, type Comparison, type Pair } from '../pairs/compare.js';
import { wordsOf, type Cost } from '../pairs/costs.js';
import { geometricMean } from '../statistics/averages.js';
import { afflictionIn, RISK, slownessesIn, type Study } from './effects.js';
import { higherRatioSentence, mishapSentence, VERBS } from './sentences.js';

export interface Finding {
  kind: 'newly-fails' | 'loses' | 'higher-ratio';
  factor: Factor;
  levels: Level[];
  text: string;
}

/** Plain counts over all pairs at one level, matched or not. */
export interface LevelRow {
  level: Level;
  pairs: number;
  newlyFailed: number;
  newlySolved: number;
  wins: number;
  losses: number;
  ratio: number | null;
}

export interface FactorResults {
  findings: Finding[];
  /** Only factors that vary. */
  factors: { factor: Factor; rows: LevelRow[] }[];
}

const KINDS = 3;
/** A smaller difference between two levels' ratios is not worth a sentence, however steady. */
const LEAST_DIFFERENCE = 1.1;
const SUBJECT = 'The new solver';

const newRunsOf = (pairs: Pair[]): Run[] => pairs.map((pair) => pair.new);

function studiesOf(pairs: Pair[], match: Matcher): Study[] {
  const matched = [...match.studies(newRunsOf(pairs))];
  return matched.map(([factor, groups]) => ({ factor, groups, risk: RISK / (KINDS * matched.length) }));
}

interface Mishap {
  kind: 'newly-fails' | 'loses';
  verb: string;
  hit: Pair[];
  /** The pairs to which it could have happened. */
  among: Pair[];
}

function mishapFinding({ kind, verb, hit, among }: Mishap, study: Study): Finding[] {
  const hitRuns = new Set(newRunsOf(hit));
  const found = afflictionIn(study, (run) => hitRuns.has(run), among.length);
  if (!found) return [];
  const { factor } = study;
  return [{ kind, factor, levels: found.levels, text: `${SUBJECT} ${mishapSentence(verb, factor, found)}` }];
}

/** For a solver that loses at every level, but by more at one. */
function ratioFinding(study: Study, compared: Pair[], cost: Cost): Finding[] {
  const { factor } = study;
  const ratios = new Map(compared.map((pair) => [pair.new, pair.ratio]));
  const losesAt = (level: Level): boolean =>
    geometricMean(ratiosOf(compared.filter((pair) => levelOf(factor, pair.new) === level)))! > 1;
  const largest = slownessesIn(study, (run) => ratios.get(run)!).find(
    ({ ratio, level }) => ratio >= LEAST_DIFFERENCE && losesAt(level),
  );
  if (!largest) return [];
  return [
    {
      kind: 'higher-ratio',
      factor,
      levels: [largest.level],
      text: higherRatioSentence(factor, largest, cost),
    },
  ];
}

function findingsOf(
  { pairs, newlyFailed, regressions, success, cost }: Comparison,
  fields: Factor[],
): Finding[] {
  const match = matcher(fields);
  const atRisk = pairs.filter((pair) => succeeded(pair.old, success));
  const compared = pairs.filter(({ ratio }) => ratio !== null);
  const { verb, more } = wordsOf(cost);
  const failing: Mishap = {
    kind: 'newly-fails',
    verb: VERBS['newly-fails'],
    hit: newlyFailed,
    among: atRisk,
  };
  const losing: Mishap = {
    kind: 'loses',
    verb: `${verb} ${more} than the old`,
    hit: regressions,
    among: compared,
  };
  const ofCost = (study: Study): Finding[] => {
    const losses = mishapFinding(losing, study);
    return losses.length > 0 ? losses : ratioFinding(study, compared, cost);
  };
  return [
    ...studiesOf(atRisk, match).flatMap((study) => mishapFinding(failing, study)),
    ...studiesOf(compared, match).flatMap(ofCost),
  ];
}

function rowsOf(factor: Factor, { pairs, newlyFailed, newlySolved }: Comparison): LevelRow[] {
  const byLevel = (some: Pair[]): Map<Level, Pair[]> => groupBy(some, (pair) => levelOf(factor, pair.new));
  const failed = byLevel(newlyFailed);
  const solved = byLevel(newlySolved);
  const levels = [...byLevel(pairs)].sort(([a], [b]) => compareLevels(a, b));
  return levels.map(([level, own]) => {
    const ratios = ratiosOf(own);
    return {
      level,
      pairs: own.length,
      newlyFailed: failed.get(level)?.length ?? 0,
      newlySolved: solved.get(level)?.length ?? 0,
      wins: ratios.filter((ratio) => ratio < 1).length,
      losses: ratios.filter((ratio) => ratio > 1).length,
      ratio: geometricMean(ratios),
    };
  });
}

export function factorResultsOf(comparison: Comparison): FactorResults {
  const fields = variedFields(comparison.pairs.map((pair) => pair.new.spec));
  const factors = [...Object.keys(FACTORS), ...fields].map((factor) => ({
    factor,
    rows: rowsOf(factor, comparison),
  }));
  return { findings: findingsOf(comparison, fields), factors: factors.filter(({ rows }) => rows.length > 1) };
}
