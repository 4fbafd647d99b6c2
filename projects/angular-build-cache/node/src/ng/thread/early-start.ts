import type {
  BuildResult,
  CliHost,
  CliOptions,
  Files,
  Tsconfig,
} from 'angular-build-cache/internal';
import type { LocalRecords } from '../../store/local-records';
import type { Configuration } from '../internals/shapes';
import type { ConfigurationJob } from './configuration.kind';
import { type LastJob, lastJobKind } from './last-job.kind';

/** All that a build is told at its start. */
export interface Plan {
  readonly tsconfig: Tsconfig;
  readonly target: CliOptions;
}

/** A build that has begun, and goes as far as it can without the CLI. */
export interface Begun {
  readonly plan: Plan;
  readonly configuration: Configuration;
  readonly start: number;
  finish(cli: CliHost): Promise<BuildResult>;
  abandon(): void;
}

const nameOf = ({ tsconfig, overrides, isLibrary }: ConfigurationJob): string =>
  JSON.stringify([tsconfig, overrides, isLibrary]);

/** The build that a command line asked for last time, begun while the CLI is still starting. */
export class EarlyStart {
  private guess: Promise<{ job: ConfigurationJob; begun: Begun } | undefined> | undefined;
  private remembering: Promise<void> | undefined;

  constructor(
    private readonly command: readonly string[],
    private readonly local: LocalRecords,
    private readonly place: { root: string; files: Files },
    begin: (last: LastJob) => Promise<Begun>,
  ) {
    this.guess = local
      .find(lastJobKind, command, place)
      .then(async (last) => last && { job: last.job, begun: await begin(last) })
      .catch(() => undefined);
  }

  /** The tsconfig as it was read for the guess, if that was for this job. */
  async configurationFor(job: ConfigurationJob): Promise<Configuration | undefined> {
    const guess = await this.guess;
    return guess && nameOf(guess.job) === nameOf(job) ? guess.begun.configuration : undefined;
  }

  /** Gives the build if it is the one that is asked for, and abandons it if not. */
  async take(plan: Plan | undefined, isUpToDate = (): boolean => true): Promise<Begun | undefined> {
    const begun = (await this.guess)?.begun;
    this.guess = undefined;
    if (begun && JSON.stringify(begun.plan) === JSON.stringify(plan) && isUpToDate()) return begun;
    begun?.abandon();
    return undefined;
  }

  /** Keeps the first job, for the next run. */
  remember(value: LastJob): void {
    this.remembering ??= this.local
      .store(lastJobKind, this.command, this.place, { value })
      .catch(() => undefined);
  }

  async close(): Promise<void> {
    await Promise.all([this.take(undefined), this.remembering]);
  }
}
