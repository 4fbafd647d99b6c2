import {
  type Builder,
  type BuildResult,
  locate,
  type PackagerFindings,
  type PackagerHost,
  packagerTarget,
  type StyleRequest,
} from 'angular-build-cache/internal';
import { relative, resolve } from 'pathe';
import type { EntryPointJob } from '../internals/packager-hooks';
import { say } from '../say';
import { planOf } from './entry-point-plan';
import type { PackageBuild } from './package-build';

/** ng-packagr takes any other resource for a style sheet. */
const TEMPLATE = /\.\w*(html?|svg)$/;

interface Planned {
  readonly result: BuildResult;
  /** Absent if it has errors. */
  readonly compiled: Parameters<EntryPointJob['takeOver']>[0] | undefined;
}

/** Takes the place of ng-packagr's compilation, and hands an entry point to that on any failure. */
export class EntryPointCompiler {
  /** On `trial` it verifies too, but a difference only turns the mode to `refused`. */
  mode: 'cached' | 'verified' | 'trial' | 'refused' = 'cached';

  constructor(
    private readonly builder: Builder,
    private readonly place: {
      readonly root: string;
      readonly version: string;
      readonly refusal: string;
    },
  ) {}

  async compile(job: EntryPointJob, build: PackageBuild): Promise<void> {
    if (this.mode === 'refused') return this.leave(job, build, this.place.refusal);
    let planned: Planned;
    try {
      planned = await this.plan(job, build, false);
    } catch (cause) {
      return this.leave(job, build, cause);
    }
    const { result, compiled } = planned;
    build.add(result);
    // Errors are worded by ng-packagr itself.
    if (!compiled) return this.leave(job, build, 'the cache finds errors that ng-packagr does not');
    return this.mode === 'cached'
      ? job.takeOver(compiled)
      : this.verify(job, build, compiled.outputs);
  }

  /** Only a build that passes could have been cached, so only that says why it was not. */
  private async leave(job: EntryPointJob, build: PackageBuild, cause: unknown): Promise<void> {
    await job.compileOwn();
    this.noteUncached(job, build, cause);
  }

  private noteUncached(job: EntryPointJob, build: PackageBuild, cause: unknown): void {
    const { outDir, rootDir, flatModuleOutFile } = job.options;
    const modules = [...job.outputs.keys()]
      .map((path) => relative(String(outDir), path))
      .filter((path) => /\.[cm]?js$/.test(path) && path !== flatModuleOutFile)
      .map((path) => resolve(String(rootDir), path))
      .map((path) => relative(this.place.root, path).replace(/js$/, 'ts'));
    build.addUncached(modules, cause);
  }

  private async verify(
    job: EntryPointJob,
    build: PackageBuild,
    outputs: Iterable<[path: string, text: string]>,
  ): Promise<void> {
    job.forgetOutputs();
    const failure = await job.compileOwn().catch((error: unknown) => error as Error);
    const cached = new Map(outputs);
    const different = [...new Set([...cached.keys(), ...job.outputs.keys()])].filter(
      (path) => cached.get(path) !== job.outputs.get(path)?.content,
    );
    if (!failure && different.length === 0) {
      if (this.mode === 'verified') say('verified: equal to the compilation of ng-packagr');
      return;
    }
    if (this.mode === 'trial') {
      this.mode = 'refused';
      if (failure) throw failure;
      return this.noteUncached(job, build, this.place.refusal);
    }
    for (const path of failure ? [] : different) say(`verify: ${relative('.', path)} differs`);
    await this.plan(job, build, true);
    say('verify: the records were replaced');
    throw failure ?? new Error('The cached compilation differs from that of ng-packagr.');
  }

  private async plan(
    job: EntryPointJob,
    build: PackageBuild,
    recompute: boolean,
  ): Promise<Planned> {
    const { root, version } = this.place;
    const { flatModule, tsconfig, entryPoint } = planOf(job.options, job.rootNames, root);
    let styles: readonly StyleRequest[] = [];
    let findings: PackagerFindings | undefined;
    const host: PackagerHost = {
      bundleStyles: (requests) => job.bundleStyles((styles = requests)),
      receive: (found) => (findings = found),
    };
    const built = await this.builder.build(
      [flatModule],
      { tsconfig },
      (event) => event.type === 'warning' && build.reporter.warn(event.message),
      { target: packagerTarget({ name: 'ng-packagr', version, entryPoint }, host), recompute },
    );
    const result = withoutModule(built, flatModule.path);
    if (!findings) return { result, compiled: undefined };

    const { templates, warnings } = findings;
    if (![...templates.values()].flat().every((path) => TEMPLATE.test(path)))
      throw new Error('one of its templates is named like no template');
    if (warnings.length > 0 && resolve('.') !== root)
      throw new Error('it has warnings, and runs in another folder than the workspace');
    const outputs = Object.entries(built.outputs).map(([path, text]): [string, string] => [
      locate(root, path),
      text,
    ]);
    return { result, compiled: { outputs, styles, templates, warnings } };
  }
}

/** The flat module is no file of the user's, and so is in no report. */
function withoutModule(result: BuildResult, path: string): BuildResult {
  const without = (paths: string[]): string[] => paths.filter((it) => it !== path);
  const { [path]: _compiled, ...reasons } = result.reasons;
  const { [path]: _checked, ...checkReasons } = result.checkReasons;
  const [compiled, checked, reused] = [result.compiled, result.checked, result.reused].map(without);
  return { ...result, compiled, checked, reused, reasons, checkReasons };
}
