// The trust region's model, for a function with bounds.
import { runPass } from '../../wasm/pass.js';
import { productOf } from '../landscape.js';
import type { LocalHessian } from '../linear-systems.js';
import { Model, type Equations, type Proposal, type Step } from '../search/model.js';
import type { Vectors } from '../vectors.js';
import { bentStep, type Parabola } from './bent-step.js';
import { roomAround } from './bounds.js';
import { interiorStep } from './interior-step.js';

/** After so many steps in a row have changed the active set, an interior-point step is tried. */
const FIRST_PATIENCE = 5;
/** It has paid if it promises this many times the fall of Newton's. If not, the next one waits twice as long. */
const WORTHWHILE = 2;

const FINE = 1e-14;

const finely = (hessian: LocalHessian): LocalHessian => ({
  ...hessian,
  solve: (shift, rightSide) => hessian.solve(shift, rightSide, FINE),
});

const withHeld = (vectors: Vectors, hessian: LocalHessian, held: Float64Array): LocalHessian => ({
  ...hessian,
  solve: (shift, rightSide, reduction) =>
    vectors.scoped(() => hessian.solve(vectors.along(shift, 1, held), rightSide, reduction)),
});

export class ModelOnBox extends Model {
  /** For the latest point: each variable that has no room in the direction in which f falls. */
  private readonly held = this.f.vectors.filled(NaN);
  private unrest = 0;
  private patience = FIRST_PATIENCE;
  private isDelicate = false;

  /** The shift by the gradient holds a step back too, and no damped Newton has gone first to cross a curved valley. */
  override get wasDamped(): boolean {
    return true;
  }

  protected override search(
    x: Float64Array,
    downhill: Float64Array,
    hessian: LocalHessian,
  ): Step | undefined {
    const { f, held } = this;
    const { vectors } = f;
    const changes = runPass('holdPass', [x, downhill, 0, ...f.bounds, held], [held], [1]).total;
    this.unrest = changes > 0 ? this.unrest + 1 : 0;
    const solver = this.isDelicate ? finely(hessian) : hessian;
    const newton = vectors.scoped(() => super.search(x, downhill, withHeld(vectors, solver, held)));
    if (this.unrest <= this.patience) return newton;

    const leap = this.leap(x, downhill, solver);
    // If the active set is still restless after this, rough solves are the likely cause.
    this.isDelicate = true;
    const newtonGain = newton?.gain ?? 0;
    this.unrest = 0;
    if (!(leap.gain > WORTHWHILE * newtonGain)) this.patience *= 2;
    return leap.gain > newtonGain ? leap : newton;
  }

  protected override proposalOf(equations: Equations, newton: Float64Array): Proposal {
    const { x, downhill, hessian, shift } = equations;
    const { f, held } = this;
    const { vectors } = f;
    const parabola: Parabola = {
      vectors,
      downhill,
      held,
      room: roomAround(f, x),
      weights() {
        const weights = vectors.along(shift, 1, held);
        runPass('inverseDiagonalPass', [hessian.sizes, weights], [weights]);
        return weights;
      },
      multiply(change) {
        const product = productOf(f, x, change);
        runPass('addShiftPass', [product, shift, change], [product]);
        return product;
      },
      solve: (rightSide, pinned) => {
        const solution = withHeld(vectors, hessian, pinned).solve(shift, rightSide, this.reduction);
        return solution.bending ? undefined : solution.x;
      },
    };
    return bentStep(parabola, newton) ?? super.proposalOf(equations, newton);
  }

  private leap(x: Float64Array, downhill: Float64Array, hessian: LocalHessian): Step {
    const { f, radii } = this;
    const { vectors } = f;
    const change = vectors.scoped(() => {
      const [lower, upper] = [-1, 1].map((way) =>
        vectors.scoped(() => this.cut(x, vectors.scaled(way, radii))),
      );
      return interiorStep(f, { x, downhill, hessian }, { lower, upper });
    });
    return this.stepOf(x, downhill, change);
  }
}
