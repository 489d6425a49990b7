import { execFileSync } from "node:child_process";

const SETTINGS = [
  "user.name=test",
  "user.email=test@example.com",
  "commit.gpgsign=false",
  "core.quotePath=false",
  "protocol.file.allow=always",
  "gc.auto=0",
  "maintenance.auto=false",
];

export function git(folder: string, ...args: string[]) {
  const options = SETTINGS.flatMap((setting) => ["-c", setting]);
  return execFileSync("git", [...options, ...args], { cwd: folder, stdio: "pipe", encoding: "utf8" });
}

/** Commits everything in a folder, which becomes a repository if it is not one. */
export function commitAll(folder: string) {
  git(folder, "init", "-b", "main");
  git(folder, "config", "core.autocrlf", "false");
  git(folder, "add", "-A");
  git(folder, "commit", "--allow-empty", "-m", "Commit");
  return folder;
}
