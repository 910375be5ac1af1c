// The course of a hunt: draw, run, confirm, shrink, and go on elsewhere. Where the solver runs is up to a Runner.
import type { Spec } from '../../core/spec/types.js';
import type { Ending } from '../run/run.js';
import type { Budget, Run } from '../run/types.js';
import { Dice, drawSketch } from './draw.js';
import { faultOf, isFair, type FailureKind, type Fault } from './fault.js';
import { hasAll, inWords, without, worthNaming, type FeatureName } from './features.js';
import { gaveUpUnderWay, hasRunOut } from './progress.js';
import type { HuntSettings } from './settings.js';
import { featuresOf, neededFeatures, shrink, shrinkFromEnd, type Fails } from './shrink.js';
import { specOf, type Sketch } from './sketch.js';

export interface HuntFailure {
  kind: FailureKind;
  /** Such as "fails when a variable is fixed and the start is outside the box; n = 2". */
  cause: string;
  /** Those that could not be removed, by the names that `without` takes. */
  features: FeatureName[];
  /** The shrunk problem, with the cause as its label. */
  spec: Spec;
  /** The run that confirmed it. */
  run: Run;
  /** What went wrong in that run. */
  explanation: string;
  /** The trial that found it, from 1. */
  trial: number;
  /** Present if the command was interrupted while shrinking it. `features` then has all that are left. */
  partlyShrunk?: true;
}

export interface Hunt {
  /** Whether nothing was found, more than nine tenths of the trials had a verdict, and time did not cut it short. */
  passed: boolean;
  trials: number;
  /** One for each cause. */
  failures: HuntFailure[];
  /** Trials that failed, but not when they were run again. The solver is random, or keeps state between problems. */
  unconfirmed: number;
  /** Trials that ended at a limit while the solver was not stuck, or that failed on a hard problem. */
  undecided: number;
  /** Present if `seconds` ended it after too few trials to count. */
  cutShort?: true;
}

export interface HuntProgress {
  /** Those that have begun. */
  trials: number;
  failures: HuntFailure[];
  isShrinking: boolean;
  /** The problem that the solver is about to get. */
  spec: Spec;
}

export interface Runner {
  run(spec: Spec, budget: Budget): Promise<Ending>;
  /** A run that owes nothing to earlier ones. Undefined if there can be none. */
  runAfresh(spec: Spec, budget: Budget): Promise<Ending | undefined>;
}

interface Cause {
  way: string;
  /** With those that go without saying. */
  features: FeatureName[];
  failure: HuntFailure;
}

type Evidence = Pick<HuntFailure, 'run' | 'explanation'>;

/** Each step of shrinking a hang waits this long. The result is then confirmed with the whole time limit. */
const SECONDS_FOR_A_STEP = 0.2;
/** After so many draws in a row that cannot be used, the causes have left nothing to hunt. */
const MOST_USELESS_DRAWS = 1000;
/** Removing one feature may bring another back, so there is a limit to it. */
const MOST_REMOVALS = 100;

/** With this share of its trials left open, a hunt that found nothing is no clean bill. */
const MOST_OPEN = 0.1;
/** So many show, with 95% confidence, that the solver fails on less than that share. */
export const FEWEST_TIMED_TRIALS = 30;

/** Whether it found no failure, and looked well enough for that to count. */
export function hasPassed({
  trials,
  failures,
  undecided,
  unconfirmed,
  cutShort,
}: Omit<Hunt, 'passed'>): boolean {
  return failures.length === 0 && !cutShort && undecided + unconfirmed < MOST_OPEN * trials;
}

const isWithin = (some: FeatureName[], all: FeatureName[]): boolean =>
  some.every((name) => all.includes(name));

/** A call outside the box does no harm by itself, so the problem that is kept refuses it. */
function specToKeep(sketch: Sketch, kind: FailureKind, label: string): Spec {
  const spec = { label, ...specOf(sketch)! };
  return kind === 'call-outside' ? { ...spec, evaluation: { outside: 'throw' } } : spec;
}

