import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { BuildNotices } from './build/build-notices';
import { BuildSession } from './build/build-session';
import { StatusLine } from './build/status-line';
import { CachePanel } from './cache/cache-panel';
import { EditorPanel } from './editor/editor-panel';
import { FileList } from './files/file-list';
import { ModuleGraph } from './graph/module-graph';
import { LessonBar } from './lessons/lesson-bar';
import { Preview } from './preview/preview';
import { UndoNotice } from './workspace/undo-notice';
import { Workspace } from './workspace/workspace';

@Component({
  selector: 'pg-root',
  imports: [
    BuildNotices,
    CachePanel,
    EditorPanel,
    FileList,
    LessonBar,
    ModuleGraph,
    Preview,
    StatusLine,
    UndoNotice,
  ],
  templateUrl: './app.html',
  styleUrl: './app.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class App {
  protected readonly workspace = inject(Workspace);
  protected readonly session = inject(BuildSession);
}
