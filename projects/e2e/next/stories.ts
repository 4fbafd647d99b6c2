import assert from 'node:assert/strict';
import { test } from 'node:test';
import { play } from '../../angular-build-cache/testing/replay/play';
import { STORIES } from '../../angular-build-cache/testing/stories';

/** Tests one share of the edit stories, so that several processes can run them side by side. */
export function testStories(share: number, shares: number): void {
  const stories = STORIES.filter(({ beforeTypeScript6 }) => !beforeTypeScript6);
  for (const story of stories.filter((_, index) => index % shares === share)) {
    test(`equals a clean build when ${story.name}`, async () => {
      assert.deepEqual(await play(story), []);
    });
  }
}
