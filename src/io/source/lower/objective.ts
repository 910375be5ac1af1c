// The routines of f, which one file has once for all its problems. They call the base g, and add what makes it f:
//   f(x) = factor (g(y) - tilt'(y - ybar)) + h-terms,  where y is scale (x - shift), warped.
// A part that no problem of the file has is left out.
import {
  apply,
  entry,
  EVERY,
  F,
  field,
  fieldEntry,
  local,
  minus,
  N,
  named,
  once,
  ONE,
  plus,
  real,
  repeat,
  room,
  store,
  times,
  whole,
  wholeRoom,
  ZERO,
} from '../program/build.js';
import type {
  Call,
  Entry,
  Expression,
  Loop,
  Place,
  Room,
  Routine,
  RoutineName,
  Routines,
  Statement,
  Store,
} from '../program/program.js';
import { partsOf, pruned } from '../program/walk.js';
import { ENTRIES } from './hessian.js';

/**
 * Each is the name of a field too. `beta`, `square` and `alpha` are the coefficients of d, d^2 and d^3 in the h-terms,
 * and `height` is the sum of their constants.
 */
export const FEATURES = [
  'shift',
  'scale',
  'warp',
  'factor',
  'tilt',
  'beta',
  'square',
  'height',
  'alpha',
  'root_alpha',
] as const;
export type Feature = (typeof FEATURES)[number];

export const call = (routine: RoutineName, args: string[], keepsResult: boolean = false): Call => ({
  kind: 'call',
  routine,
  args,
  keepsResult,
});

const D = local('d');
const ANGLE = local('angle');
const WAVE = local('wave');
const ROOT = local('root');

/** The variables that have a term in d^(7/3). Its cube root is too costly to take for all. */
const ROOTED: Place = { kind: 'listed', list: { name: 'root_places', isField: true }, first: whole(0) };
const ROOTED_CURVATURE = times(real(28 / 9), fieldEntry('root_alpha'), ROOT);

/** The start of the Hessian's list. */
const DIAGONAL: Place = { kind: 'strided', first: whole(0), stride: whole(1) };

const WORK: Room[] = [
  room('y', N, 'defined'),
  room('u', N, 'defined'),
  room('slopes', N, 'defined'),
  room('base_g', N, 'zeros'),
  wholeRoom('rows', ENTRIES),
  wholeRoom('columns', ENTRIES),
];

/** Nothing, where the store would change nothing. */
export function changing(target: Entry | typeof F, how: Store['how'], value: Expression): Store[] {
  return value === (how === 'add' ? ZERO : target) ? [] : [store(target, how, value)];
}

// A result is plain if the base's part of it is not scaled afterwards. The h-terms then start it, and the base adds to
// them, which spares a loop to clear it.
const starting = (result: Entry, hTerms: Expression): Store[] =>
  hTerms === ZERO ? [] : [store(result, 'set', hTerms)];

const resultRoom = (name: string, isPlain: boolean, hTerms: Expression): Room =>
  room(name, N, isPlain && hTerms !== ZERO ? 'anything' : 'zeros');

export class Objective {
  private readonly features: ReadonlySet<Feature>;
  private readonly scale: Expression;
  private readonly factor: Expression;
  private readonly warp: Expression;
  private readonly tilt: Expression;
  private readonly alpha: Expression;
  private readonly beta: Expression;
  private readonly square: Expression;
  private readonly height: Expression;
  /** What the warp takes off y. */
  private readonly sag: Expression;
  private readonly y: Expression;
  /** The first and the second derivative of y by x. */
  protected readonly slope: Expression;
  private readonly bend: Expression;
  /** The name of the vector that the base reads. */
  protected readonly point: 'x' | 'y';

  constructor(features: ReadonlySet<Feature>) {
    const vector = (name: Feature, absent: Expression): Expression =>
      features.has(name) ? fieldEntry(name) : absent;
    const number = (name: Feature, absent: Expression): Expression =>
      features.has(name) ? field(name) : absent;
    this.features = features;
    this.scale = vector('scale', ONE);
    this.factor = number('factor', ONE);
    this.warp = number('warp', ZERO);
    this.tilt = vector('tilt', ZERO);
    this.alpha = vector('alpha', ZERO);
    this.beta = vector('beta', ZERO);
    this.square = vector('square', ZERO);
    this.height = number('height', ZERO);

    const { scale, warp } = this;
    const x = entry('x');
    const twice = times(real(2), ANGLE);
    this.sag = times(warp, real(0.25), minus(twice, apply('sin', twice)));
    this.y = minus(times(scale, minus(x, vector('shift', ZERO))), this.sag);
    this.slope = times(scale, minus(ONE, times(warp, apply('square', WAVE))));
    this.bend = times(warp, scale, scale, apply('sin', times(real(-2), ANGLE)));
    this.point = this.y === x ? 'x' : 'y';
  }

