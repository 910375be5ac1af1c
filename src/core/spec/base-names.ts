/** For editors to offer. A test keeps this equal to the catalogue. */
// prettier-ignore
export const BASE_NAMES = [
  'rosenbrock', 'freudenstein-roth', 'powell-badly-scaled', 'brown-badly-scaled', 'beale',
  'jennrich-sampson', 'helical-valley', 'bard', 'gaussian', 'meyer', 'gulf', 'box-3d', 'powell-singular',
  'wood', 'kowalik-osborne', 'brown-dennis', 'osborne-1', 'biggs-exp6', 'osborne-2', 'watson',
  'extended-rosenbrock', 'extended-powell', 'penalty-1', 'penalty-2', 'variably-dimensioned',
  'trigonometric', 'brown-almost-linear', 'discrete-boundary-value', 'discrete-integral-equation',
  'broyden-tridiagonal', 'broyden-banded', 'linear-full-rank', 'linear-rank-1', 'linear-rank-1-zero',
  'chebyquad', 'dqrtic', 'qing', 'woods', 'cosine', 'cragglvy', 'dixon3dq', 'edensch', 'engval1',
  'extrosnb', 'fletcbv2', 'fletchcr', 'freuroth', 'genhumps', 'genrose', 'modbeale', 'tridia', 'schmvett',
  'tointgss', 'curly10', 'curly20', 'curly30', 'spmsrtls', 'arwhead', 'liarwhd', 'nondia', 'tquartic',
  'eg2', 'sinquad', 'sinquad2', 'nondquar', 'bdqrtic', 'dixmaana1', 'dixmaanb', 'dixmaanc', 'dixmaand',
  'dixmaane1', 'dixmaanf', 'dixmaang', 'dixmaanh', 'dixmaani1', 'dixmaanj', 'dixmaank', 'dixmaanl',
  'noncvxun', 'noncvxu2', 'sparsine', 'sparsqur', 'fminsrf2', 'fminsurf', 'power', 'torsion',
  'journal-bearing', 'minimal-surface', 'combustion',
] as const;

export type BaseName = (typeof BASE_NAMES)[number];
