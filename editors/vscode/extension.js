// Starts `silk lsp`, which does all the work.

const { window, workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @param {import("vscode").ExtensionContext} context */
exports.activate = async (context) => {
  const settings = workspace.getConfiguration("silk");
  const command = settings.get("path", "silk");
  /** @type {string[]} */
  const flags = settings.get("arguments", []);
  const imports = workspace.createFileSystemWatcher("**/*.{silk,lks,p,bin}");
  context.subscriptions.push(imports);
  client = new LanguageClient(
    "silk",
    { command, args: ["lsp", ...flags] },
    {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "silk" })),
      synchronize: { fileEvents: imports },
    },
  );
  try {
    await client.start();
  } catch {
    window.showErrorMessage(`Cannot run "${command} lsp". Install silk, or set silk.path to the program.`);
  }
};

exports.deactivate = () => (client?.isRunning() ? client.stop() : undefined);
