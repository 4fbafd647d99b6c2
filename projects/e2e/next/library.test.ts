import { test } from 'node:test';
import { kit } from '../ng/kit';
import { compareEdits, compareWatching, compareWithCheckedTypings } from '../ng/libraries';
import { inWorkspace } from '../ng/workspace';

const LIMIT = { timeout: 600_000 };

test('the cached ng builds a library as @angular/build:library does', LIMIT, () =>
  inWorkspace(kit('library'), compareEdits),
);

test('the cached ng watches a library as @angular/build:library does', LIMIT, () =>
  inWorkspace(kit('library'), (workspace) =>
    compareWatching(workspace, /generation complete/, /generation failed/),
  ),
);

test('the cached ng orders unions as @angular/build:library does without skipLibCheck', LIMIT, () =>
  inWorkspace(kit('library'), compareWithCheckedTypings),
);
