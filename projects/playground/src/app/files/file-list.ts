import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  output,
  signal,
} from '@angular/core';
import { BuildSession } from '../build/build-session';
import { Workspace } from '../workspace/workspace';
import { FocusOnShow } from './focus-on-show';

const REPEAT_MILLISECONDS = 500;

interface Naming {
  /** The file to rename; absent for a new one. */
  readonly from?: string;
  /** Gets the focus back. */
  readonly opener: HTMLElement;
}

@Component({
  selector: 'pg-file-list',
  imports: [FocusOnShow],
  templateUrl: './file-list.html',
  styleUrl: './file-list.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class FileList {
  readonly added = output();

  private readonly session = inject(BuildSession);
  private lastDeleteClick = -Infinity;
  protected readonly workspace = inject(Workspace);
  protected readonly naming = signal<Naming | undefined>(undefined);
  protected readonly objection = signal<string | undefined>(undefined);

  protected readonly rows = computed(() => {
    const errors = this.session.diagnostics().filter(({ severity }) => severity === 'error');
    return this.workspace
      .files()
      .map(({ path }) => ({ path, isBroken: errors.some((error) => error.path === path) }))
      .sort((a, b) => a.path.localeCompare(b.path));
  });

  protected submit(event: Event, { from }: Naming, path: string): void {
    event.preventDefault();
    if (path !== from) {
      this.objection.set(this.workspace.objectionTo(path));
      if (this.objection()) return;
      if (from === undefined) this.workspace.add(path);
      else this.workspace.rename(from, path);
    }
    this.close();
    if (from === undefined) this.added.emit();
  }

  /** By the second click of a double click, another file is open. */
  protected remove({ detail: clicks, timeStamp }: MouseEvent): void {
    // The browser counts no clicks for a key that is held, nor always for a double tap.
    const isRepeat = clicks > 1 || timeStamp - this.lastDeleteClick < REPEAT_MILLISECONDS;
    this.lastDeleteClick = timeStamp;
    if (!isRepeat) this.workspace.remove(this.workspace.current().path);
  }

  protected close(): void {
    this.naming()?.opener.focus();
    this.naming.set(undefined);
    this.objection.set(undefined);
  }
}