export class Hunter {
  private readonly runner: Runner;
  private readonly settings: HuntSettings;
  private readonly onProgress: ((progress: HuntProgress) => void) | undefined;
  private readonly counts = { trials: 0, unconfirmed: 0, undecided: 0 };
  private causes: Cause[] = [];
  private draws = 0;
  private isShrinking = false;
  private isCutShort = false;
  /** The simplest form so far of the failure that is being shrunk. */
  private smallest: { sketch: Sketch; kind: FailureKind; evidence: Evidence } | undefined;

  constructor(runner: Runner, settings: HuntSettings, onProgress?: (progress: HuntProgress) => void) {
    this.runner = runner;
    this.settings = settings;
    this.onProgress = onProgress;
  }

  /** So far. */
  get result(): Hunt {
    const { trials, unconfirmed, undecided } = this.counts;
    const failures = this.causes.map(({ failure }) => failure);
    const found: Omit<Hunt, 'passed'> = { trials, failures, unconfirmed, undecided };
    if (this.isCutShort) found.cutShort = true;
    return { passed: hasPassed(found), ...found };
  }

  /** For a hunt that cannot go on: the result, with the failure that is being shrunk. */
  get resultIfStopped(): Hunt {
    const { smallest } = this;
    const result = { ...this.result, passed: false };
    if (!smallest) return result;
    const { sketch, kind, evidence } = smallest;
    const cause = `fails on a problem that is not fully shrunk; n = ${sketch.variables.length}`;
    const failure: HuntFailure = {
      kind,
      cause,
      features: worthNaming(featuresOf(sketch)),
      spec: specToKeep(sketch, kind, cause),
      ...evidence,
      trial: result.trials,
      partlyShrunk: true,
    };
    return { ...result, failures: [...result.failures, failure] };
  }

  async hunt(): Promise<Hunt> {
    const deadline = performance.now() + 1000 * this.settings.seconds;
    while (this.counts.trials < this.settings.trials) {
      if (performance.now() >= deadline) {
        this.isCutShort = this.counts.trials < FEWEST_TIMED_TRIALS;
        break;
      }
      const next = this.nextProblem();
      if (!next) break;
      this.counts.trials++;
      await this.trial(next.sketch, next.spec);
      // Nothing can be left out to get past this one, and every further trial would be as slow.
      if (
        this.causes.some(({ features, failure }) => features.length === 0 && /hang|crash/.test(failure.kind))
      )
        break;
    }
    return this.result;
  }

  private nextProblem(): { sketch: Sketch; spec: Spec } | undefined {
    for (let useless = 0; useless < MOST_USELESS_DRAWS; useless++) {
      const dice = new Dice(this.settings.seed, `hunt ${this.draws}`);
      const sketch = this.elsewhere(drawSketch(dice, this.draws++, this.settings.leastSquares), dice);
      const spec = sketch && specOf(sketch);
      if (spec) return { sketch, spec };
    }
    return undefined;
  }

  /** Takes away what the solver does not claim to handle, and one feature of each known cause. */
  private elsewhere(drawn: Sketch, dice: Dice): Sketch | undefined {
    const known = this.causes.map(({ failure }) => failure.features).filter(({ length }) => length > 0);
    const avoided = [...this.settings.without.map((name) => [name]), ...known];
    let sketch = drawn;
    for (let count = 0; count < MOST_REMOVALS; count++) {
      const present = avoided.find((features) => hasAll(sketch, features));
      if (!present) return sketch;
      sketch = without(sketch, dice.oneOf(present));
    }
    return undefined;
  }

  private async trial(sketch: Sketch, spec: Spec): Promise<void> {
    const ending = (await this.runOn(spec, 'run'))!;
    const fault = faultOf(ending, this.settings.staysInside);
    if (!fault) {
      if (hasRunOut(ending.run) || gaveUpUnderWay(ending.run)) this.counts.undecided++;
      return;
    }
    if (this.isKnown(sketch, fault)) return;
    if (!this.isFair(spec)) {
      this.counts.undecided++;
      return;
    }
    this.isShrinking = true;
    const evidence = await this.confirm(spec, fault);
    const isConfirmed = evidence && (await this.traceToCause(sketch, fault, evidence));
    if (!isConfirmed) this.counts.unconfirmed++;
    this.smallest = undefined;
    this.isShrinking = false;
  }

