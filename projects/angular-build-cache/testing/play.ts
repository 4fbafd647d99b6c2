import { replayWithCli } from './cli/replay-with-cli';
import * as cliApi from './cli/warm-session';
import { replay } from './replay';
import type { Story } from './stories/story';
import { warmApi } from './warm-api';

/** The faults of a story, against the compiler that it was written for. */
export const play = (story: Story, { stopsAtFault = false } = {}): Promise<string[]> =>
  story.cli ? replayWithCli(story, cliApi) : replay(story, warmApi, { stopsAtFault });
