// Answers the requests of docs/protocol.md, for `boxgen serve` and for external solvers alike.
import type { Readable, Writable } from 'node:stream';
import { BudgetExhausted } from '../../benchmark/run/monitor.js';
import type { SolverProblem } from '../../benchmark/solvers/types.js';
import type { Asked, Tolerances } from '../../core/judge/index.js';
import type { Hessian, Problem } from '../../core/problem/methods/types.js';
import { explainedVerdict } from '../../core/problem/methods/verify.js';
import { BoxgenError } from '../../core/support/errors.js';
import { isObject } from '../../core/support/validate.js';
import { VERSION } from '../../core/support/version.js';
import { FrameReader, send, type Frame, type Reply } from './frames.js';
import { jsonParts } from './json-parts.js';

const PROTOCOL = 1;
const MAGIC = 'BOXG';
const LONGEST_HELLO = 1 << 28;
/** Room for the JSON that some requests end with. */
const LONGEST_NOTE = 1 << 16;
/** How many problems a client can keep open at once. */
const SLOTS = 16;

const Request = {
  Hello: 0,
  Describe: 1,
  Value: 2,
  Gradient: 3,
  ValueAndGradient: 4,
  HessianVector: 5,
  HessianDiagonal: 6,
  Hessian: 7,
  Verify: 8,
  Solution: 9,
  Finish: 10,
  JsonErrors: 11,
  Partition: 12,
  Bases: 13,
  Suite: 14,
  Open: 15,
  Asked: 16,
  Expect: 17,
} as const;
const Status = { Ok: 0, Error: 1, BudgetExhausted: 2 } as const;

export interface Service {
  problem: SolverProblem;
  /** Added to the reply to Hello. */
  facts: object;
  /** Absent in a benchmark run. */
  answerKey?: Pick<Problem, 'verify' | 'explain' | 'solution' | 'partition'> & {
    asked(tolerances?: Tolerances): Asked;
  };
}

/** Answers that need no problem. Absent in a benchmark run. */
export interface Library {
  bases(filter: unknown): object;
  suite(suite: unknown): object;
  expect(expectation: unknown): object;
}

export interface Finish {
  x: Float64Array;
  success?: boolean;
  message?: string;
  /** True if the client will say Hello again, for another problem. */
  next?: unknown;
}

const ignore = (): void => undefined;

const refusal = (message: string): BoxgenError => new BoxgenError('invalid-argument', message);

function parseNote(bytes: Buffer): object | undefined {
  try {
    return bytes.length === 0 ? undefined : (JSON.parse(bytes.toString()) as object);
  } catch {
    throw refusal('What follows the numbers of this request must be JSON, or nothing.');
  }
}

/** JSON carries infinity as a string. `verify` checks the rest. */
function asTolerances(note: object | undefined): Tolerances | undefined {
  if (!isObject(note)) return note;
  const entries = Object.entries(note).map(([key, item]) => [key, item === 'Infinity' ? Infinity : item]);
  return Object.fromEntries(entries) as Tolerances;
}

class Session {
  finish: Finish | undefined;
  private readonly service: Service;
  private readonly vectors: Float64Array[];
  private hessian: Hessian | undefined;

  constructor(service: Service) {
    this.service = service;
    this.vectors = [0, 1, 2].map(() => service.problem.createVector());
  }

  get greeting(): object {
    const { problem, facts } = this.service;
    return { protocol: PROTOCOL, packageVersion: VERSION, n: problem.n, ...facts };
  }

  get longestRequest(): number {
    return 16 * this.service.problem.n + LONGEST_NOTE;
  }

  answer({ code, payload }: Frame): ArrayBufferView[] {
    const { problem } = this.service;
    const [x, v, out] = this.vectors;
    switch (code) {
      case Request.Describe:
        this.readVectors(payload, 0);
        return [problem.lower, problem.upper, problem.x0];
      case Request.Value:
        this.readVectors(payload, 1);
        return [Float64Array.of(problem.value(x))];
      case Request.Gradient:
        this.readVectors(payload, 1);
        return [problem.gradient(x, out)];
      case Request.ValueAndGradient:
        this.readVectors(payload, 1);
        return [Float64Array.of(problem.valueAndGradient(x, out)), out];
      case Request.HessianVector:
        this.readVectors(payload, 2);
        return [problem.hessianVector(x, v, out)];
      case Request.HessianDiagonal:
        this.readVectors(payload, 1);
        return [problem.hessianDiagonal(x, out)];
      case Request.Hessian:
        this.readVectors(payload, 1);
        this.hessian = problem.hessian(x, this.hessian);
        return [this.hessian.values, this.hessian.columns, this.hessian.rowStart];
      case Request.Verify: {
        const answerKey = this.answerKey();
        const tolerances = asTolerances(this.readVectors(payload, 1, true));
        return jsonParts(explainedVerdict(answerKey, x, tolerances));
      }
      case Request.Solution: {
        const { solution } = this.answerKey();
        return [
          Float64Array.of(solution.value),
          solution.x,
          solution.lowerMultipliers,
          solution.upperMultipliers,
        ];
      }
      case Request.Partition:
        return jsonParts(this.answerKey().partition);
      case Request.Asked:
        return jsonParts(this.answerKey().asked(asTolerances(this.readVectors(payload, 0, true))));
      case Request.Finish:
        this.finish = { ...this.readVectors(payload, 1, true), x };
        return [];
      default:
        throw refusal(
          code === Request.Hello
            ? 'Hello has been said already.'
            : `There is no request ${code} in protocol ${PROTOCOL}.`,
        );
    }
  }

  private answerKey(): NonNullable<Service['answerKey']> {
    if (this.service.answerKey) return this.service.answerKey;
    throw refusal('The solution is not shown to a solver that is being benchmarked.');
  }

