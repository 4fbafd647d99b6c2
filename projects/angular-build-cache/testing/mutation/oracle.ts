import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { inspect } from 'node:util';
import type { ObservedBuild } from '../instances/observed-build';
import { differences, type Sources } from '../reference/clean-build';
import { CleanCompiler, type Reference } from './clean-compiler';
import { Counts } from './counts';
import { Dice } from './dice';
import { type Mutation, Mutations } from './mutations';
import type { Program } from './program';
import type { Project } from './project';
import { SubPrograms } from './sub-programs';
import type { Subject } from './subject';
import { isModule } from './syntax';

/** How the mutations of one seed ended. Step 0 is the build before the first. */
export type Outcome =
  | { kind: 'equal' }
  | { kind: 'differs'; step: number; report: string }
  | { kind: 'unusable'; errors: string[] };

/** Builds with the subject, and throws if that differs from `clean`. */
type Compare = (sources: Sources, clean: Reference) => Promise<ObservedBuild>;

class Difference extends Error {}

/** Mutates a project, and holds each build of the subject against a clean one. */
export class Oracle {
  readonly counts = new Counts();
  private readonly clean: CleanCompiler;
  private readonly pickProgram: (dice: Dice) => Program;

  /** With `modules`, each seed takes a part of the program of about that size. */
  constructor(
    private readonly project: Project,
    private readonly subject: Subject,
    modules?: number,
  ) {
    this.clean = new CleanCompiler(project);
    const parts = modules === undefined ? undefined : new SubPrograms(project.program);
    this.pickProgram = (dice) => parts?.pick(modules!, dice) ?? project.program;
  }

  /** Starts with an empty cache, so that a seed can be replayed alone. Stops at a difference. */
  async run(seed: number, steps: number): Promise<Outcome> {
    const dice = new Dice(seed);
    const program = this.pickProgram(dice);
    const tsconfig = { ...this.project.forCache, files: program.rootFiles };
    const dir = mkdtempSync(join(tmpdir(), 'build-cache-mutations-'));
    let instance = this.subject(this.project.root, dir);
    const compare: Compare = async (sources, clean) => {
      if (sources !== program.sources && dice.oneIn(12)) {
        await instance.close();
        instance = this.subject(this.project.root, dir);
        this.counts.restarts++;
      }
      const build = await instance.build(sources, tsconfig).catch((error: unknown) => {
        throw new Difference(`the build threw ${inspect(error)}`);
      });
      const faults = faultsOf(build, clean);
      if (faults.length > 0) throw new Difference(faults.join('\n'));
      return build;
    };
    try {
      return await this.play(program, steps, dice, compare);
    } finally {
      await instance.close();
      rmSync(dir, { recursive: true, force: true });
    }
  }

  private async play(
    program: Program,
    steps: number,
    dice: Dice,
    compare: Compare,
  ): Promise<Outcome> {
    let base = {
      sources: program.sources,
      clean: this.clean.build(program.rootFiles, program.sources),
    };
    if (!base.clean.ok) return { kind: 'unusable', errors: base.clean.diagnostics };
    const mutations = new Mutations(program, dice);
    const kept: string[] = [];
    let doing = 'The first build';
    let step = 0;
    try {
      await compare(base.sources, base.clean);
      while (step < steps) {
        const mutation = mutations.next(base.sources);
        const description = `${++step}: ${mutation.kind} in ${mutation.path}\n${mutation.diff}`;
        const sources = { ...base.sources, [mutation.path]: mutation.text };
        const clean = this.clean.build(program.rootFiles, sources);
        doing = `Step ${description}`;
        this.count(mutation, await compare(sources, clean), clean, program);
        if (clean.ok && dice.oneIn(3)) {
          base = { sources, clean };
          kept.push(`Kept from step ${description}`);
          this.counts.kept++;
        } else {
          // Or else the next build would check anew whatever has errors now, and hide a stale record.
          doing = `Undoing step ${description}`;
          await compare({ ...base.sources }, base.clean);
          this.counts.undone++;
        }
      }
      return { kind: 'equal' };
    } catch (error) {
      if (!(error instanceof Difference)) throw error;
      return { kind: 'differs', step, report: [...kept, doing, error.message].join('\n\n') };
    }
  }

  private count(
    { path }: Mutation,
    build: ObservedBuild,
    clean: Reference,
    program: Program,
  ): void {
    const isMutated = (module: string): boolean =>
      isModule(path) ? module === path : !!program.imports.get(module)?.includes(path);
    this.counts.builds++;
    this.counts.flipped += +!clean.ok;
    this.counts.crashes += +clean.crashed;
    this.counts.spread += +!build.checked.every(isMutated);
    this.counts.checked += build.checked.length;
    this.counts.modules += Object.keys(program.sources).filter(isModule).length;
  }
}

function faultsOf(build: ObservedBuild, clean: Reference): string[] {
  if (clean.crashed) return build.ok ? [`ok, but Angular threw ${clean.diagnostics.join('')}`] : [];
  const uncached = build.ok && build.builtWhole ? [`not cached: ${build.builtWhole}`] : [];
  return [...differences(build, clean), ...uncached];
}
