// Recognises convex formulas by composition rules, as disciplined convex programming does (Grant, Boyd and Ye, 2006).
// The rules hold on a box within the formula's domain, where arguments of logarithms and roots are positive.
import type { Box } from '../../constraints/types.js';
import { isTotal, type Node } from '../expression/node.js';
import { functionOf } from '../functions/functions.js';
import { isPoint, type Interval } from '../functions/interval.js';
import { Overview } from './overview.js';
import { deviateOfProbability } from './probit.js';

/** What is both is affine. */
interface Shape {
  convex: boolean;
  concave: boolean;
}

const AFFINE: Shape = { convex: true, concave: true };
const UNKNOWN: Shape = { convex: false, concave: false };

const convexIf = (convex: boolean): Shape => ({ convex, concave: false });
const concaveIf = (concave: boolean): Shape => ({ convex: false, concave });
const isAffine = (a: Shape): boolean => a.convex && a.concave;
const negated = (a: Shape): Shape => ({ convex: a.concave, concave: a.convex });
const added = (a: Shape, b: Shape): Shape => ({
  convex: a.convex && b.convex,
  concave: a.concave && b.concave,
});
/** From two rules for one expression. */
const either = (a: Shape, b: Shape): Shape => ({
  convex: a.convex || b.convex,
  concave: a.concave || b.concave,
});

/** Rounding makes 49 times 1/49 fall short of 1. */
const ONE = 1 - 4 * Number.EPSILON;

const isZero = (node: Node): boolean => node.op === 'constant' && node.value === 0;

/** A node as factors that do not depend on x, and the rest. */
function factored(node: Node): { factors: Node[]; isNegated: boolean; core: Node } {
  const [a, b] = node.args;
  if (node.op === 'neg') {
    const inner = factored(a);
    return { ...inner, isNegated: !inner.isNegated };
  }
  const isScaled = (node.op === 'mul' && !a.varies) || (node.op === 'div' && !b.varies);
  if (!isScaled || !node.varies) return { factors: [], isNegated: false, core: node };
  const inner = factored(a.varies ? a : b);
  return { ...inner, factors: [...inner.factors, a.varies ? b : a] };
}

/** The rules, in one place of the formula: outside all sums, or within some. */
class Rules {
  private readonly overview: Overview;
  private readonly shapes = new Map<Node, Shape>();
  private readonly logShapes = new Map<Node, Shape>();
  private readonly orders = new Map<Node, number>();
  private readonly places: Map<Overview, Rules>;

  constructor(overview: Overview, places: Map<Overview, Rules> = new Map()) {
    this.overview = overview;
    this.places = places;
  }

  shapeOf(node: Node): Shape {
    if (!node.varies || node.op === 'variable') return AFFINE;
    if (!this.shapes.has(node)) this.shapes.set(node, this.findShape(node));
    return this.shapes.get(node)!;
  }

  private findShape(node: Node): Shape {
    const [a, b, c] = node.args;
    const { core } = factored(node);
    if (core !== node) return this.withFactorsOf(node, this.shapeOf(core));
    switch (node.op) {
      case 'add':
        return added(this.shapeOf(a), this.shapeOf(b));
      case 'sub':
        return added(this.shapeOf(a), negated(this.shapeOf(b)));
      case 'sum':
        if (this.overview.hasNoTerms(node)) return AFFINE;
        if (node.reduction === 'product') return this.byLogarithm(node);
        return isTotal(node) ? this.inside(node).shapeOf(c) : convexIf(this.inside(node).shapeOf(c).convex);
      case 'max':
        return convexIf(this.shapeOf(a).convex && this.shapeOf(b).convex);
      case 'min':
        return concaveIf(this.shapeOf(a).concave && this.shapeOf(b).concave);
      case 'select':
        return a.varies ? this.shapeOfExtreme(node) : added(this.shapeOf(b), this.shapeOf(c));
      case 'exp':
        return convexIf(this.shapeOf(a).convex);
      case 'log':
      case 'log10':
        return either(this.logShapeOf(a), concaveIf(this.shapeOf(a).concave));
      case 'log1p':
        return either(convexIf(this.logShapeOf(a).convex), this.shapeOfFunction(node));
      case 'abs':
        return convexIf(this.hasConvexSize(a));
      case 'sqrt':
        return this.shapeOfPower(a, { low: 0.5, high: 0.5 });
      case 'pow':
        return either(this.byLogarithm(node), b.varies ? UNKNOWN : this.shapeOfPower(a, this.rangeOf(b)));
      case 'mul':
        return either(this.byLogarithm(node), either(this.shapeOfEntropy(a, b), this.shapeOfEntropy(b, a)));
      case 'div':
        return either(this.byLogarithm(node), this.shapeOfQuotient(a, b));
      default:
        return this.shapeOfFunction(node);
    }
  }

