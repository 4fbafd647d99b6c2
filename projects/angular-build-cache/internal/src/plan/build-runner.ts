import type { BuildEvent, BuildResult, Reason } from '../api';
import type { Backend } from '../backend';
import { messageOf } from '../errors';
import type { Disk } from '../files/files';
import { ProbeChecker } from '../files/probes';
import { ProjectFiles } from '../files/project-files';
import type { Platform } from '../platform';
import { WHOLE_PROGRAM } from '../program/program-reader';
import { readFormerOutputs } from '../store/format-1';
import { type Cache, Memory } from '../store/memory';
import type { PackStore } from '../store/pack-store';
import { RecordBook } from '../store/record-book';
import { FORMAT_VERSION } from '../store/records';
import type { Versions } from '../versions';
import type { BuildContext } from './build-context';
import { encodingWarnings, hasErrors } from './diagnostics';
import { type Outcome, Planner } from './planner';
import type { Input, InputLimits, Project } from './project';
import { RecordGuard } from './record-guard';

type Report = (event: BuildEvent) => void;

/** What is worth keeping for the next build, if it has the same options and layout of files. */
class Setting {
  readonly planner = new Planner();

  constructor(
    readonly key: string,
    readonly guard: RecordGuard,
  ) {}
}

/** The setting is in the cache beside the records that it came from, so a clear takes both. */
const SETTING_KEY = 'build:program';
/** Holds what is not tied to a set of options. */
const SHARED_NAMESPACE = `format-${FORMAT_VERSION}`;

/** Runs one build at a time: sets it up, falls back to a whole build, and reports the result. */
export class BuildRunner {
  private readonly memory: Memory;
  private files: { disk: Disk; view: ProjectFiles } | undefined;
  private lastWarnings = new Set<string>();

  constructor(
    private readonly platform: Platform,
    private readonly cache: Cache,
    private readonly stores: readonly PackStore[],
    private readonly limits: InputLimits,
  ) {
    this.memory = new Memory(cache);
  }

  async run(input: Input, signal: AbortSignal, report: Report): Promise<BuildResult> {
    signal.throwIfAborted();
    const start = performance.now();
    let result: BuildResult | undefined;
    report({ type: 'start' });
    try {
      result = resultOf(await this.compile(input, signal, report), report);
      return result;
    } finally {
      report({
        type: 'end',
        ok: result?.ok ?? false,
        compiled: result?.compiled.length ?? 0,
        checked: result?.checked.length ?? 0,
        reused: result?.reused.length ?? 0,
        milliseconds: performance.now() - start,
      });
    }
  }

  private async compile(input: Input, signal: AbortSignal, report: Report): Promise<Outcome> {
    const { hash } = this.platform.codec;
    const { disk, versions, cli } = await this.platform.prepare();
    const project = cli ? { ...input.project, cli: cli.setting } : input.project;
    if (this.files?.disk !== disk) {
      this.files = { disk, view: new ProjectFiles(disk, hash) };
      this.cache.clearCache(SETTING_KEY);
    }
    const files = this.files.view;
    files.update(input.modules, this.limits.maxModuleBytes);

    const namespaceOf = (format: number): string =>
      hash(describeOptions(format, project, versions)).slice(0, 16);
    const namespace = namespaceOf(FORMAT_VERSION);
    const { planner, guard } = this.settingFor(`${namespace} ${files.layout}`, project, versions);
    const warn = oncePerMessage((message) => report({ type: 'warning', source: 'store', message }));
    const book = new RecordBook(namespace, this.memory, this.stores, hash, warn);
    // Only for the wording of a reason, so not worth a request to a server.
    const local = this.stores.filter(({ isLocal }) => isLocal);
    const shared = new RecordBook(SHARED_NAMESPACE, this.memory, local, hash, warn);

    let backend: Promise<Backend> | undefined;
    let hasNewOptions: Promise<boolean> | undefined;
    const warned = this.lastWarnings;
    const warnings = (this.lastWarnings = new Set());
    const context: BuildContext = {
      project,
      files,
      book,
      guard,
      hash,
      cli,
      limits: this.limits,
      backend: () => {
        signal.throwIfAborted();
        return (backend ??= this.platform.open({ project, files, signal, report }));
      },
      optionsChanged: () => (hasNewOptions ??= optionsChanged(shared, namespace)),
      formerOutputs: (subjects) =>
        readFormerOutputs(subjects, { stores: this.stores, namespace: namespaceOf(1), hash }, warn),
      warn: (message) => {
        if (!warned.has(message) && !warnings.has(message))
          report({ type: 'warning', source: 'compiler', message });
        warnings.add(message);
      },
    };
    try {
      const outcome = await planner
        .build(context)
        .catch((error: unknown) => buildWhole(context, error));
      return { ...outcome, diagnostics: [...encodingWarnings(context), ...outcome.diagnostics] };
    } finally {
      // A record is true whatever became of the build that made it.
      book.save();
      shared.save();
      this.memory.endBuild(namespace, () => planner.subjects(project.root));
      await backend?.then((opened) => opened.finish()).catch(() => undefined);
      if (this.platform.endsAbruptly) await Promise.all(local.map((store) => store.flush()));
    }
  }

