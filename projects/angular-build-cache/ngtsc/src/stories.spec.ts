import { describeStories } from '../../testing/replay/describe-stories';
import { STORIES } from '../../testing/stories';

it('has a name of its own for each story, by which it is played', () => {
  const names = STORIES.map(({ name }) => name);
  expect(names).toEqual([...new Set(names)]);
});

describeStories(0);
