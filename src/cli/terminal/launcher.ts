// How the user reaches this command.

/** npx and npm's scripts find a boxgen that is not on the PATH of the user's shell. */
export function asUserRuns(command: string): string {
  const isThroughNpm = /^["']?boxgen\b/.test(process.env.npm_lifecycle_script ?? '');
  return isThroughNpm ? `npx ${command}` : command;
}
