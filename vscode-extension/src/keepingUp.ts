/**
 * Keeps something up to date with a task that may be slow. Runs never overlap, and calls that
 * arrive during a run lead to one more run.
 */
export function keepingUp(task: () => Promise<void>, report: (error: unknown) => void): () => void {
  let wanted = false;
  let busy = false;
  const drain = async () => {
    busy = true;
    while (wanted) {
      wanted = false;
      await task().catch(report);
    }
    busy = false;
  };
  return () => {
    wanted = true;
    if (!busy) void drain();
  };
}
