import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Workspace } from './workspace';

@Component({
  selector: 'pg-undo-notice',
  templateUrl: './undo-notice.html',
  styleUrl: './undo-notice.css',
  host: { 'aria-live': 'polite' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class UndoNotice {
  protected readonly workspace = inject(Workspace);
}
