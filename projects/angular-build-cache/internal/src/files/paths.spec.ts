import { InputReader } from '../build/input-reader';
import { DEFAULT_LIMITS } from '../limits';
import { ancestorsOf, locate, subjectOf } from './paths';

describe('paths with a drive letter', () => {
  it('end at the drive', () => {
    expect(ancestorsOf('C:/work/app')).toEqual(['C:/work/app', 'C:/work', 'C:/']);
    expect(locate('C:/work', '../../../a.ts')).toBe('C:/a.ts');
  });

  it.each(['src/a.ts', '../libs/ui.ts', 'node_modules/kit/index.d.ts'])(
    'give %s the name in records that it has on any system',
    (path) => {
      for (const root of ['C:/work/app', '/home/me/app']) {
        expect(subjectOf(root, locate(root, path.replaceAll('/', '\\')))).toBe(path);
      }
    },
  );

  it('name one module in either letter case of the drive', () => {
    const modules = ['src/a.ts', 'c:\\work\\app\\src\\a.ts'].map((path) => ({ path, source: '' }));
    const reader = new InputReader('C:/work/app', DEFAULT_LIMITS);
    expect(() => reader.read(modules)).toThrow('two modules have the path');
  });
});
