// Numbers that record how they were computed, so that a plain formula can be differentiated. See drivers/tape.ts.

/** Enough for chebyquad at n = 50. One tape serves all problems, since an evaluation runs to its end. */
const TAPE_LENGTH: i32 = 10000;
const tape = memory.data(TAPE_LENGTH * offsetof<Real>(), 16);
/** The first node stands for a missing operand. */
const NOTHING = changetype<Real>(tape);

let tapeEnd: usize = 0;

@final @unmanaged
export class Real {
  value: f64;
  left: Real;
  right: Real;
  // Derivatives by the left and the right operand.
  dl: f64;
  dr: f64;
  dll: f64;
  dlr: f64;
  drr: f64;
  /** The derivative along v; that of f by this number; and the derivative of that along v. */
  tangent: f64;
  adjoint: f64;
  adjointTangent: f64;

  @inline get next(): Real { return changetype<Real>(changetype<usize>(this) + offsetof<Real>()); }
  @inline get previous(): Real { return changetype<Real>(changetype<usize>(this) - offsetof<Real>()); }

  @operator("+") static add(a: Real, b: Real): Real { return binary(a, b, a.value + b.value, 1, 1, 0, 0, 0); }
  @operator("-") static sub(a: Real, b: Real): Real { return binary(a, b, a.value - b.value, 1, -1, 0, 0, 0); }
  @operator("*") static mul(a: Real, b: Real): Real {
    return binary(a, b, a.value * b.value, b.value, a.value, 0, 1, 0);
  }
  @operator.prefix("-") static neg(a: Real): Real { return unary(a, -a.value, -1, 0); }

  @operator("/") static div(a: Real, b: Real): Real {
    const quotient = a.value / b.value;
    const inverse = 1 / b.value;
    const curvature = 2 * quotient * inverse * inverse;
    return binary(a, b, quotient, inverse, -quotient * inverse, 0, -inverse * inverse, curvature);
  }
}

/** Empties the tape, and returns where its first number will be. */
export function rewind(): Real {
  tapeEnd = changetype<usize>(NOTHING.next);
  return NOTHING.next;
}

/** Records a function of two numbers, given its value and its derivatives. */
export function binary(left: Real, right: Real, value: f64, dl: f64, dr: f64, dll: f64, dlr: f64, drr: f64): Real {
  if (tapeEnd == tape + TAPE_LENGTH * offsetof<Real>()) unreachable();
  const node = changetype<Real>(tapeEnd);
  tapeEnd += offsetof<Real>();
  node.value = value;
  node.left = left;
  node.right = right;
  node.dl = dl;
  node.dr = dr;
  node.dll = dll;
  node.dlr = dlr;
  node.drr = drr;
  node.adjoint = 0;
  return node;
}

function unary(a: Real, value: f64, slope: f64, curvature: f64): Real {
  return binary(a, NOTHING, value, slope, 0, curvature, 0, 0);
}

/** A constant. */
export function c(value: f64): Real { return unary(NOTHING, value, 0, 0); }
export function sq(a: Real): Real { return unary(a, a.value * a.value, 2 * a.value, 2); }
export function abs(a: Real): Real { return unary(a, Math.abs(a.value), Math.sign(a.value), 0); }
export function ln(a: Real): Real { return unary(a, Math.log(a.value), 1 / a.value, -1 / (a.value * a.value)); }

export function exp(a: Real): Real {
  const power = Math.exp(a.value);
  return unary(a, power, power, power);
}

export function sqrt(a: Real): Real {
  const root = Math.sqrt(a.value);
  return unary(a, root, 0.5 / root, -0.25 / (root * a.value));
}
