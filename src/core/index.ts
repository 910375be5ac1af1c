export { checkDerivatives, type DerivativeCheck } from './analysis/check-derivatives.js';
export { curvature, type Curvature } from './analysis/curvature.js';
export { listBases, type BaseFilter } from './bases/catalogue/catalogue.js';
export type { BaseInfo } from './bases/catalogue/entry.js';
export { generateToms774 } from './problem/generate-toms774.js';
export { generate } from './problem/generate.js';
export { leastSquaresOf } from './problem/methods/least-squares.js';
export type {
  Counters,
  GenerateOptions,
  Hessian,
  Jacobian,
  LeastSquares,
  Problem,
  Solution,
} from './problem/methods/types.js';
export type { Reason, Tolerances, Verdict } from './judge/types.js';
export type {
  Amount,
  BaseFunction,
  CompleteSpec,
  Guarantee,
  HFunction,
  HKind,
  ResidualBase,
  Spec,
  Toms774Parameters,
  Values,
} from './spec/types.js';
export { BoxgenError, type ErrorCode } from './support/errors.js';
export { setWasmModule } from './wasm/module.js';
