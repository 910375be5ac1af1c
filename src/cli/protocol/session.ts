// Answers the requests about one problem.
import type { SolverProblem } from '../../benchmark/solvers/types.js';
import type { Asked, Tolerances } from '../../core/judge/index.js';
import type { Hessian, Problem } from '../../core/problem/methods/types.js';
import { explainedVerdict } from '../../core/problem/methods/verify.js';
import { isObject } from '../../core/support/validate.js';
import { VERSION } from '../../core/support/version.js';
import { bytesOf } from './frames.js';
import { jsonParts } from './json-parts.js';
import { parseNote, PROTOCOL, refusal, Request } from './requests.js';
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
  /** The same memory as x and v, since a payload need not be aligned for doubles. */
  private readonly inputs: Uint8Array[];
  private readonly value = new Float64Array(1);
  private hessian: Hessian | undefined;

  constructor(service: Service) {
    this.service = service;
    this.vectors = [0, 1, 2].map(() => service.problem.createVector());
    this.inputs = this.vectors.slice(0, 2).map(bytesOf);
  }

  get greeting(): object {
    const { problem, facts } = this.service;
    return { protocol: PROTOCOL, packageVersion: VERSION, n: problem.n, ...facts };
  }

  /** The bytes of x and v, which is the most that a request has in vectors. */
  get inputBytes(): number {
    return 16 * this.service.problem.n;
  }

  get longestRequest(): number {
    return this.inputBytes + LONGEST_NOTE;
  }

  /**
   * The next answer overwrites the arrays of this one.
   * @param file has the request's vectors, if the payload does not
   */
  answer(code: number, payload: Buffer, file?: SharedFile): Answer {
    const { problem } = this.service;
    const [x, v, out] = this.vectors;
    switch (code) {
      case Request.Describe:
        this.readVectors(payload, file, 0);
        return withArrays(problem.lower, problem.upper, problem.x0);
      case Request.Value:
        this.readVectors(payload, file, 1);
        return this.withValue(problem.value(x));
      case Request.Gradient:
        this.readVectors(payload, file, 1);
        return withArrays(problem.gradient(x, out));
      case Request.ValueAndGradient:
        this.readVectors(payload, file, 1);
        return this.withValue(problem.valueAndGradient(x, out), out);
      case Request.HessianVector:
        this.readVectors(payload, file, 2);
        return withArrays(problem.hessianVector(x, v, out));
      case Request.HessianDiagonal:
        this.readVectors(payload, file, 1);
        return withArrays(problem.hessianDiagonal(x, out));
      case Request.Hessian:
        this.readVectors(payload, file, 1);
        this.hessian = problem.hessian(x, this.hessian);
        return withArrays(this.hessian.values, this.hessian.columns, this.hessian.rowStart);
      case Request.Verify: {
        const answerKey = this.answerKey();
        const tolerances = asTolerances(this.readVectors(payload, file, 1, true));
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
        return withJson(this.answerKey().asked(asTolerances(this.readVectors(payload, file, 0, true))));
      case Request.Multipliers:
        this.multipliers = doublesIn(payload);
        return withArrays();
      case Request.Tell:
        this.hear(parseNote(payload));
        return withArrays();
      case Request.Finish: {
        const note = this.readVectors(payload, file, 1, true);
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

  /** Fills the first `count` of x and v, and returns the JSON that may follow. */
  private readVectors(
    payload: Buffer,
    file: SharedFile | undefined,
    count: number,
    withNote: boolean = false,
  ): object | undefined {
    const { n } = this.service.problem;
    const doubles = file ? 0 : count * n;
    const bytes = 8 * doubles;
    if (withNote ? payload.length < bytes : payload.length !== bytes) {
      throw refusal(
        `This request takes ${doubles} doubles, which is ${bytes} bytes, but has ${payload.length} bytes.`,
      );
    }
    for (let k = 0; k < count; k++) {
      const start = 8 * n * k;
      if (file) file.read(this.inputs[k], start);
      else payload.copy(this.inputs[k], 0, start, start + 8 * n);
    }
    return withNote ? parseNote(payload.subarray(bytes)) : undefined;
  }
}
