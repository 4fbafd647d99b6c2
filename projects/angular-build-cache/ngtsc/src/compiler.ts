import type { Backend, BackendTask } from 'angular-build-cache/internal';
import { NgtscBackend } from './ngtsc-backend';
import { SourceFiles } from './source-files';
import type { Toolchain } from './toolchain';
import { Workspace } from './workspace';

/** Opens a backend for each build, and keeps parsed files for the next one with the same options. */
export class Compiler {
  private last: { options: string; workspace: Workspace } | undefined;

  constructor(private readonly toolchain: Toolchain) {}

  open(task: BackendTask): Backend {
    const options = JSON.stringify({ ...task.project, rootFiles: undefined, styles: undefined });
    // Options decide how a file is parsed and bound.
    const kept = this.last?.options === options ? this.last.workspace : undefined;
    const workspace =
      kept?.files === task.files
        ? kept
        : new Workspace(task, this.toolchain, kept?.sourceFiles ?? new SourceFiles());
    this.last = { options, workspace };
    workspace.styles = task.project.styles;
    workspace.follow(task.files.layout);
    return new NgtscBackend(task, workspace);
  }
}
