import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import type { BuildDiagnostic } from 'angular-build-cache';

@Component({
  selector: 'pg-problem-list',
  templateUrl: './problem-list.html',
  styleUrl: './problem-list.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ProblemList {
  readonly diagnostics = input.required<readonly BuildDiagnostic[]>();
  readonly chosen = output<BuildDiagnostic>();
}
