/** The Alignment view: the paper's objects by section, with their status. */

import * as vscode from "vscode";
import type { Choice, Overview } from "./overview";
import type { Mark, Project, Row, Section } from "./protocol";

const ICONS: Record<Mark, [icon: string, colour?: string]> = {
  error: ["error", "problemsErrorIcon.foreground"],
  warning: ["warning", "problemsWarningIcon.foreground"],
  aligned: ["pass", "testing.iconPassed"],
  open: ["circle-large-filled", "problemsInfoIcon.foreground"],
  unaccepted: ["link"],
  unlinked: ["circle-large-outline"],
  apart: ["circle-slash", "descriptionForeground"],
};

type Node = Pick<vscode.TreeItem, keyof vscode.TreeItem> & Partial<Choice> & { children?: Node[] };

export class AlignmentView implements vscode.TreeDataProvider<Node>, vscode.Disposable {
  private attentionOnly = false;
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;
  private readonly view: vscode.TreeView<Node>;

  constructor(private readonly overview: Overview) {
    const options = { treeDataProvider: this, showCollapseAll: true, canSelectMany: true };
    this.view = vscode.window.createTreeView("span.alignment", options);
    overview.onDidChange(() => {
      this.refresh();
    });
  }

  filter(shown: "all" | "attention" | "next"): void {
    this.attentionOnly = shown === "attention";
    this.overview.wantTasks(shown === "next");
    this.refresh();
  }

  getTreeItem(node: Node): vscode.TreeItem {
    return node;
  }

  getChildren(parent?: Node): Node[] {
    if (parent) return parent.children ?? [];
    const projects = (this.overview.projects ?? []).map((project) => this.projectNode(project));
    return projects.length === 1
      ? (projects[0]?.children ?? [])
      : projects.filter((project) => project.children?.length);
  }

  dispose(): void {
    this.view.dispose();
  }

  private refresh(): void {
    const { projects, hasTasks } = this.overview;
    const filtered = hasTasks ? "next" : this.attentionOnly && "attention";
    const value = (projects ?? []).reduce((sum, project) => sum + project.problems, 0);
    this.view.badge = { value, tooltip: value === 1 ? "1 problem" : `${value} problems` };
    void vscode.commands.executeCommand("setContext", "span.listed", projects !== undefined);
    void vscode.commands.executeCommand("setContext", "span.filtered", filtered);
    this.changed.fire(undefined);
  }

  private projectNode({ root, name, linked, objects, unlabelled, sections, tasks }: Project): Node {
    const children = (this.overview.hasTasks ? (tasks ?? []) : sections)
      .map((section, index) => this.sectionNode(root, section, index))
      .filter((section) => section.children?.length);
    const collapsibleState = vscode.TreeItemCollapsibleState.Expanded;
    const description = `${linked}/${objects + unlabelled} linked`;
    return { id: root, label: name, description, collapsibleState, children };
  }

  private sectionNode(root: string, { title, rows }: Section, index: number): Node {
    const id = `${root} ${index} ${title}`;
    return {
      id,
      label: title,
      collapsibleState: vscode.TreeItemCollapsibleState.Expanded,
      children: rows
        .map((row, place) => ({ ...rowNode(root, row), id: `${id} ${place}` }))
        .filter(({ row }) => !this.attentionOnly || row?.attention),
    };
  }
}

export function iconOf(row: Row): vscode.ThemeIcon {
  const [icon, colour] = ICONS[row.mark];
  return new vscode.ThemeIcon(icon, colour ? new vscode.ThemeColor(colour) : undefined);
}

function rowNode(root: string, row: Row): Node {
  const place = row.paper ?? row.lean ?? row.link;
  return {
    root,
    row,
    label: row.title,
    description: row.summary,
    tooltip: row.details.join("\n"),
    accessibilityInformation: { label: `${row.title}, ${row.summary}` },
    iconPath: iconOf(row),
    contextValue: row.actions.join(" "),
    command: place ? { title: "Open", command: "span.open", arguments: [place] } : undefined,
  };
}
