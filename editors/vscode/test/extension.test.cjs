// Runs the extension against the real `epic` (the variable EPIC, or the PATH), with a stand-in for the editor.
const assert = require("node:assert/strict");
const { copyFileSync, mkdtempSync, readFileSync, rmSync } = require("node:fs");
const Module = require("node:module");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { test } = require("node:test");
const { buildSync } = require("esbuild");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");

const root = join(__dirname, "..");
const epic = process.env.EPIC ?? "epic";

function load(stubs) {
  const options = { entryPoints: [join(root, "src/extension.ts")], format: "cjs", write: false };
  const module = new Module("extension");
  new Function("module", "require", buildSync(options).outputFiles[0].text)(module, (name) => stubs[name] ?? require(name));
  return module.exports;
}

test("the grammar tells keywords from names", async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")).buffer);
  const grammar = await new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: async () => JSON.parse(readFileSync(join(root, "epi.tmLanguage.json"), "utf8")),
  }).loadGrammar("source.epi");
  const kinds = (line) =>
    grammar
      .tokenizeLine(line)
      .tokens.filter((token) => token.scopes.length > 1)
      .map((token) => token.scopes[1].split(".")[0])
      .join(" ");

  assert.equal(kinds('param β1 = 2 in 1..3 "a # b" # c'), "keyword variable keyword constant keyword constant keyword constant string comment");
  assert.equal(kinds("cure: time -> in @ exp(t) per capita"), "entity variable keyword variable keyword entity variable keyword");
});

test("the commands and the client run epic", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "epilang-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const model = join(folder, "a model; 1.epi");
  copyFileSync(join(root, "../../models/sir.epi"), model);
  const seen = { commands: {} };
  const vscode = {
    commands: { registerCommand: (name, run) => (seen.commands[name] = run) },
    workspace: { getConfiguration: () => ({ get: () => epic }), onDidChangeConfiguration: () => {} },
    window: {
      activeTextEditor: { document: { languageId: "epi", uri: { fsPath: model }, save: async () => true } },
      withProgress: (_, work) => work(),
      createTerminal: (options) => ({ show: () => (seen.terminal = options) }),
      showErrorMessage: assert.fail,
    },
    env: { openExternal: (path) => (seen.page = path) },
    Uri: { file: (path) => path },
    ProgressLocation: {},
  };
  class LanguageClient {
    constructor(id, name, server) {
      this.start = () => (seen.server = server);
    }
  }

  await load({ vscode, "vscode-languageclient/node": { LanguageClient } }).activate({ subscriptions: [], globalStorageUri: { fsPath: folder } });
  await seen.commands["epilang.report"]();
  await seen.commands["epilang.explore"]();

  const declared = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).contributes.commands;
  assert.deepEqual(Object.keys(seen.commands), declared.map((each) => each.command));
  assert.deepEqual(seen.server, { command: epic, args: ["lsp"] });
  assert.deepEqual(seen.terminal.shellArgs, ["explore", model]);
  assert.match(readFileSync(seen.page, "utf8"), /<math/);
});
