import { expect, test } from "vitest";
import { ollamaAddress } from "../../src/services/ollama.ts";
import { settingsWith } from "../support/settings.ts";

const addressOf = (host: string, mode = "local") =>
  ollamaAddress(settingsWith({ OLLAMA_HOST: host, MEMORY_MODE: mode }));

test.each([
  ["localhost", "http://localhost:11434"],
  ["localhost:9", "http://localhost:9"],
  ['"localhost:9"', "http://localhost:9"],
  ["' http://localhost:9 '", "http://localhost:9"],
  ['""', "http://127.0.0.1:11434"],
  [":9", "http://127.0.0.1:9"],
  ["0.0.0.0", "http://127.0.0.1:11434"],
  ["::", "http://[::1]:11434"],
  ["::1", "http://[::1]:11434"],
  ["[::1]", "http://[::1]:11434"],
  ["[::]:9", "http://[::1]:9"],
  ["localhost/ollama/", "http://localhost:11434/ollama"],
  ["https://localhost/ollama", "https://localhost/ollama"],
])("OLLAMA_HOST=%s means %s", (host, address) => {
  expect(addressOf(host)).toBe(address);
});

test("another machine is refused in local mode alone", () => {
  expect(() => addressOf("gpu.example")).toThrow("nothing leaves it in local mode");
  expect(addressOf("gpu.example", "hybrid")).toBe("http://gpu.example:11434");
});

test.each(["ftp://localhost", "local host", "localhost:99999"])("OLLAMA_HOST=%s is refused", (host) => {
  expect(() => addressOf(host)).toThrow("OLLAMA_HOST is not an address");
});
