/** The one server of this window: when it starts and stops, and what state it is in. */

import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import {
  type LanguageClient,
  State as ClientState,
  WorkDoneProgress,
} from "vscode-languageclient/node";
import { SHOW_LOG, tell } from "../notifications";
import { CHANGED, type Requests, type ServerCommands, type Verified } from "../protocol";
import { createClient, sendSettings } from "./client";
import { hasProject } from "./relevance";
import type { Setup } from "./setup";

export type State = "idle" | "starting" | "installing" | "missing" | "running" | "failed";

const NO_START = "span's server did not start.";

export class Session {
  state: State = "idle";
  private client: LanguageClient | undefined;
  private queue = Promise.resolve();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the state changes, and when the server has new results. */
  readonly onDidChange = this.changed.event;

  constructor(
    private readonly setup: Setup,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Starts or stops, according to whether the workspace has a paper and Lean. */
  followWorkspace(): Promise<void> {
    return this.inTurn(async () => {
      if (this.state === "idle" || !(await hasProject())) await this.start();
    });
  }

  restart(): Promise<void> {
    return this.inTurn(() => this.start());
  }

  install(): Promise<void> {
    if (this.state === "installing") return this.queue;
    return this.inTurn(async () => {
      await this.halt("installing");
      if (await this.setup.install()) await this.start();
      else this.enter("missing");
    });
  }

  stop(): Promise<void> {
    return this.halt("idle");
  }

  async sendSettings(): Promise<void> {
    if (this.client?.isRunning()) await sendSettings(this.client);
  }

  async request<Method extends keyof Requests>(
    method: Method,
    params: Requests[Method]["params"],
  ): Promise<Requests[Method]["result"]> {
    return this.running().sendRequest(method, params);
  }

  async execute<Command extends keyof ServerCommands>(
    command: Command,
    argument: ServerCommands[Command],
  ): Promise<string | null> {
    return this.running().sendRequest("workspace/executeCommand", {
      command,
      arguments: [argument],
    });
  }

  async verify(
    root: string,
    cancel: vscode.CancellationToken,
    report: (message: string) => void,
  ): Promise<Verified> {
    const [client, workDoneToken] = [this.running(), randomUUID()];
    const following = client.onProgress(WorkDoneProgress.type, workDoneToken, (value) => {
      if (value.kind === "report" && value.message) report(value.message);
    });
    try {
      return await client.sendRequest("span/verify", { root, workDoneToken }, cancel);
    } finally {
      following.dispose();
    }
  }

  private running(): LanguageClient {
    if (this.client?.isRunning()) return this.client;
    throw new Error(
      this.state === "idle"
        ? "span works in a folder that has both a LaTeX paper and Lean files. Open one first."
        : "span's server is not running. Click span in the status bar.",
    );
  }

  /** Starts and stops never overlap. */
  private inTurn(task: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(task).catch((error: unknown) => {
      this.log.error(String(error));
      this.fail(NO_START);
    });
    return this.queue;
  }

  private async start(): Promise<void> {
    if (!(await hasProject())) {
      this.log.info("No folder has both a paper and Lean files, so the server is not started.");
      await this.halt("idle");
      return;
    }
    await this.halt("starting");
    let server = await this.setup.find();
    if (server === "outdated") {
      // The user agreed to a private copy before: keep it in step with the extension.
      this.enter("installing");
      server = (await this.setup.install()) ? await this.setup.find() : "missing";
    }
    if (typeof server === "string") {
      this.enter(server === "failed" ? "failed" : "missing");
      return;
    }
    const client = createClient(server.command, this.log, () => {
      this.fail(this.state === "running" ? "span's server keeps stopping." : NO_START);
    });
    this.client = client;
    client.onNotification(CHANGED, () => {
      this.changed.fire();
    });
    client.onDidChangeState(({ newState }) => {
      if (this.client !== client || this.state === "failed") return;
      this.enter(newState === ClientState.Running ? "running" : "starting");
    });
    await client.start();
  }

  private async halt(next: State): Promise<void> {
    const client = this.client;
    this.client = undefined;
    this.enter(next);
    // A server that does not stop when asked is ended by the client.
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(String(error));
    });
  }

  private fail(what: string): void {
    if (this.state === "failed") return;
    this.enter("failed");
    tell("error", `${what} The log says why.`, SHOW_LOG, ["Restart", "span.restart"]);
  }

  private enter(state: State): void {
    if (state === this.state) return;
    this.state = state;
    void vscode.commands.executeCommand("setContext", "span.state", state);
    this.changed.fire();
  }
}
