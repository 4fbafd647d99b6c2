import type { Backend, BackendTask } from 'angular-build-cache/internal';
import { NgtscBackend } from './ngtsc-backend';
import type { Toolchain } from './toolchain';
import { Workspace } from './workspace';

/** Opens a backend for each build, and keeps parsed files for the next one with the same options. */
export class Compiler {
  private last: { options: string; workspace: Workspace } | undefined;

  constructor(private readonly toolchain: Toolchain) {}

  open(task: BackendTask): Backend {
    const options = JSON.stringify({ ...task.project, rootFiles: undefined });
    if (this.last?.options !== options || this.last.workspace.files !== task.files) {
      this.last = { options, workspace: new Workspace(task, this.toolchain) };
    }
    this.last.workspace.follow(task.files.layout);
    return new NgtscBackend(task, this.last.workspace);
  }
}
