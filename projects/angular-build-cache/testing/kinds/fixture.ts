import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Pack } from '../../internal/src/store/records';
import { CachedCli } from '../cli/cached-cli';
import { hostFor } from '../cli/own-compilation';
import { Stages } from '../cli/stages';
import { recordLateStages } from './late-stages';
import { recordLibraryKinds } from './library-kinds';
import { cliApi } from '../cli/warm-session';
import { scratchFolder, settle, writeFiles } from '../disk/scratch';
import { buildCommand, cacheOf } from '../processes/command';
import { storedValues } from '../stores/stored-values';

const { files } = JSON.parse(readFileSync(join(__dirname, '../format-2/build.json'), 'utf8'));

/** An inline style, an inferred type, and a template that uses what its module does not import. */
const MORE = {
  'angular.json': '{}',
  'src/page.ts': `import { Component, NgModule } from '@angular/core';
import { Shelf } from './shelf';
import { Tag } from './tag';
@Component({ standalone: false, template: '<app-tag [size]="size" />', styles: 'p { top: 0 }' })
export class Page { size = Math.max(1, 2); }
@NgModule({ declarations: [Page, Shelf, Tag] })
export class Pages {}`,
  'src/tag.ts': `import { Component } from '@angular/core';
@Component({ standalone: false, selector: 'app-tag', inputs: ['size'], template: '' })
export class Tag { size = 0; }`,
  'src/shelf.ts': `import { Component } from '@angular/core';
@Component({ standalone: false, template: '<app-tag [size]="1" />' })
export class Shelf {}`,
  'node_modules/kit/kit.mjs': 'ɵɵngDeclareNgModule()',
  'extra/script.js': `import '../node_modules/kit/kit.mjs';`,
  'extra/sheet.css': 'p { top: 0 }',
  'extra/de.json': '{}',
  'extra/index.html': '<p>',
};

/** Builds a small project in every way that there is, and gives the records of each kind. */
export async function recordsOfFixture(): Promise<Map<string, unknown[]>> {
  const root = join(scratchFolder(), 'app');
  const dir = cacheOf(root);
  writeFiles(root, { ...files, ...MORE });
  await settle();
  const cwd = jest.spyOn(process, 'cwd').mockReturnValue(root);
  const cli = new CachedCli(cliApi, dir, {}).beginAhead(root, 'build');
  expect((await cli.compile(join(root, 'tsconfig.json'), hostFor(root, {}))).report.ok).toBe(true);
  await cli.close();
  await new Stages(root, dir).sass('src/price.scss');
  await new Stages(root, dir).transform('node_modules/kit/kit.mjs', (it) => `linked ${it}`);
  await recordLateStages(root, dir);
  expect((await buildCommand(root, '--declaration')).status).toBe(0);
  // In a folder of its own, as it also makes records of the other kinds.
  await recordLibraryKinds(root, `${dir}-library`);
  cwd.mockRestore();
  return new Map([...(await recordsIn(`${dir}-library`)), ...(await recordsIn(dir))]);
}

async function recordsIn(dir: string): Promise<Map<string, unknown[]>> {
  const byKind = new Map<string, unknown[]>();
  for (const [, json] of [...(await storedValues(dir))].sort()) {
    for (const [subject, records] of (JSON.parse(json) as Pack).sort()) {
      for (const { kind, key, dependencies, value } of records) {
        // That one depends on where the toolchain lies, and has the release itself in its key.
        const record = [subject, key, kind === 'last build' ? [] : dependencies, value];
        byKind.set(kind, [...(byKind.get(kind) ?? []), record]);
      }
    }
  }
  return byKind;
}
