import { homedir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { loadSettings } from "../../src/config/settings.ts";
import { hideApiKeys } from "../../src/secrets/api-keys.ts";
import { describeSettingWarning } from "../../src/setup/checks/settings.ts";
import { temporaryFolder, writeFiles } from "../support/files.ts";

const fromFile = (content: string | Uint8Array) =>
  loadSettings({ CODE_MEMORY_HOME: temporaryFolder({ ".env": content }) });

it.each([
  "MEMORY_MODE=hybrid",
  'MEMORY_MODE="hybrid"',
  "export MEMORY_MODE='Hybrid'",
  "  MEMORY_MODE = HYBRID  # routed",
  "# MEMORY_MODE=off\nMEMORY_MODE=cloud\nMEMORY_MODE=hybrid",
  "\ufeffMEMORY_MODE=hybrid\r\n",
  "A=1\rMEMORY_MODE=hybrid\r",
  "MEMORY_MODE=“hybrid”",
  "memory_mode=hybrid",
  "set MEMORY_MODE=hybrid",
  '$env:MEMORY_MODE = "hybrid"',
  Buffer.from("\ufeffMEMORY_MODE=hybrid\r\n", "utf16le"),
  Buffer.from("# réglages\nMEMORY_MODE=hybrid", "latin1"),
])("reads .env as people save it: %j", (content) => {
  expect(fromFile(content).MEMORY_MODE).toBe("hybrid");
});

it("prefers the environment, then --env-file, then the data folder, and sees an edit at once", () => {
  const home = temporaryFolder({
    ".env": "MEMORY_MODE=off\nOLLAMA_MODEL=home\nMAX_FILE_BYTES=5",
    "given.env": "MEMORY_MODE=cloud\nOLLAMA_MODEL=given",
  });
  const environment = { CODE_MEMORY_HOME: home, MEMORY_MODE: "hybrid", OLLAMA_MODEL: "", MAX_FILE_BYTES: `$\{input}` };
  const load = () => loadSettings(environment, join(home, "given.env"));
  expect(load()).toMatchObject({ MEMORY_MODE: "hybrid", OLLAMA_MODEL: "given", MAX_FILE_BYTES: 5 });
  writeFiles(home, { ".env": "MAX_FILE_BYTES=6" });
  expect(load().MAX_FILE_BYTES).toBe(6);
});

it.each([
  ["MEMORY_MODE=remote", /MEMORY_MODE is "remote" in .*\.env: use one of local, cloud, hybrid, off\./],
  ["MAX_FILE_BYTES=1MB", /MAX_FILE_BYTES is "1MB".*whole number/],
  ["LEXICAL_RERANK_WEIGHT=0,5", /"0,5".*a number from 0/],
  ["ENABLE_DEEPSEEK_PRO=maybe\nCHROMA_URL=localhost", /true or false\.\n.*http/],
])("names the bad value in %j", (content, message) => {
  expect(() => fromFile(content)).toThrow(message);
});

it.each([
  ["OLLAMA_URL=x", /^OLLAMA_URL in .*Did you mean OLLAMA_HOST\?$/],
  ["deepseek-api-key=x", /Did you mean DEEPSEEK_API_KEY\?$/],
  ["CODE_MEMORY_VECTOR_STORE=x", /Did you mean VECTOR_STORE\?$/],
  ["PORT=1", /^PORT in .* is not a setting.*lists the settings\.$/],
  [`${"QUJD".repeat(10)}==`, /^QUJD… in /],
  [Buffer.from("# réglages\nOLLAMA_MODEL=a\nCHROMA_TENANT=équipe", "latin1"), /^CHROMA_TENANT in .* as UTF-8\.$/],
  ["MEMORY_MODE off", /Write it as MEMORY_MODE=VALUE/],
  ['set "MEMORY_MODE=off"', /Write it as MEMORY_MODE=VALUE/],
  ["CODE_MEMORY_HOME=/elsewhere", /Set it in the environment\.$/],
  ["# MEMORY_MODE=off\nOLLAMA_MODEL= # not OLLAMA_HOST", /^$/],
])("warns of what is doubtful in %j", (content, warning) => {
  expect(fromFile(content).warnings.map(describeSettingWarning).join("\n")).toMatch(warning);
});

it("refuses an --env-file that is missing", () => {
  expect(() => loadSettings({}, join(temporaryFolder(), "absent"))).toThrow(/Cannot read the settings file/);
});

it("passes over a folder called .env, which is a Python environment", () => {
  expect(loadSettings({ CODE_MEMORY_HOME: temporaryFolder({ ".env/pyvenv.cfg": "" }) }).MAX_FILE_BYTES).toBe(2 ** 20);
});

it("expands ~ in the data folder", () => {
  expect(loadSettings({ CODE_MEMORY_HOME: "~/absent" }).CODE_MEMORY_HOME).toBe(join(homedir(), "absent"));
});

it("hides the keys that it has read, even from its own complaints", () => {
  const key = ["fake", "key", "12345"].join("-");
  expect(() => fromFile(`DEEPSEEK_API_KEY=${key}\nDEEPSEEK_BASE_URL=${key}`)).toThrow(/URL is "\[hidden\]"/);
  expect(hideApiKeys(`Bad key ${key}`)).toBe("Bad key [hidden]");
});
