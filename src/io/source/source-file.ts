// What one source file holds, in no language yet: its problems with their fields, and the code that they share.
import { BoxgenError } from '../../core/support/errors.js';
import { MAX_HESSIAN_ENTRIES } from '../../core/support/limits.js';
import { grouped, show } from '../../core/support/wording.js';
import { MAX_SOURCE_NUMBERS } from '../files/limits.js';
import { CHECK_VECTORS } from './check.js';
import type { ExportedProblem } from './exported-problem.js';
import { FEATURES, objectiveRoutines, type Feature } from './lower/objective.js';
import { residualObjectiveRoutines } from './lower/residual-objective.js';
import { real, whole } from './program/build.js';
import { inlined } from './program/inline.js';
import type { Datum, Routines } from './program/program.js';
import { familiesOf, type Family } from './program/share.js';
import { fieldsReadBy } from './program/walk.js';

export interface SourceFile {
  problems: ExportedProblem[];
  /** The code of the bases. There is none where `objective` holds that of the only base. */
  bases: Family<ExportedProblem>[];
  /** The code of f, which calls that of a problem's base. */
  objective: Routines;
  features: ReadonlySet<Feature>;
}

/** The bounds, the start, the solution, its multipliers, and the limits of `check`. */
const LEAST_VECTORS = 6 + CHECK_VECTORS.length;

export function checkCount(count: number): void {
  if (count <= MAX_SOURCE_NUMBERS) return;
  throw new BoxgenError(
    'too-large',
    `A source file holds at most ${grouped(MAX_SOURCE_NUMBERS)} numbers, and this one would need ${grouped(count)} ` +
      'or more. Use a smaller n or fewer problems, or a client of "boxgen serve".',
  );
}

export const leastCountFor = (n: number): number => LEAST_VECTORS * n;

const lengthOf = (datum: Datum | number | undefined): number =>
  typeof datum === 'object' && 'length' in datum ? datum.length : 0;

export function countOf({
  n,
  fields,
  features,
  rooted,
  residualFields = new Map(),
}: ExportedProblem): number {
  const data = [...fields.values(), ...residualFields.values(), ...Object.values(features), rooted];
  return data.reduce((count: number, datum) => count + lengthOf(datum), leastCountFor(n));
}

/** What a problem without a feature has in its place, where others of the file have it. None changes a number. */
const NEUTRAL: Record<Feature, (n: number) => Float64Array | number> = {
  shift: (n) => new Float64Array(n),
  scale: (n) => new Float64Array(n).fill(1),
  warp: () => 0,
  factor: () => 1,
  tilt: (n) => new Float64Array(n),
  beta: (n) => new Float64Array(n),
  square: (n) => new Float64Array(n),
  height: () => 0,
  alpha: (n) => new Float64Array(n),
  root_alpha: () => new Float64Array(0),
};

function addFeatures(problem: ExportedProblem, features: ReadonlySet<Feature>): void {
  const { n, fields, rooted } = problem;
  for (const feature of features) {
    const value = problem.features[feature] ?? NEUTRAL[feature](n);
    fields.set(feature, typeof value === 'number' ? real(value) : value);
  }
  for (const [name, datum] of problem.residualFields ?? []) fields.set(name, datum);
  if (features.has('root_alpha')) fields.set('root_places', rooted).set('root_count', whole(rooted.length));
}

export const listsHessian = ({ hessian }: ExportedProblem): boolean => hessian.kind === 'listed';

/** Without the routines that none of its members calls. */
function trimmed({ routines, members }: Family<ExportedProblem>): Family<ExportedProblem> {
  const withoutList = { ...routines, pattern: undefined, entries: undefined };
  return { routines: members.some(listsHessian) ? routines : withoutList, members };
}

/** Without the fields that no routine reads, such as those of a Hessian that is not listed. */
function dropUnread({ routines, members }: Family<ExportedProblem>): void {
  const read = fieldsReadBy(routines);
  for (const { fields } of members)
    for (const name of fields.keys()) if (!read.has(name)) fields.delete(name);
}

export function sourceFileOf(problems: ExportedProblem[]): SourceFile {
  const bases = familiesOf(problems).map(trimmed);
  bases.forEach(dropUnread);
  const features = new Set(FEATURES.filter((name) => problems.some((problem) => problem.features[name])));
  for (const problem of problems) addFeatures(problem, features);
  const objective = {
    ...objectiveRoutines(features, problems.some(listsHessian)),
    ...(problems.some(({ residualFields }) => residualFields) && residualObjectiveRoutines(features)),
  };
  // A warp takes the base's gradient for second derivatives too, so that would stand three times.
  if (bases.length > 1 || features.has('warp')) return { problems, bases, features, objective };
  return { problems, bases: [], features, objective: inlined(objective, bases[0].routines) };
}

/** The place of each problem's base among the file's. */
export const baseNumbersOf = ({ bases }: SourceFile): Map<ExportedProblem, number> =>
  new Map(bases.flatMap(({ members }, k) => members.map((member) => [member, k] as const)));

export function warningsOf({ problems }: SourceFile): string[] {
  const ofHessians = problems
    .filter(({ hessian }) => hessian.kind === 'too-large')
    .map(
      ({ label, n }) =>
        `${show(label)} with n = ${n} has only Hessian products, since its Hessian could have more than ${grouped(MAX_HESSIAN_ENTRIES)} entries.`,
    );
  const ofResiduals = problems.some(({ lacksResiduals }) => lacksResiduals)
    ? [
        `The residuals are left out, since a source file holds at most ${grouped(MAX_SOURCE_NUMBERS)} numbers.`,
      ]
    : [];
  return [...new Set(ofHessians), ...ofResiduals];
}
