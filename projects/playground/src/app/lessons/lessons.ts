/** An edit of the sample that shows one rule of the cache. */
export interface Lesson {
  readonly title: string;
  /** Said only of a build that went as `dependents` foretells. */
  readonly rule: string;
  readonly path: string;
  /** The modules that are compiled for its sake, besides the edited one. */
  readonly dependents: readonly string[];
  readonly before: string;
  readonly after: string;
  /** Where the text is replaced: each is the code that must come before it, and after it. */
  readonly places: readonly (readonly [RegExp, RegExp])[];
}

export const LESSONS: readonly Lesson[] = [
  {
    title: 'Change a method body',
    rule: 'The pipe’s API is the same, so the components that use it are reused.',
    path: 'price-pipe.ts',
    dependents: [],
    before: `'$'`,
    after: `'€'`,
    places: [[/\breturn\s+/, /\s*\+\s*\(cents\b/]],
  },
  {
    title: 'Rename an input',
    rule: 'The component that uses the badge is compiled too, though nobody edited it.',
    path: 'badge.ts',
    dependents: ['app.ts'],
    before: 'tone',
    after: 'variant',
    places: [
      [/\s/, /\s*=\s*input\b/],
      [/\bthis\./, /(?![\w$])/],
      [/[^\w$.]/, /\(\)/],
    ],
  },
  {
    title: 'Make a selector match',
    rule: 'The directive now matches the heading, so that component is compiled too.',
    path: 'highlight.ts',
    dependents: ['app.ts'],
    before: `'[appHighlight]'`,
    after: `'[appHighlight], h1'`,
    places: [[/\bselector:\s*/, /\s*[,}]/]],
  },
];
