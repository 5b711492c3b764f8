import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settled } from "node:timers/promises";
import { keepingUp } from "../../src/keepingUp";

test("calls during a run lead to one more run, even if that run fails", async () => {
  const runs: ((error: Error) => void)[] = [];
  const errors: unknown[] = [];
  const task = () => new Promise<void>((_resolve, reject) => runs.push(reject));
  const update = keepingUp(task, (error) => errors.push(error));
  update();
  update();
  update();
  assert.equal(runs.length, 1);
  for (const index of [0, 1]) {
    runs[index]?.(new Error("failed"));
    await settled();
  }
  assert.deepEqual([runs.length, errors.length], [2, 2]);
});