  /** Copies the payload into x and v, and returns the JSON that may follow. */
  private readVectors(payload: Buffer, count: number, withNote: boolean = false): object | undefined {
    const { n } = this.service.problem;
    const bytes = 8 * n * count;
    if (withNote ? payload.length < bytes : payload.length !== bytes) {
      throw refusal(
        `This request takes ${count * n} doubles, which is ${bytes} bytes, but has ${payload.length} bytes.`,
      );
    }
    for (let k = 0; k < count; k++) this.vectors[k].set(new Float64Array(payload.buffer, 8 * n * k, n));
    return parseNote(payload.subarray(bytes));
  }
}

/** Returns the spec that came with the greeting, if any. */
function readHello({ code, payload }: Frame): object | undefined {
  if (code !== Request.Hello || payload.length < 8 || payload.toString('latin1', 0, 4) !== MAGIC) {
    throw refusal(`The first request must be Hello: code 0, with "${MAGIC}" and the protocol's version.`);
  }
  if (payload.readUInt32LE(4) !== PROTOCOL)
    throw refusal(
      `The client speaks protocol ${payload.readUInt32LE(4)}, but this boxgen speaks ${PROTOCOL}.`,
    );
  return parseNote(payload.subarray(8));
}

function replyTo(error: unknown, asJson: boolean): Reply {
  if (!(error instanceof BoxgenError || error instanceof BudgetExhausted)) throw error;
  const { message } = error;
  const isBudget = error instanceof BudgetExhausted;
  const details = isBudget
    ? { code: 'budget-exhausted' }
    : { code: error.code, field: error.field, infrm: error.infrm };
  return {
    code: isBudget ? Status.BudgetExhausted : Status.Error,
    parts: asJson ? jsonParts({ ...details, message }) : [Buffer.from(message)],
  };
}

const LOOK_UPS: number[] = [Request.Bases, Request.Suite, Request.Expect];

function readOpen({ payload }: Frame): { slot: number; spec: object | undefined } {
  const slot = payload.length >= 4 ? payload.readUInt32LE(0) : SLOTS;
  if (slot >= SLOTS) throw refusal(`Open must start with the number of a slot, from 0 to ${SLOTS - 1}.`);
  return { slot, spec: parseNote(payload.subarray(4)) };
}

function lookUp(library: Library | undefined, { code, payload }: Frame): Buffer[] {
  if (!library) throw refusal('Bases and suites are not shown to a solver that is being benchmarked.');
  const query = parseNote(payload);
  if (code === Request.Expect) return jsonParts(library.expect(query));
  return jsonParts(code === Request.Bases ? library.bases(query) : library.suite(query));
}

/**
 * Serves one client until it finishes or its stream ends. A bad request gets an error reply and the session goes on.
 * A bad greeting or a broken frame gets one too, and then rejects.
 * If the client asks for another problem as it finishes, the input is left open for the next call.
 */
export function serve(
  input: Readable,
  output: Writable,
  open: (spec: object | undefined) => Service,
  library?: Library,
): Promise<Finish | undefined> {
  let session: Session | undefined;
  const slots = new Map<number, Session>();
  let jsonErrors = false;
  const holdsSpecs = (code: number): boolean => code === Request.Open || code === Request.Expect;
  const reader = new FrameReader((code) =>
    !session || (library && holdsSpecs(code)) ? LONGEST_HELLO : session.longestRequest,
  );

  function attempt(answer: () => ArrayBufferView[]): Reply {
    try {
      return { code: Status.Ok, parts: answer() };
    } catch (error) {
      return replyTo(error, jsonErrors);
    }
  }

  function greet(frame: Frame): Reply {
    session = new Session(open(readHello(frame)));
    slots.set(0, session);
    return { code: Status.Ok, parts: jsonParts(session.greeting) };
  }

  /** Turns to the problem in a slot, or to a new one in its place. A refusal changes nothing. */
  function turn(frame: Frame): Buffer[] {
    if (!library) throw refusal('A solver that is being benchmarked cannot choose its problem.');
    const { slot, spec } = readOpen(frame);
    if (spec) slots.set(slot, new Session(open(spec)));
    if (!slots.has(slot)) throw refusal(`Slot ${slot} has no problem yet. Send a spec with it.`);
    session = slots.get(slot)!;
    return spec ? jsonParts(session.greeting) : [];
  }

  function respond(frame: Frame): Reply {
    if (frame.code === Request.JsonErrors) {
      jsonErrors = true;
      return { code: Status.Ok, parts: [] };
    }
    if (LOOK_UPS.includes(frame.code)) return attempt(() => lookUp(library, frame));
    if (frame.code === Request.Open) return attempt(() => turn(frame));
    return session ? attempt(() => session!.answer(frame)) : greet(frame);
  }

  return new Promise((resolve, reject) => {
    function onEnd(): void {
      if (reader.midFrame) reject(refusal('The input ended in the middle of a frame.'));
      else resolve(undefined);
    }

    function onData(chunk: Buffer): void {
      try {
        for (const frame of reader.read(chunk)) {
          send(output, respond(frame));
          if (!session?.finish) continue;
          // Only a solver, which has no library, can be given another problem.
          if (session.finish.next === true && !library)
            input.pause().off('data', onData).off('end', onEnd).off('error', reject);
          else input.destroy();
          return resolve(session.finish);
        }
      } catch (error) {
        if (error instanceof BoxgenError) send(output, replyTo(error, jsonErrors));
        input.destroy();
        reject(error as Error);
      }
    }

    // A client that has gone shows as the end of the input.
    output.off('error', ignore).on('error', ignore);
    input.on('error', reject).on('end', onEnd).on('data', onData).resume();
  });
}
