import type { Backend, BackendTask } from 'angular-build-cache/internal';
import { NgtscBackend } from './ngtsc-backend';
import { SourceFiles } from './source-files';
import type { Toolchain } from './toolchain';
import { Workspace } from './workspace';

/** Opens a backend for each build, and keeps parsed files for the next one with the same options. */
export class Compiler {
  private last: { options: string; target: string; workspace: Workspace } | undefined;

  constructor(private readonly toolchain: Toolchain) {}

  open(task: BackendTask): Backend {
    const { rootFiles: _, styles, target: given, ...project } = task.project;
    const [options, target] = [JSON.stringify([project, given.name]), JSON.stringify(given)];
    // Options decide how a file is parsed and bound. The entry points of a library share them.
    const kept = this.last?.options === options ? this.last.workspace : undefined;
    const workspace =
      kept?.files === task.files && this.last?.target === target
        ? kept
        : new Workspace(task, this.toolchain, kept?.sourceFiles ?? new SourceFiles());
    this.last = { options, target, workspace };
    workspace.styles = styles;
    workspace.follow(task.files.layout);
    return new NgtscBackend(task, workspace);
  }
}
