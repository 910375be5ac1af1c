// The residuals of f. They call those of the base at y, and add a row for each active variable.
import {
  entry,
  field,
  fieldEntry,
  minus,
  N,
  ONE,
  plus,
  repeat,
  room,
  store,
  times,
  whole,
} from '../program/build.js';
import type { Entry, Loop, Place, ResidualRoutines, Routine, Store } from '../program/program.js';
import { call, changing, Objective, type Feature } from './objective.js';
import { M } from './residuals.js';

const ACTIVE: Place = { kind: 'listed', list: { name: 'h_places', isField: true }, first: whole(0) };
const H_ROWS: Place = { kind: 'strided', first: field('base_rows'), stride: whole(1) };
const H_SLOPE = fieldEntry('h_slopes');

class ResidualObjective extends Objective {
  residuals(): Routine {
    const d = minus(entry('x', ACTIVE), fieldEntry('xbar', ACTIVE));
    return this.routine(['x'], [room('out', M, 'zeros')], false, [
      ...this.moving(),
      call('residuals', [this.point, 'out']),
      this.eachHRow(entry('out', H_ROWS), plus(times(H_SLOPE, d), fieldEntry('h_offsets'))),
    ]);
  }

  jacobianVector(): Routine {
    return this.routine(['x', 'v'], [room('out', M, 'zeros')], false, [
      ...this.moving(...this.turning()),
      call('jacobian_vector', [this.point, this.slope === ONE ? 'v' : 'u', 'out']),
      this.eachHRow(entry('out', H_ROWS), times(H_SLOPE, entry('v', ACTIVE))),
    ]);
  }

  jacobianTransposeVector(): Routine {
    const out = entry('out');
    return this.routine(['x', 'u'], [room('out', N, 'zeros')], false, [
      ...this.moving(),
      call('jacobian_transpose_vector', [this.point, 'u', 'out']),
      this.eachVariable(...changing(out, 'set', times(this.slope, out))),
      this.eachHRow(entry('out', ACTIVE), times(H_SLOPE, entry('u', H_ROWS))),
    ]);
  }

  private eachHRow(target: Entry, value: Store['value']): Loop {
    return repeat(field('h_count'), store(target, 'add', value));
  }
}

export function residualObjectiveRoutines(features: ReadonlySet<Feature>): ResidualRoutines {
  const objective = new ResidualObjective(features);
  return {
    residuals: objective.residuals(),
    jacobian_vector: objective.jacobianVector(),
    jacobian_transpose_vector: objective.jacobianTransposeVector(),
  };
}