  gradient(): Routine {
    const { factor, tilt, alpha, beta, square } = this;
    const g = entry('g');
    const cubic = local('cubic');
    const rooted = times(fieldEntry('root_alpha'), D, ROOT);
    const fromTilt = times(factor, tilt, minus(times(this.scale, D), this.sag));
    const hSlope = alpha === ZERO ? ZERO : cubic;
    const hTerms = (...update: Store[]): Loop =>
      this.eachVariable(
        named('cubic', times(alpha, apply('square', D))),
        ...changing(F, 'add', minus(times(plus(plus(hSlope, times(square, D)), beta), D), fromTilt)),
        ...update,
      );
    const added = plus(plus(times(real(3), hSlope), times(real(2), square, D)), beta);
    const scaled = times(factor, this.slope, minus(g, tilt));
    const base = call('gradient', [this.point, 'g'], true);
    const isPlain = scaled === g;
    return this.routine(['x'], [resultRoom('g', isPlain, added)], true, [
      ...this.moving(),
      ...(isPlain
        ? [hTerms(...starting(g, added)), base]
        : [
            base,
            once(...changing(F, 'set', times(factor, F))),
            hTerms(store(g, 'set', plus(scaled, added))),
          ]),
      once(...changing(F, 'add', this.height)),
      ...this.eachRooted(
        store(F, 'add', times(rooted, D)),
        store(entry('g', ROOTED), 'add', times(real(7 / 3), rooted)),
      ),
    ]);
  }

  product(): Routine {
    const { slope } = this;
    const v = entry('v');
    const out = entry('out');
    const added = times(this.diagonal(), v);
    const scaled = times(this.factor, slope, out);
    const base = call('product', [this.point, slope === ONE ? 'v' : 'u', 'out']);
    const isPlain = scaled === out;
    return this.routine(['x', 'v'], [resultRoom('out', isPlain, added)], false, [
      ...this.moving(...this.turning()),
      ...(isPlain
        ? [this.eachVariable(...starting(out, added)), base]
        : [base, ...this.baseGradient(), this.eachVariable(store(out, 'set', plus(scaled, added)))]),
      ...this.eachRooted(store(entry('out', ROOTED), 'add', times(ROOTED_CURVATURE, entry('v', ROOTED)))),
    ]);
  }

  pattern(): Routine {
    const position: Expression = { kind: 'position', place: EVERY };
    return this.routine([], [wholeRoom('rows', ENTRIES), wholeRoom('columns', ENTRIES)], false, [
      repeat(
        N,
        store(entry('rows', DIAGONAL), 'set', position),
        store(entry('columns', DIAGONAL), 'set', position),
      ),
      call('pattern', ['rows', 'columns']),
    ]);
  }

  entries(): Routine {
    const values = entry('values');
    const isTurned = this.slope !== ONE;
    const slopeAt = (name: string): Expression =>
      isTurned ? entry('slopes', { kind: 'listed', list: { name, isField: false }, first: whole(0) }) : ONE;
    const diagonal = entry('values', DIAGONAL);
    const scaled = times(this.factor, slopeAt('rows'), values, slopeAt('columns'));
    const base = call('entries', [this.point, 'values']);
    const withScaling = [
      repeat(N, store(diagonal, 'set', ZERO)),
      base,
      ...(isTurned ? this.pattern().body : []),
      repeat(ENTRIES, store(values, 'set', scaled)),
      ...this.baseGradient(),
      this.eachVariable(...changing(diagonal, 'add', this.diagonal())),
    ];
    return this.routine(['x'], [room('values', ENTRIES, 'anything')], false, [
      ...this.moving(...(isTurned ? [store(entry('slopes'), 'define', this.slope)] : [])),
      ...(scaled === values
        ? [this.eachVariable(store(diagonal, 'set', this.diagonal())), base]
        : withScaling),
      ...this.eachRooted(store(entry('values', ROOTED), 'add', ROOTED_CURVATURE)),
    ]);
  }

  /** Defines `u`, the direction that the base reads in the place of v. */
  protected turning(): Store[] {
    return this.slope === ONE ? [] : [store(entry('u'), 'define', times(this.slope, entry('v')))];
  }

  /** What the warp and the polynomial h-terms add to the Hessian's diagonal. */
  private diagonal(): Expression {
    const ofWarp = times(this.factor, this.bend, minus(entry('base_g'), this.tilt));
    return plus(plus(ofWarp, times(real(6), this.alpha, D)), times(real(2), this.square));
  }

  private baseGradient(): Statement[] {
    return this.bend === ZERO ? [] : [call('gradient', [this.point, 'base_g'])];
  }

  protected moving(...more: Store[]): Statement[] {
    return this.point === 'x' ? [] : [this.eachVariable(store(entry('y'), 'define', this.y), ...more)];
  }

  protected eachVariable(...body: Loop['body']): Loop {
    const locals = [
      named('d', minus(entry('x'), fieldEntry('xbar'))),
      named('angle', times(this.scale, D)),
      named('wave', apply('sin', ANGLE)),
    ];
    return pruned(repeat(N, ...locals, ...body));
  }

  private eachRooted(...body: Store[]): Loop[] {
    if (!this.features.has('root_alpha')) return [];
    const d = minus(entry('x', ROOTED), fieldEntry('xbar', ROOTED));
    return [repeat(field('root_count'), named('d', d), named('root', apply('cbrt', D)), ...body)];
  }

  protected routine(
    inputs: string[],
    outputs: Room[],
    returnsValue: boolean,
    statements: Statement[],
  ): Routine {
    const body = statements.filter((statement) => statement.kind === 'call' || statement.body.length > 0);
    const used = new Set(partsOf(body).map((part) => part.kind === 'entry' && part.vector.name));
    for (const name of [...inputs, ...outputs.map((room) => room.name)]) used.delete(name);
    return { inputs, outputs, work: WORK.filter(({ name }) => used.has(name)), returnsValue, body };
  }
}

export function objectiveRoutines(features: ReadonlySet<Feature>, listsHessian: boolean): Routines {
  const objective = new Objective(features);
  return {
    gradient: objective.gradient(),
    product: objective.product(),
    ...(listsHessian && { pattern: objective.pattern(), entries: objective.entries() }),
  };
}
