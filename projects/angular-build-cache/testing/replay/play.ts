import { replayWithCli } from '../cli/replay-with-cli';
import { cliApi } from '../cli/warm-session';
import { warmApi } from '../instances/warm-api';
import type { Story } from '../stories/story';
import { replay } from './replay';

/** The faults of a story, against the compiler that it was written for. */
export const play = (story: Story, { stopsAtFault = false } = {}): Promise<string[]> =>
  story.cli ? replayWithCli(story, cliApi) : replay(story, warmApi, { stopsAtFault });
