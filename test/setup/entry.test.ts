import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { clientsOn, firstOf, thisMachine } from "../../src/setup/clients.ts";
import { readEntry, type ServerEntry, withEntry, withoutEntry } from "../../src/setup/entry.ts";
import { withoutRule, withRule } from "../../src/setup/rule.ts";

const ENTRY: ServerEntry = { command: "/bin/node", args: ["/app/main.js"] };
const WITH_HOME: ServerEntry = { ...ENTRY, env: { CODE_MEMORY_HOME: "/data" } };

function editor(path: string, serversKey: string) {
  const client = { title: "", serversKey, user: { servers: firstOf(path) } };
  const file = (text: string) => ({ path, text, newline: text.includes("\r") ? "\r\n" : "\n" });
  return {
    add: (text: string, entry = ENTRY) => withEntry(file(text), client, entry),
    remove: (text: string) => withoutEntry(file(text), client),
    read: (text: string) => readEntry(file(text), client),
  };
}

const json = editor("mcp.json", "servers");
const toml = editor("config.toml", "mcp_servers");

describe("JSON", () => {
  test("only the entry's lines are added, in the file's own indentation", () => {
    const before = '// mine\n{\n\t"servers": {\n\t\t"a": {"command":"x"} // about a\n\t\t// "b": {}\n\t}\n}\n';
    expect(json.add(before)).toBe(
      '// mine\n{\n\t"servers": {\n\t\t"a": {"command":"x"}, // about a\n\t\t// "b": {}\n\t\t"code-memory": {\n' +
        '\t\t\t"command": "/bin/node",\n\t\t\t"args": ["/app/main.js"]\n\t\t}\n\t}\n}\n',
    );
  });

  test.each([
    '{\n  "servers": {\n    "a": {} // note\n  }\n}\n',
    '{\r\n  "servers": {\r\n    "a": {},\r\n  },\r\n}',
    '{\n  "servers": {}\n}\n',
    '{\n  "servers": {\n    /* none, } yet */\n  }\n}\n',
  ])("removing restores %j", (before) => {
    expect(json.remove(json.add(before))).toBe(before);
  });

  test.each(["", " \n", "// only this", "{}", '{"other":1}', '{"servers":{"x":{}},"servers":{}}'])(
    "%j gets an entry",
    (before) => {
      expect(json.read(json.add(before, WITH_HOME))).toEqual(WITH_HOME);
    },
  );

  test("an entry's own keys, variables and comments stay", () => {
    const before = `{ "servers": { "code-memory": {
  "command": "npx", "timeout": 5,
  "env": { "KEY": "k" /* secret */, "CODE_MEMORY_HOME": "/mine" }
} } }`;
    const after = json.add(before, WITH_HOME);
    expect(json.read(after)).toEqual({ ...ENTRY, timeout: 5, env: { KEY: "k", CODE_MEMORY_HOME: "/mine" } });
    expect(after).toContain("/* secret */");
  });

  test.each([
    ['{"servers":{"code-memory":{}, "b":1}}', '{"servers":{"b":1}}'],
    ['{"servers":{"a":1, // a\n"code-memory":{}}}', '{"servers":{"a":1 // a\n}}'],
    ['{"servers":{\n "code-memory":{},\n // b\n "b":1}}', '{"servers":{\n // b\n "b":1}}'],
  ])("removing from %j keeps the neighbours", (before, after) => {
    expect(json.remove(before)).toBe(after);
  });

  test.each([
    ['{\n"servers": {"a": }}', "cannot be parsed (ValueExpected on line 2)"],
    ["[]", "does not hold an object"],
    ['{"servers": []}', "servers does not hold names and values"],
    ['{"servers": {"code-memory": {"url": "http://localhost"}}}', "names a remote server"],
  ])("%j is refused", (text, reason) => {
    expect(() => json.add(text)).toThrow(reason);
  });
});

