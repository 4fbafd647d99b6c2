import { file } from './sources';
import type { Step, Story } from './story';

/** A text with a gap, `…`, and what fills it before and after an edit. */
export type Rewording = [text: string, before: string, after: string];

/** The files of `write` stay as they are, while the file at `path` has one word replaced. */
export const rewordedIn = (
  name: string,
  path: string,
  [text, before, after]: Rewording,
  { write, options, angularOptions, files, ...outcome }: Step,
): Story => ({
  name,
  steps: [
    { write: { ...write, [path]: text.replace('…', before) }, options, angularOptions, files },
    { write: { [path]: text.replace('…', after) }, ...outcome },
  ],
});

/** `use.ts` stays as it is while `source.ts`, from which it takes `it`, has one word replaced. */
export const reworded = (name: string, source: Rewording, use: string, step: Step): Story =>
  rewordedIn(name, 'source.ts', source, {
    ...step,
    write: { ...step.write, 'use.ts': file(use, 'it from ./source') },
  });
