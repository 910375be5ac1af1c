// A spec gets its bounds in one of three ways: around a chosen solution, by Algorithm 774, or as a user's own box.
import { fieldError, type BoxgenError } from '../support/errors.js';
import type { Spec } from './types.js';

const CHOSEN_FIELDS = ['partition', 'bounds', 'multipliers', 'h'] as const;

function checkRegions({ partition }: Spec): void {
  if (partition?.placement !== 'regions') return;
  const listed = (['lower', 'upper'] as const).find((end) => Array.isArray(partition[end]));
  if (listed)
    throw fieldError(
      `partition.${listed}`,
      'is a list of indices, but the placement "regions" chooses the variables itself. Give a fraction or { count }.',
    );
}

export function checkConflicts(spec: Spec): void {
  checkRegions(spec);
  const chosen = CHOSEN_FIELDS.find((key) => spec[key] !== undefined);
  if (spec.toms774 && chosen)
    throw fieldError(chosen, 'cannot be given together with toms774, whose parameters choose it.');
  if (!spec.box) return;

  const withBox = (field: string, why: string): BoxgenError =>
    fieldError(field, `cannot be given together with box: ${why}.`);
  const other = chosen ?? (spec.toms774 && 'toms774');
  if (other)
    throw withBox(
      other,
      'on your own box, f is the base itself, and its active set and multipliers are found',
    );
  if (spec.solution !== undefined)
    throw withBox(
      'solution',
      'on your own box the solution is found. To search from a point, give it as start',
    );
  if (spec.transform?.warp)
    throw withBox(
      'transform.warp',
      "a warp keeps the solution only where the base's own gradient is 0 there",
    );
}