describe("TOML", () => {
  const OURS = '[mcp_servers.code-memory]\ncommand = "/bin/node"\nargs = ["/app/main.js"]\n';

  test.each([
    'model = "x" # mine\n\n[mcp_servers.a]\ncommand = "a"\n',
    'text = """\n[mcp_servers.code-memory]\n"""\nbig = 9223372036854775807\nat = 2026-01-01\n[[list]]\na = [\n [1],\n]\n',
    'model = "x"\r\n',
  ])("a table is appended to %j, and removing restores it", (before) => {
    const added = before.includes("\r") ? `\n${OURS}`.replaceAll("\n", "\r\n") : `\n${OURS}`;
    expect(toml.add(before)).toBe(before + added);
    expect(toml.remove(toml.add(before, WITH_HOME))).toBe(before);
  });

  test("an entry is updated in place", () => {
    const entry = (command: string, args: string, home: string) =>
      `[mcp_servers."code-memory"] # ours\ncommand = ${command} # why\nargs = ${args}\n\n` +
      `[mcp_servers."code-memory".env]\nKEY = 'k'\n${home}\n# next\n[other]\n`;
    expect(toml.add(entry('"a#b"', '[\n  "-y", # yes\n]', ""), WITH_HOME)).toBe(
      entry('"/bin/node"', '["/app/main.js"]', 'CODE_MEMORY_HOME = "/data"\n'),
    );
  });

  test.each([
    '[mcp_servers.code-memory]\nenv = { KEY = "k" }',
    '[mcp_servers.code-memory]\nenv.KEY = "k"',
    '[mcp_servers.code-memory.env]\nKEY = "k"',
    '[mcp_servers]\ncode-memory = { env = { KEY = "k" } }',
    'mcp_servers.code-memory.env.KEY = "k"',
    'mcp_servers = { a = { command = "a" }, code-memory = { env = { KEY = "k" } } }',
  ])("the form %j is understood", (before) => {
    const after = toml.add(before, WITH_HOME);
    expect(toml.read(after)).toEqual({ ...ENTRY, env: { KEY: "k", CODE_MEMORY_HOME: "/data" } });
    expect(toml.read(toml.remove(after))).toBeUndefined();
  });

  test("a refusal gives the line, and does not quote the file", () => {
    expect(() => toml.add('key = "secret"\nbroken')).toThrow(/^(?!.*secret).*on line 2/s);
  });
});

describe("a client's own form", () => {
  const { opencode, codex } = clientsOn(thisMachine());
  const file = (text: string, path = "opencode.json") => ({ path, text, newline: "\n" });
  const written = { type: "local", command: ["/bin/node", "/app/main.js"], environment: WITH_HOME.env };

  test.each([
    [{}, { "code-memory": written }],
    [{ servers: {} }, { servers: { "code-memory": written } }],
    [{ servers: { type: "local" } }, { servers: { type: "local" }, "code-memory": written }],
    [
      { "code-memory": { command: ["npx"], environment: { KEY: "k" } } },
      { "code-memory": { ...written, environment: { KEY: "k", ...WITH_HOME.env } } },
    ],
  ])("opencode's servers %j get the entry in their version's place", (before, after) => {
    const text = withEntry(file(JSON.stringify({ mcp: before })), opencode, WITH_HOME);
    expect(JSON.parse(text).mcp).toEqual(after);
    expect(readEntry(file(text), opencode)).toMatchObject(WITH_HOME);
    expect(withoutEntry(file(text), opencode)).not.toContain("code-memory");
  });

  test("Codex is told to wait for the server, unless the user has said otherwise", () => {
    const required = (text: string) => toml.read(withEntry(file(text, "config.toml"), codex, ENTRY))?.required;
    expect([required(""), required("[mcp_servers.code-memory]\nrequired = false\n")]).toEqual([true, false]);
  });
});

test("any path survives both languages, and a second run changes nothing", () => {
  const path = fc.string({ unit: fc.constantFrom(..."a \\\"'#$&{}é𝒳\n"), minLength: 1 });
  fc.assert(
    fc.property(fc.constantFrom(json, toml), path, path, ({ add, read }, command, script) => {
      const entry = { command, args: [script] };
      const text = add(add("", { command: script, args: [command] }), entry);
      expect(read(text)).toEqual(entry);
      expect(add(text, entry)).toBe(text);
    }),
  );
});

describe("the rule", () => {
  const file = (text: string) => ({ path: "AGENTS.md", text, newline: text.includes("\r") ? "\r\n" : "\n" });

  test.each(["", "# Mine\n", "# Mine\r\n\r\n"])("is added once to %j, and removing restores it", (before) => {
    const after = withRule(file(before));
    expect(after).toContain("query_memory");
    expect(withRule(file(after))).toBe(after);
    expect(withoutRule(file(after))).toBe(before);
  });

  test("is not guessed at when a marker is missing", () => {
    expect(() => withRule(file("<!-- code-memory:start -->\nMy own text"))).toThrow("left as it is");
  });
});
