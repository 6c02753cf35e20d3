import { execFile } from "node:child_process";
import { mkdir } from "node:fs/promises";
import { join, parse } from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand("epilang.report", () => withSavedModel((model) => report(model, context.globalStorageUri.fsPath))),
    vscode.commands.registerCommand("epilang.explore", () => withSavedModel(explore)),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("epilang.path")) {
        await deactivate();
        await startServer();
      }
    }),
  );
  await startServer();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) {
    await client.stop();
  }
}

function program(): string {
  return vscode.workspace.getConfiguration("epilang").get("path", "epic");
}

async function startServer(): Promise<void> {
  client = new LanguageClient("epilang", "EpiLang", { command: program(), args: ["lsp"] }, { documentSelector: [{ language: "epi" }] });
  try {
    await client.start();
  } catch {
    await vscode.window.showErrorMessage(`"${program()}" could not be started. Install epic, or set "epilang.path".`);
  }
}

async function withSavedModel(action: (path: string) => void | Promise<void>): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (document?.languageId !== "epi" || document.isUntitled) {
    await vscode.window.showErrorMessage("Save the model as a .epi file first.");
    return;
  }
  await document.save();
  await action(document.uri.fsPath);
}

// The report goes in the extension's own folder, so that it replaces no file of the user's.
async function report(model: string, folder: string): Promise<void> {
  const page = join(folder, `${parse(model).name}.html`);
  try {
    await mkdir(folder, { recursive: true });
    await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Writing the report" }, () =>
      promisify(execFile)(program(), ["report", model, "--out", page]),
    );
    await vscode.env.openExternal(vscode.Uri.file(page));
  } catch (error) {
    await vscode.window.showErrorMessage((error as { stderr?: string }).stderr || String(error));
  }
}

// The program is the terminal's own process, so no shell reads the path, and closing the terminal stops the page.
function explore(model: string): void {
  vscode.window.createTerminal({ name: `Explore ${parse(model).base}`, shellPath: program(), shellArgs: ["explore", model] }).show(true);
}
