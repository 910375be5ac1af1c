/** Waits for something that may never come. Unlike a bare race, it leaves no timer behind. */
export async function waitAtMost(milliseconds: number, event: Promise<unknown>): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  await Promise.race([event, new Promise((resolve) => (timer = setTimeout(resolve, milliseconds)))]);
  clearTimeout(timer);
}