  /** Returns whether the cause, new or known, was found. */
  private async traceToCause(sketch: Sketch, fault: Fault, asDrawn: Evidence): Promise<boolean> {
    const { kind } = fault;
    // Quick runs may be misled by what earlier ones left behind. Then every step is taken afresh.
    for (const how of ['run', 'runAfresh'] as const) {
      const fails: Fails = async (candidate) => (await this.evidenceOn(candidate, fault, how)) !== undefined;
      this.smallest = { sketch, kind, evidence: asDrawn };
      let isKnown = false;
      const shrunk = await shrink(sketch, async (candidate) => {
        const evidence = isKnown ? undefined : await this.evidenceOn(candidate, fault, how);
        if (!evidence) return false;
        this.smallest = { sketch: candidate, kind, evidence };
        isKnown = this.isKnown(candidate, fault);
        return true;
      });
      if (isKnown) return true;
      const end = kind === 'hang' ? undefined : (await this.runOn(specOf(shrunk)!, how))?.point;
      const simplest = end ? await shrinkFromEnd(shrunk, end, fails) : shrunk;
      if (this.isKnown(simplest, fault)) return true;
      if (await this.record(simplest, await neededFeatures(simplest, fails), fault)) return true;
    }
    return false;
  }

  /** Undefined unless the sketch is allowed and easy, and the solver fails on it in the same way. */
  private async evidenceOn(sketch: Sketch, fault: Fault, how: keyof Runner): Promise<Evidence | undefined> {
    const { budget } = this.settings;
    if (this.settings.without.some((name) => hasAll(sketch, [name]))) return undefined;
    const spec = specOf(sketch);
    if (!spec) return undefined;
    const isHurried = fault.kind === 'hang' && how === 'run';
    const seconds = isHurried ? Math.min(budget.seconds, SECONDS_FOR_A_STEP) : budget.seconds;
    const evidence = this.evidenceIn(await this.runOn(spec, how, seconds), fault);
    return evidence && this.isFair(spec) ? evidence : undefined;
  }

  /** Returns whether the shrunk problem failed afresh. */
  private async record(shrunk: Sketch, features: FeatureName[], fault: Fault): Promise<boolean> {
    const cause = `fails ${inWords(features)}; n = ${shrunk.variables.length}`;
    const spec = { label: cause, ...specOf(shrunk)! };
    const confirmed = await this.confirm(spec, fault);
    if (!confirmed) return false;
    const { kind, way } = fault;
    const failure = {
      kind,
      cause,
      features: worthNaming(features),
      spec: specToKeep(shrunk, kind, cause),
      ...confirmed,
      trial: this.counts.trials,
    };
    // An earlier cause that needed all of this and more was a case of this one.
    this.causes = this.causes.filter(
      (other) => other.failure.kind !== kind || !isWithin(features, other.features),
    );
    this.causes.push({ way, features, failure });
    return true;
  }

  private async confirm(spec: Spec, fault: Fault): Promise<Evidence | undefined> {
    return this.evidenceIn(await this.runOn(spec, 'runAfresh'), fault);
  }

  private evidenceIn(ending: Ending | undefined, { way }: Fault): Evidence | undefined {
    const again = ending && faultOf(ending, this.settings.staysInside);
    return again?.way === way ? { run: ending!.run, explanation: again.explanation } : undefined;
  }

  /** A cause without features would cover everything, so it covers only failures of its own way. */
  private isKnown(sketch: Sketch, fault: Fault): boolean {
    return this.causes.some(({ way, features }) =>
      features.length > 0 ? hasAll(sketch, features) : way === fault.way,
    );
  }

  private isFair(spec: Spec): boolean {
    return isFair(spec, this.settings.tolerances, this.settings.budget.evaluations);
  }

  private runOn(spec: Spec, how: keyof Runner, seconds?: number): Promise<Ending | undefined> {
    const { trials, failures } = this.result;
    this.onProgress?.({ trials, failures, isShrinking: this.isShrinking, spec });
    return this.runner[how](spec, { ...this.settings.budget, ...(seconds && { seconds }) });
  }
}
