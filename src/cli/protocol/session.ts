// Answers the requests about one problem.
import type { SolverProblem } from '../../benchmark/solvers/types.js';
import type { Asked, Tolerances } from '../../core/judge/index.js';
import { leastSquaresOf } from '../../core/problem/methods/least-squares.js';
import type { Hessian, Problem } from '../../core/problem/methods/types.js';
import { explainedVerdict } from '../../core/problem/methods/verify.js';
import { isObject } from '../../core/support/validate.js';
import { VERSION } from '../../core/support/version.js';
import { bytesOf } from './frames.js';
import { jsonParts } from './json-parts.js';
import { evaluatesResiduals, parseNote, PROTOCOL, refusal, Request } from './requests.js';
import { ResidualSession } from './residuals.js';
import type { SharedFile } from './shared-file.js';

/** Room for the JSON that some requests end with. */
const LONGEST_NOTE = 1 << 16;

export interface Service {
  problem: SolverProblem;
  /** Added to the reply to Hello. */
  facts: object;
  /** Absent in a benchmark run. */
  answerKey?: Pick<Problem, 'verify' | 'explain' | 'solution' | 'partition'> & {
    asked(tolerances?: Tolerances): Asked;
  };
}

/** What a solver says of itself, with Tell or with Finish. The run checks it, so that a fault in it fails the run. */
export interface Told {
  counts?: unknown;
  version?: unknown;
}

export interface Finish extends Told {
  x: Float64Array;
  multipliers?: unknown;
  success?: boolean;
  message?: string;
  /** True if the client will say Hello again, for another problem. */
  next?: unknown;
}

/** A reply is its head, and then its arrays. Only those may go through the shared file. */
export interface Answer {
  head: ArrayBufferView[];
  arrays: ArrayBufferView[];
}

const withArrays = (...arrays: ArrayBufferView[]): Answer => ({ head: [], arrays });
const withJson = (value: unknown): Answer => ({ head: jsonParts(value), arrays: [] });

/** JSON carries infinity as a string. `verify` checks the rest. */
function asTolerances(note: object | undefined): Tolerances | undefined {
  if (!isObject(note)) return note;
  const entries = Object.entries(note).map(([key, item]) => [key, item === 'Infinity' ? Infinity : item]);
  return Object.fromEntries(entries) as Tolerances;
}

/** However many there are. Bytes that make no whole double count as a NaN. */
function doublesIn(payload: Buffer): Float64Array {
  const doubles = new Float64Array(Math.ceil(payload.length / 8));
  payload.copy(bytesOf(doubles));
  return payload.length % 8 === 0 ? doubles : doubles.fill(NaN, -1);
}

export class Session {
  finish: Finish | undefined;
  readonly told: Told = {};
  private multipliers: Float64Array | undefined;
  private readonly service: Service;
  private readonly vectors: Float64Array[];
  /** The same memory as the vectors that requests fill, since a payload need not be aligned for doubles. */
  private readonly inputs = new Map<Float64Array, Uint8Array>();
  private readonly value = new Float64Array(1);
  private hessian: Hessian | undefined;
  private residuals: ResidualSession | undefined;

  constructor(service: Service) {
    this.service = service;
    this.vectors = [0, 1, 2].map(() => service.problem.createVector());
  }

  get greeting(): object {
    const { problem, facts } = this.service;
    return { protocol: PROTOCOL, packageVersion: VERSION, n: problem.n, ...facts };
  }

  /** The most bytes that a request with this code has in vectors: those of x and v, or of x and u. */
  inputBytes(code: number): number {
    const { problem } = this.service;
    const m = code === Request.JacobianTransposeVector ? (problem.leastSquares?.m ?? 0) : 0;
    return 8 * (problem.n + Math.max(problem.n, m));
  }

  longestRequest(code: number): number {
    return this.inputBytes(code) + LONGEST_NOTE;
  }

