import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import type { ModuleReport } from './module-reports';

@Component({
  selector: 'pg-module-reasons',
  templateUrl: './module-reasons.html',
  styleUrl: './module-reasons.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ModuleReasons {
  readonly report = input.required<ModuleReport>();
  readonly hasBuildFailed = input.required<boolean>();

  /** Every second piece was in backquotes. */
  protected piecesOf(message: string): string[] {
    return message.split('`');
  }
}
