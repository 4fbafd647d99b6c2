import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { BuildSession } from './build-session';
import { BuildWarnings } from './build-warnings';
import { isDownloadFailure } from './download-failure';

@Component({
  selector: 'pg-build-notices',
  templateUrl: './build-notices.html',
  styleUrl: './build-notices.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class BuildNotices {
  protected readonly session = inject(BuildSession);
  protected readonly warnings = inject(BuildWarnings);
  protected readonly isDownloadFailure = isDownloadFailure;
}
