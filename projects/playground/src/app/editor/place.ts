import type { BuildDiagnostic } from 'angular-build-cache';

/** Apart from the editor, which can be deferred only while nothing else is imported from its file. */
export type Place = Pick<BuildDiagnostic, 'line' | 'column'>;
