/** Builds links that open a file at a line in the user's editor. */

/** Maps each editor's URL scheme to its name. */
export const EDITORS = {
  vscode: "VS Code",
  "vscode-insiders": "VS Code Insiders",
  cursor: "Cursor",
  windsurf: "Windsurf",
  antigravity: "Antigravity",
  zed: "Zed",
};

export type EditorScheme = keyof typeof EDITORS;

/** Returns the link to a line. `root` is a native path, and `path` is relative to it, with forward slashes. */
export function editorUrl(editor: EditorScheme, root: string, path: string, line = 1): string {
  const folder = root.startsWith("/") ? root : root.replaceAll("\\", "/").replace(/^(?=[a-z]:)/i, "/");
  const encoded = `${folder.replace(/\/$/, "")}/${path}`.split("/").map(encodeURIComponent).join("/");
  return `${editor}://file${encoded.replace(/^(\/[a-z])%3A/i, "$1:")}:${line}:1`;
}

/** Returns the editor that an MCP host's name suggests, or VS Code when it suggests none. */
export function editorOfHost(name: string): EditorScheme {
  const schemes = Object.keys(EDITORS) as EditorScheme[];
  return schemes.findLast((scheme) => new RegExp(`\\b${scheme.replace("vscode-", "")}\\b`, "i").test(name)) ?? "vscode";
}
