import { execFile } from 'node:child_process';

export interface Outcome {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** What a user's shell would hold: jest's and npm's own variables change how tools behave. */
export const ENVIRONMENT = {
  ...process.env,
  NODE_ENV: undefined,
  NODE_PATH: undefined,
  FORCE_COLOR: undefined,
  ANGULAR_BUILD_CACHE_TOKEN: undefined,
  NO_COLOR: '1',
  NG_CLI_ANALYTICS: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
};

/** Runs a program to its end, whatever its exit code. */
export function attempt(cwd: string, [file, ...args]: string[], env = {}): Promise<Outcome> {
  return new Promise((resolve, reject) => {
    const options = { cwd, env: { ...ENVIRONMENT, ...env }, maxBuffer: Infinity };
    execFile(file, args, options, (error, stdout, stderr) => {
      const status = error ? error.code : 0;
      if (typeof status === 'number') resolve({ status, stdout, stderr });
      else reject(error);
    }).stdin?.end();
  });
}

/** Runs a program that must succeed. */
export async function run(cwd: string, command: string[], env = {}): Promise<Outcome> {
  const outcome = await attempt(cwd, command, env);
  if (outcome.status === 0) return outcome;
  const { status, stdout, stderr } = outcome;
  throw new Error(`"${command.join(' ')}" ended with ${status}:\n${stdout}\n${stderr}`);
}