  /** A function keeps its curvature if its argument is affine, or bends the way that the function's trend preserves. */
  private shapeOfFunction({ op, args: [a] }: Node): Shape {
    const bend = functionOf(op)?.bendOn?.(this.rangeOf(a));
    if (!bend) return UNKNOWN;
    const inner = this.shapeOf(a);
    if (bend.trend === 0 && !isAffine(inner)) return UNKNOWN;
    const { convex, concave } = bend.trend < 0 ? negated(inner) : inner;
    return { convex: convex && bend.curvature > 0, concave: concave && bend.curvature < 0 };
  }

  /** What has a convex logarithm is convex. */
  private byLogarithm(node: Node): Shape {
    return convexIf(this.logShapeOf(node, false).convex);
  }

  private shapeOfPower(base: Node, exponent: Interval): Shape {
    const { convex, concave } = this.shapeOf(base);
    if (this.isEven(exponent) && exponent.low > 0) return convexIf(this.hasConvexSize(base));
    const isFractional = isPoint(exponent) && !Number.isInteger(exponent.low);
    if (!isFractional && !this.isPositive(base)) return UNKNOWN;
    if (exponent.high <= 0) return convexIf(concave);
    return {
      convex: (convex && exponent.low >= 1) || exponent.low * this.orderOf(base) >= ONE,
      concave: concave && exponent.low >= 0 && exponent.high <= 1,
    };
  }

  /** c/v and u²/v, for a positive and concave v. */
  private shapeOfQuotient(dividend: Node, divisor: Node): Shape {
    const { convex, concave } = this.shapeOf(divisor);
    const inverse = {
      convex: concave && this.isPositive(divisor),
      concave: convex && this.isNegative(divisor),
    };
    if (!dividend.varies) return this.scaled(inverse, dividend);
    return convexIf(inverse.convex && this.orderOf(dividend) >= 2);
  }

  /** u times a multiple of itself, or times log(u) or log(u/v), where u and v are affine. */
  private shapeOfEntropy(first: Node, second: Node): Shape {
    const u = factored(first).core;
    if (!isAffine(this.shapeOf(u))) return UNKNOWN;
    const isPositiveMultiple = (node: Node): boolean =>
      factored(node).core === u && this.withFactorsOf(node, convexIf(true)).convex;

    const timesU = (node: Node): Shape => {
      const [a, b] = node.args;
      const { core } = factored(node);
      if (!node.varies) return AFFINE;
      if (core !== node) return this.withFactorsOf(node, timesU(core));
      if (node === u) return convexIf(true);
      if (node.op === 'add' && !a.varies) return timesU(b);
      if (node.op !== 'log') return UNKNOWN;
      if (isPositiveMultiple(a)) return convexIf(true);
      const isRatio = a.op === 'div' && isPositiveMultiple(a.args[0]) && isAffine(this.shapeOf(a.args[1]));
      return convexIf(isRatio && this.isPositive(u));
    };
    return this.withFactorsOf(first, timesU(second));
  }

  /** The larger or the smaller of two, or a power of the positive part: if u > 0 then u^2 else 0. */
  private shapeOfExtreme({ args: [test, yes, no] }: Node): Shape {
    if (test.op !== 'less' && test.op !== 'atMost') return UNKNOWN;
    const [lesser, greater] = test.args;
    const both = added(this.shapeOf(yes), this.shapeOf(no));
    if (yes === greater && no === lesser) return convexIf(both.convex);
    if (yes === lesser && no === greater) return concaveIf(both.concave);

    const u = isZero(lesser) ? greater : lesser;
    const branch = isZero(no) ? yes : no;
    const { op, args } = factored(branch).core;
    const isHinge = test.args.some(isZero) && (isZero(yes) || isZero(no)) && op === 'pow' && args[0] === u;
    if (!isHinge || args[1].varies) return UNKNOWN;
    const isForPositive = (branch === yes) === (u === greater);
    const exponent = this.rangeOf(args[1]);
    const isConvex = isForPositive
      ? this.shapeOf(u).convex
      : this.shapeOf(u).concave && this.isEven(exponent);
    return this.withFactorsOf(branch, convexIf(isConvex && exponent.low >= 1));
  }

  /**
   * The shape of log(node), which is known only for a node that is not negative.
   * @param mayUseShape false while the node's own shape is being found
   */
  private logShapeOf(node: Node, mayUseShape: boolean = true): Shape {
    if (!node.varies) return this.isPositive(node) ? AFFINE : UNKNOWN;
    if (!this.logShapes.has(node)) this.logShapes.set(node, this.findLogShape(node));
    const concave = mayUseShape && this.shapeOf(node).concave && this.isPositive(node);
    return either(this.logShapes.get(node)!, concaveIf(concave));
  }

