import { ChangeDetectionStrategy, Component, inject, model } from '@angular/core';
import { type BuildRecord, countsOf } from './build-record';
import { BuildSession } from './build-session';

@Component({
  selector: 'pg-build-picker',
  templateUrl: './build-picker.html',
  styleUrl: './build-picker.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BuildPicker {
  readonly picked = model.required<BuildRecord | undefined>();

  protected readonly history = inject(BuildSession).history;

  protected labelOf({ number, changed, result }: BuildRecord): string {
    const edit = changed.length > 1 ? `${changed.length} files` : changed.at(0);
    const outcome = result.ok ? countsOf(result) : `failed, ${result.checked.length} checked`;
    return `Build ${number}${edit ? ` (${edit})` : ''}: ${outcome}`;
  }
}