  private settingFor(key: string, project: Project, versions: Versions): Setting {
    const kept = this.cache.getCache(SETTING_KEY);
    if (kept instanceof Setting && kept.key === key) return kept;
    const files = this.files!.view;
    const guard = new RecordGuard(project, files, new ProbeChecker(files, versions));
    const setting = new Setting(key, guard);
    this.cache.setCache(SETTING_KEY, setting);
    return setting;
  }
}

/** When unsure, compile. */
async function buildWhole(context: BuildContext, error: unknown): Promise<Outcome> {
  // By name, as the error may have crossed from a worker. The CLI has a whole build of its own.
  if ((error as Error | undefined)?.name !== 'CannotSlice' || context.cli) throw error;
  const { diagnostics, checked, modules } = await (await context.backend()).buildWhole();
  const message = `the program is built whole and not cached, because ${messageOf(error)}`;
  context.warn(message);
  const reason: Reason = { kind: 'uncached', message };
  return {
    diagnostics,
    checked: new Map(checked.map((path) => [path, reason])),
    modules: hasErrors(diagnostics)
      ? []
      : modules.map(([path, files]) => ({ path, files, reason })),
  };
}

/** All that every record depends on. It holds no path of this machine. */
function describeOptions(
  format: number,
  project: Project,
  { angular, typescript }: Versions,
): string {
  const { root, compilerOptions, angularCompilerOptions, configFile, workingDirectory } = project;
  return JSON.stringify([
    format,
    angular,
    typescript,
    compilerOptions,
    angularCompilerOptions,
    configFile !== undefined,
    workingDirectory ?? '',
    // With this option, source maps say where the project lies.
    compilerOptions['mapRoot'] ? root : '',
    // Each project and configuration of a workspace gets a set, so none evicts another's records.
    ...(project.cli ? [project.cli, configFile] : []),
  ]);
}

/** Whether an earlier build compiled with other options; notes the present ones for the next. */
async function optionsChanged(shared: RecordBook, namespace: string): Promise<boolean> {
  let changed = false;
  const lookup = { kind: 'options', subject: () => WHOLE_PROGRAM, needs: () => namespace } as const;
  await shared.obtain([namespace], lookup, async () => {
    changed = shared.historyOf(WHOLE_PROGRAM).records.length > 0;
    return [namespace];
  });
  return changed;
}

function oncePerMessage(warn: (message: string) => void): (message: string) => void {
  const said = new Set<string>();
  return (message) => {
    if (!said.has(message)) warn(message);
    said.add(message);
  };
}

function resultOf({ diagnostics, checked, modules }: Outcome, report: Report): BuildResult {
  const result: BuildResult = {
    ok: !hasErrors(diagnostics),
    outputs: {},
    diagnostics,
    compiled: [],
    reused: [],
    reasons: {},
    checked: [...checked.keys()],
    checkReasons: Object.fromEntries(checked),
  };
  checked.forEach((reason, path) => report({ type: 'checked', path, reason }));
  for (const { path, files, reason } of modules) {
    for (const [outputPath, text] of files) result.outputs[outputPath] = text;
    if (reason) {
      result.compiled.push(path);
      result.reasons[path] = reason;
    } else {
      result.reused.push(path);
    }
    report(reason ? { type: 'compiled', path, reason } : { type: 'reused', path });
  }
  return result;
}
