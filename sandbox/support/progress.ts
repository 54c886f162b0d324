/** Told what a task is doing now, and `undefined` once the task is over. */
export type Progress = (task: string, activity: string | undefined) => void;

/** Told what one task is doing now. */
export type Report = (activity: string) => void;

export async function track<T>(
  progress: Progress | undefined,
  task: string,
  work: (report: Report) => Promise<T>,
): Promise<T> {
  try {
    return await work((activity) => progress?.(task, activity));
  } finally {
    progress?.(task, undefined);
  }
}
