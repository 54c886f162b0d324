import type { Progress } from "../sandbox/support/progress";

export type Terminal = Pick<NodeJS.WriteStream, "isTTY" | "columns" | "write">;

const ERASE_LINE_ABOVE = "\x1b[1A\x1b[2K";

export function isInteractive(terminal: Terminal): boolean {
  return Boolean(terminal.isTTY) && process.env.TERM !== "dumb";
}

/** Runs `work` with a line on the terminal for each task under way, and erases them at the end. Elsewhere, silent. */
export async function withProgress<T>(
  work: (progress: Progress | undefined) => Promise<T>,
  terminal: Terminal = process.stderr,
): Promise<T> {
  if (!isInteractive(terminal)) return work(undefined);
  const tasks = new Map<string, { activity: string; since: number }>();
  let linesShown = 0;
  const draw = (): void => {
    const lines = [...tasks].map(([task, { activity, since }]) => {
      const line = `${task}: ${activity} (${Math.floor((Date.now() - since) / 1000)} s)`;
      // A line that wrapped would be only half erased.
      return `${line.slice(0, (terminal.columns || 80) - 1)}\n`;
    });
    terminal.write(ERASE_LINE_ABOVE.repeat(linesShown) + lines.join(""));
    linesShown = lines.length;
  };
  const timer = setInterval(draw, 1000);
  try {
    return await work((task, activity) => {
      if (activity === undefined) tasks.delete(task);
      else tasks.set(task, { activity, since: tasks.get(task)?.since ?? Date.now() });
      draw();
    });
  } finally {
    clearInterval(timer);
    tasks.clear();
    draw();
  }
}
