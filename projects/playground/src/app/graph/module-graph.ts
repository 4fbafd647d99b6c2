import { ChangeDetectionStrategy, Component, computed, input, linkedSignal } from '@angular/core';
import type { BuildResult } from 'angular-build-cache';
import { layOut, NODE } from './graph-layout';
import { importsIn } from './module-imports';

@Component({
  selector: 'pg-module-graph',
  templateUrl: './module-graph.html',
  styleUrl: './module-graph.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class ModuleGraph {
  readonly result = input.required<BuildResult | undefined>();

  protected readonly size = NODE;
  protected readonly graph = computed(() => {
    const result = this.result();
    return result && layOut(importsIn(result));
  });

  /** At first, a module that was compiled for another's sake: it has the most to tell. */
  protected readonly chosen = linkedSignal((): string | undefined => {
    const { compiled = [], reused = [], reasons = {} } = this.result() ?? {};
    return compiled.find((path) => reasons[path].kind === 'dependency') ?? compiled[0] ?? reused[0];
  });

  /** The pieces of the reason; every second one was in backquotes. */
  protected readonly reason = computed(() =>
    this.result()?.reasons[this.chosen() ?? '']?.message.split('`'),
  );

  /** The same, for why it was checked. */
  protected readonly checkReason = computed(() =>
    this.result()?.checkReasons[this.chosen() ?? '']?.message.split('`'),
  );

  protected wasChecked(path: string): boolean {
    return this.result()?.checked.includes(path) ?? false;
  }

  protected stateOf(path: string): 'compiled' | 'reused' {
    return this.result()?.compiled.includes(path) ? 'compiled' : 'reused';
  }
}