  private findLogShape(node: Node): Shape {
    const [a, b, c] = node.args;
    const deviate = deviateOfProbability(node);
    if (deviate) return concaveIf(isAffine(this.shapeOf(deviate)));
    switch (node.op) {
      case 'exp':
        return this.shapeOf(a);
      case 'cosh':
        return convexIf(this.hasConvexSize(a));
      case 'add':
        return convexIf(this.logShapeOf(a).convex && this.logShapeOf(b).convex);
      case 'sum':
        if (node.reduction === 'product') return this.inside(node).logShapeOf(c);
        return convexIf(isTotal(node) && this.inside(node).logShapeOf(c).convex);
      case 'select':
        return a.varies ? UNKNOWN : added(this.logShapeOf(b), this.logShapeOf(c));
      case 'mul':
        return added(this.logShapeOf(a), this.logShapeOf(b));
      case 'div':
        return added(this.logShapeOf(a), negated(this.logShapeOf(b)));
      case 'sqrt':
        return this.logShapeOf(a);
      case 'pow':
        if (!b.varies) return this.scaled(this.logShapeOf(a), b);
        return !a.varies && this.rangeOf(a).low > 0 && isAffine(this.shapeOf(b)) ? AFFINE : UNKNOWN;
      default:
        return UNKNOWN;
    }
  }

  /** A number q such that the node is the q-th power of something convex and not negative; otherwise 0. Norms have it. */
  private orderOf(node: Node): number {
    if (!this.orders.has(node)) {
      const ofItself = this.shapeOf(node).convex && this.isPositive(node) ? 1 : 0;
      const order = this.logShapeOf(node).convex ? Infinity : Math.max(ofItself, this.orderFromParts(node));
      this.orders.set(node, order);
    }
    return this.orders.get(node)!;
  }

  private orderFromParts(node: Node): number {
    const [a, b, c] = node.args;
    if (!node.varies) return 0;
    if (node.op === 'add') return Math.min(this.orderOf(a), this.orderOf(b));
    if (isTotal(node)) return this.inside(node).orderOf(c);
    if (node.op === 'select') return a.varies ? 0 : Math.min(this.orderOf(b), this.orderOf(c));
    const { core } = factored(node);
    if (core !== node) return this.withFactorsOf(node, convexIf(true)).convex ? this.orderOf(core) : 0;
    if (node.op === 'mul') return a === b && this.hasConvexSize(a) ? 2 : 0;
    if (node.op !== 'pow' || b.varies || this.rangeOf(b).low <= 0) return 0;
    const ofSize = this.isEven(this.rangeOf(b)) && this.hasConvexSize(a) ? 1 : 0;
    return this.rangeOf(b).low * Math.max(ofSize, this.orderOf(a));
  }

  /** Whether abs(node) is convex. */
  private hasConvexSize(node: Node): boolean {
    const { convex, concave } = this.shapeOf(node);
    return (convex && concave) || (convex && this.isPositive(node)) || (concave && this.isNegative(node));
  }

  /** The shape of a node, if its core had this one. */
  private withFactorsOf(node: Node, ofCore: Shape): Shape {
    const { factors, isNegated } = factored(node);
    return factors.reduce(
      (shape, factor) => this.scaled(shape, factor),
      isNegated ? negated(ofCore) : ofCore,
    );
  }

  private scaled(shape: Shape, factor: Node): Shape {
    if (isAffine(shape) || this.isPositive(factor)) return shape;
    return this.isNegative(factor) ? negated(shape) : UNKNOWN;
  }

  private inside(sum: Node): Rules {
    const overview = this.overview.inside(sum);
    if (!this.places.has(overview)) this.places.set(overview, new Rules(overview, this.places));
    return this.places.get(overview)!;
  }

  private rangeOf(node: Node): Interval {
    return this.overview.signedRangeOf(node);
  }

  /** These two allow 0. */
  private isPositive(node: Node): boolean {
    return this.rangeOf(node).low >= 0;
  }

  private isNegative(node: Node): boolean {
    return this.rangeOf(node).high <= 0;
  }

  private isEven(exponent: Interval): boolean {
    return isPoint(exponent) && exponent.low % 2 === 0;
  }
}

/** @param box within the formula's domain, or undefined if that is everything */
export const isConvexByRules = (root: Node, n: number, box?: Box): boolean =>
  new Rules(new Overview(n, box)).shapeOf(root).convex;