  /**
   * The next answer overwrites the arrays of this one.
   * @param file has the request's vectors, if the payload does not
   */
  answer(code: number, payload: Buffer, file?: SharedFile): Answer {
    const { problem } = this.service;
    const [x, v, out] = this.vectors;
    if (evaluatesResiduals(code)) {
      this.residuals ??= new ResidualSession(leastSquaresOf(problem));
      return withArrays(
        ...this.residuals.answer(code, (...vectors) => this.readVectors(payload, file, vectors)),
      );
    }
    switch (code) {
      case Request.Describe:
        this.readVectors(payload, file, []);
        return withArrays(problem.lower, problem.upper, problem.x0);
      case Request.Value:
        this.readVectors(payload, file, [x]);
        return this.withValue(problem.value(x));
      case Request.Gradient:
        this.readVectors(payload, file, [x]);
        return withArrays(problem.gradient(x, out));
      case Request.ValueAndGradient:
        this.readVectors(payload, file, [x]);
        return this.withValue(problem.valueAndGradient(x, out), out);
      case Request.HessianVector:
        this.readVectors(payload, file, [x, v]);
        return withArrays(problem.hessianVector(x, v, out));
      case Request.HessianDiagonal:
        this.readVectors(payload, file, [x]);
        return withArrays(problem.hessianDiagonal(x, out));
      case Request.Hessian:
        this.readVectors(payload, file, [x]);
        this.hessian = problem.hessian(x, this.hessian);
        return withArrays(this.hessian.values, this.hessian.columns, this.hessian.rowStart);
      case Request.LeastSquares: {
        const { m, isLinear } = leastSquaresOf(problem);
        return withJson({ m, isLinear });
      }
      case Request.Verify: {
        const answerKey = this.answerKey();
        const tolerances = asTolerances(this.readVectors(payload, file, [x], true));
        return withJson(explainedVerdict(answerKey, x, tolerances));
      }
      case Request.Solution: {
        const { solution } = this.answerKey();
        return this.withValue(
          solution.value,
          solution.x,
          solution.lowerMultipliers,
          solution.upperMultipliers,
        );
      }
      case Request.Partition:
        return withJson(this.answerKey().partition);
      case Request.Asked:
        return withJson(this.answerKey().asked(asTolerances(this.readVectors(payload, file, [], true))));
      case Request.Multipliers:
        this.multipliers = doublesIn(payload);
        return withArrays();
      case Request.Tell:
        this.hear(parseNote(payload));
        return withArrays();
      case Request.Finish: {
        const note = this.readVectors(payload, file, [x], true);
        this.hear(note ?? {});
        this.finish = { multipliers: this.multipliers, ...note, ...this.told, x };
        return withArrays();
      }
      default:
        throw refusal(
          code === Request.Hello
            ? 'Hello has been said already.'
            : `There is no request ${code} in protocol ${PROTOCOL}.`,
        );
    }
  }

  /** Counts are added to those that were told before. */
  private hear(note: unknown): void {
    if (!isObject(note)) throw refusal('What follows the numbers of this request must be a JSON object.');
    const { told } = this;
    const { counts, version } = note;
    told.version = version ?? told.version;
    if (!isObject(told.counts)) told.counts ??= counts;
    else told.counts = isObject(counts) ? { ...told.counts, ...counts } : (counts ?? told.counts);
  }

  private withValue(value: number, ...arrays: ArrayBufferView[]): Answer {
    this.value[0] = value;
    return { head: [this.value], arrays };
  }

  private answerKey(): NonNullable<Service['answerKey']> {
    if (this.service.answerKey) return this.service.answerKey;
    throw refusal('The solution is not shown to a solver that is being benchmarked.');
  }

  /** Fills the vectors, and returns the JSON that may follow. */
  private readVectors(
    payload: Buffer,
    file: SharedFile | undefined,
    vectors: Float64Array[],
    withNote: boolean = false,
  ): object | undefined {
    const doubles = file ? 0 : vectors.reduce((sum, { length }) => sum + length, 0);
    const bytes = 8 * doubles;
    if (withNote ? payload.length < bytes : payload.length !== bytes) {
      throw refusal(
        `This request takes ${doubles} doubles, which is ${bytes} bytes, but has ${payload.length} bytes.`,
      );
    }
    let start = 0;
    for (const vector of vectors) {
      if (!this.inputs.has(vector)) this.inputs.set(vector, bytesOf(vector));
      const input = this.inputs.get(vector)!;
      if (file) file.read(input, start);
      else payload.copy(input, 0, start, start + input.length);
      start += input.length;
    }
    return withNote ? parseNote(payload.subarray(bytes)) : undefined;
  }
}
