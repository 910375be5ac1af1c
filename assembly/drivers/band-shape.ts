// The shape of a band formula, with the defaults of its optional members. These calls are constants to the compiler,
// which a local holding their result is not: loops bounded by them compile several times faster.

@inline export function widthOf<Formula>(): i32 { return changetype<Formula>(0).width; }

@inline export function strideOf<Formula>(): i32 {
  const formula = changetype<Formula>(0);
  if (isDefined(formula.stride)) return formula.stride;
  return 1;
}

@inline export function firstTermOf<Formula>(): i32 {
  const formula = changetype<Formula>(0);
  if (isDefined(formula.firstTerm)) return formula.firstTerm;
  return 0;
}

/** The first variable of the first pair of terms. */
@inline export function startOf<Formula>(): i32 { return (firstTermOf<Formula>() & ~1) * strideOf<Formula>(); }

@inline export function endTermOf<Formula>(n: i32): i32 {
  const formula = changetype<Formula>(0);
  const stride = strideOf<Formula>();
  if (isDefined(formula.endTerm)) return formula.endTerm(n);
  return (n - formula.width + stride) / stride;
}
