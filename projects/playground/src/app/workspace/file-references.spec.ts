import { importsIn, ownersOf } from './file-references';

const CARD = `// import './unused';
  import type { Size } from "../size.js"; import('./parts'); const note = 'from "./unused"';
  @Component({ templateUrl: 'face.html', styleUrls: ['../theme.css'] }) export class {{`;

const files = [
  { path: 'ui/card.ts', source: CARD },
  { path: 'app.ts', source: `styleUrl: './theme.css'` },
  ...['size.ts', 'ui/parts/index.ts', 'ui/unused.ts'].map((path) => ({ path, source: '' })),
];

it('finds the imports of half-typed code, but none in a comment or a string', () => {
  expect(importsIn(files).get('ui/card.ts')).toEqual(['size.ts', 'ui/parts/index.ts']);
});

it.each([
  ['ui/face.html', ['ui/card.ts']],
  ['theme.css', ['ui/card.ts', 'app.ts']],
  ['app.html', []],
])('finds the modules that %s ends up in', (path, owners) => {
  expect(ownersOf(path, files)).toEqual(owners);
});
