// What the server says to one client, whatever carries the bytes.
import { BudgetExhausted } from '../../benchmark/run/monitor.js';
import { BoxgenError } from '../../core/support/errors.js';
import { FrameReader, type Frame, type Reply } from './frames.js';
import { jsonParts } from './json-parts.js';
import { evaluatesResiduals, parseNote, PROTOCOL, refusal, Request, SHARED, Status } from './requests.js';
import { Session, type Finish, type Service, type Told } from './session.js';
import { Sharing } from './sharing.js';

const MAGIC = 'BOXG';
const LONGEST_HELLO = 1 << 28;
/** How many problems a client can keep open at once. */
const SLOTS = 16;

/** Answers that need no problem. Absent in a benchmark run. */
export interface Library {
  bases(filter: unknown): object;
  suite(suite: unknown): object;
  expect(expectation: unknown): object;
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
const BEFORE_HELLO: number[] = [...LOOK_UPS, Request.JsonErrors, Request.Open];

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

const isShared = (code: number): boolean =>
  (code >= SHARED + Request.Describe && code <= SHARED + Request.Finish) || evaluatesResiduals(code - SHARED);

export class Conversation {
  readonly reader = new FrameReader((code) => this.longestRequest(code));
  private readonly open: (spec: object | undefined) => Service;
  private readonly library: Library | undefined;
  private readonly slots = new Map<number, Session>();
  private readonly sharing = new Sharing();
  private session: Session | undefined;
  private jsonErrors = false;

  constructor(open: (spec: object | undefined) => Service, library?: Library) {
    this.open = open;
    this.library = library;
  }

  /** Set once the client has sent Finish. */
  get finish(): Finish | undefined {
    return this.session?.finish;
  }

  get told(): Told {
    return this.session?.told ?? {};
  }

  /** Only a solver, which has no library, can be given another problem. */
  get wantsAnother(): boolean {
    return this.finish?.next === true && !this.library;
  }

  /** A bad request gets an error as its reply. A bad greeting throws. */
  respond(frame: Frame): Reply {
    const { code } = frame;
    const isAllowed = this.session || BEFORE_HELLO.includes(code);
    if (!isAllowed) return this.greet(frame);
    try {
      return { code: Status.Ok, parts: this.answer(frame) };
    } catch (error) {
      return this.replyTo(error);
    }
  }

  replyTo(error: unknown): Reply {
    return replyTo(error, this.jsonErrors);
  }

  /** For when the input has ended. */
  checkEnd(): void {
    if (this.reader.midFrame) throw refusal('The input ended in the middle of a frame.');
  }

  close(): void {
    this.sharing.close();
  }

  private longestRequest(code: number): number {
    const holdsSpecs = this.library && (code === Request.Open || code === Request.Expect);
    return !this.session || holdsSpecs ? LONGEST_HELLO : this.session.longestRequest(code);
  }

  private greet(frame: Frame): Reply {
    this.session = new Session(this.open(readHello(frame)));
    this.slots.set(0, this.session);
    return { code: Status.Ok, parts: jsonParts(this.session.greeting) };
  }

  private answer(frame: Frame): ArrayBufferView[] {
    const { code, payload } = frame;
    if (code === Request.JsonErrors) {
      this.jsonErrors = true;
      return [];
    }
    if (LOOK_UPS.includes(code)) return lookUp(this.library, frame);
    if (code === Request.Open) return this.turn(frame);

    const session = this.session!;
    if (code === Request.Share) return this.sharing.offer(session, payload);
    if (code === Request.Confirm) return this.sharing.confirm();
    if (isShared(code)) return this.sharing.answer(session, frame);
    const { head, arrays } = session.answer(code, payload);
    return [...head, ...arrays];
  }

  /** Turns to the problem in a slot, or to a new one in its place. A refusal changes nothing. */
  private turn(frame: Frame): Buffer[] {
    if (!this.library) throw refusal('A solver that is being benchmarked cannot choose its problem.');
    const { slot, spec } = readOpen(frame);
    if (spec) this.slots.set(slot, new Session(this.open(spec)));
    const session = this.slots.get(slot);
    if (!session) throw refusal(`Slot ${slot} has no problem yet. Send a spec with it.`);
    this.session = session;
    return spec ? jsonParts(session.greeting) : [];
  }
}
