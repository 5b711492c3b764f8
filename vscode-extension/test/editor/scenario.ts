import { test } from "node:test";

/**
 * A test that gets a second try, since a real editor in a browser sometimes drops a key or a click.
 * The first failure stays in the output. The steps must make their own folder.
 */
export function scenario(name: string, steps: () => Promise<void>): void {
  test(name, async (context) => {
    try {
      await steps();
    } catch (error) {
      context.diagnostic(`FLAKY, tried again after: ${String(error)}`);
      await steps();
    }
  });
}
