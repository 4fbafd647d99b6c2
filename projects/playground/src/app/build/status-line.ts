import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { ModuleCompilerService } from 'angular-build-cache';
import { countsOf } from './build-record';
import { BuildSession } from './build-session';

const PHASES = {
  load: 'Loading the compiler',
  scan: 'Reading',
  analyse: 'Analysing',
  check: 'Checking types',
  emit: 'Emitting',
};

@Component({
  selector: 'pg-status-line',
  templateUrl: './status-line.html',
  styleUrl: './status-line.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class StatusLine {
  private readonly session = inject(BuildSession);
  private readonly event = toSignal(inject(ModuleCompilerService).events$);

  protected readonly progress = computed(() => {
    const event = this.event();
    return event?.type === 'progress' ? `${PHASES[event.phase]} ${event.done}/${event.total}` : '';
  });

  protected readonly status = computed(() => {
    const state = this.session.state();
    if (state.kind === 'building') return { tone: 'busy', text: 'Building…' };
    const result = state.kind === 'built' ? state.result : undefined;
    return {
      tone: result?.ok ? 'good' : 'bad',
      text: `${countsOf(result)} in ${Math.round(state.milliseconds)} ms`,
    };
  });
}
