import { expect, test } from "vitest";
import { writeFiles } from "../support/files.ts";
import { commitAll } from "../support/git.ts";
import { project } from "../support/server.ts";

const FILES = {
  "js/reducers.js": "export function cartReducer() {}\nfunction hiddenReducer() {}\n",
  "js/deep.js": "export function deepReducer() {}\n",
  "js/barrel.js": "export * from './deep.js';\nexport * from './reducers.js';\n",
  "js/store.js": "import * as all from './barrel.js';\nexport const root = combine(all);\n",
  "js/hooks.js": "exports.firstHook = function () {};\n",
  "js/load.js": "Object.values(require('./hooks')).forEach((f) => f());\n",
  "js/picked.js": "export function taken() {}\nexport function notTaken() {}\n",
  "js/pick.js": "import * as picked from './picked.js';\nconst { taken } = picked;\ntaken();\n",
  "js/shadow.js": "export function shadowed() {}\nexport function other(shadowed) { return shadowed(); }\n",
  "js/member.js": "export function asMember() {}\nexport function other(asMember, o) {\n  return o.asMember();\n}\n",
  "js/seq.js": "class Seq {\n  #step() {}\n  go(n) { this.#step(); this[n + 'Handler'](); }\n  clickHandler() {}\n}\n",
  "js/Confirm.jsx": "export function Confirm() {}\nexport const a = <Confirm>\n</Confirm>;\n",
  "py/cmds.py": "def zap(): pass\n",
  "py/run.py": `import cmds
def run(n): return getattr(cmds, n)()
class Router:
    def go(self, n): return getattr(self, "%s_action" % n)()
    def purge_action(self): pass
    def purge_other(self): pass
def step_alpha(): pass
steps = [v for k, v in globals().items() if k.startswith("step_")]
class Plugin: pass
class Mid(Plugin): pass
class Csv(Mid): pass
plugins = Plugin.__subclasses__()
class Disk:
    def store_it(self): pass
class Cloud:
    def store_it(self): pass
class Tape:
    def store_it(self): pass
def save(s: Cloud): s.store_it()
save(Disk())
`,
  "a.rb":
    'class Inv\n  def draft_state?; end\n  def on_a_done; end\n  def on_a_failed; end\n  def st(s) = send(:"#{s}_state?", "on_#{s}_done")\nend\n',
  "lib.sh": "do_build() { :; }\n",
  "run.sh": "source ./lib.sh\ndo_$1\n",
  "a.php": "<?php\nclass Pp {\n function fetchRows() {}\n function q() { return $this->fetchrows(); }\n}\n",
  "a.c": `__attribute__((constructor))
static void boot(void) {}
static void late(void) __attribute__((destructor));
static void late(void) {}
static void dead_c(void);
static void dead_c(void) {}
`,
  "Dto.java":
    'class Dto { public String getNick() { return ""; } }\nclass Lone { public int getAge() { return 1; } }\n',
  "Ctl.java": "class Ctl { Dto one() { return new Dto(); } }\n",
  "app/models/post.rb": `class Post < ActiveRecord::Base
  DEAD_LIMIT = 3
  def self./(id) = find(id)
  def readonly? = 4 / 2
  private
  def dead_helper; end
end
`,
  "tone.ts": "export enum Tone { Loud, Soft = 2 }\nexport const tone = Tone.Soft;\n",
};

const DEAD = [
  ...["hiddenReducer", "notTaken", "shadowed", "purge_other", "Tape.store_it", "on_a_failed", "dead_c", "getAge"],
  ...["DEAD_LIMIT", "dead_helper"],
];

const ANSWERS = {
  cartReducer: "used as a whole at #js/store.js:2",
  deepReducer: "used as a whole at #js/store.js:2",
  firstHook: "used as a whole at #js/load.js:1",
  zap: "used as a whole at #py/run.py:2",
  asMember: "#js/member.js:3",
  clickHandler: "#js/seq.js:3",
  "Seq.#step": "calls at #js/seq.js:3",
  purge_action: "#py/run.py:4",
  step_alpha: "#py/run.py:8",
  Csv: "subtypes of `Plugin`",
  "Disk.store_it": "#py/run.py:19",
  "draft_state?": "#a.rb:5",
  on_a_done: "#a.rb:5",
  do_build: "#run.sh:2",
  fetchRows: "#a.php:4",
  boot: "when the program starts",
  late: "Callers: unknown",
  getNick: "serialiser",
  "readonly?": "`ActiveRecord::Base`",
  "Tone.Soft": "uses at #tone.ts:2",
};

test("what is reached without its name is not dead, and a namesake keeps nothing alive", async () => {
  const server = await project(FILES).serve();
  await server.call("scan_workspace");
  const trace = (symbol: string) => server.call("trace_symbol", { symbol, direction: "callers" });
  for (const symbol of DEAD) expect.soft(await trace(symbol), symbol).toContain("Callers: none found.");
  for (const [symbol, text] of Object.entries(ANSWERS)) expect.soft(await trace(symbol), symbol).toContain(text);
  for (const symbol of ["Confirm", "Post./"]) expect.soft(await trace(symbol), symbol).not.toMatch(/mention/i);
});

test("a removed field, enum member or export is reported once, where it was removed", async () => {
  const before = {
    "m.ts": `export default function main() {}
export interface Base { id: string }
export interface Opts extends Base { retries: number; spare: string; moved: string }
export enum Mode { Fast, Slow }
export type Shape = { sides: number; name: string };
`,
    "n.ts": "export function viaBarrel() {}\n",
    "index.ts": "export * from './m';\nexport * from './n';\n",
    "u.ts": `import anyName from './m';
import { viaBarrel, Opts, Mode, Shape } from './index';
export function use(o: Opts, s: Shape) {
  anyName(viaBarrel());
  o.moved;
  s.sides;
  return o.retries + Mode.Slow;
}
`,
    "go.mod": "module example.test/a\n",
    "a.go": "package main\ntype Config struct {\n\tPort int\n\tHost string\n}\n",
    "b.go": "package main\nvar c = Config{Port: 1}\nfunc f(c Config) int { return c.Port }\n",
  };
  const shop = project(before);
  commitAll(shop.root);
  writeFiles(shop.root, {
    "m.ts": `function main() {}
export interface Base { id: string; moved: string }
export interface Opts extends Base {}
export enum Mode { Fast }
export type Shape = { name: string };
`,
    "index.ts": "export * from './m';\n",
    "a.go": before["a.go"].replace("\tPort int\n", ""),
  });
  const server = await shop.serve();
  await server.call("scan_workspace");
  expect(await server.call("trace_symbol", { direction: "impact", max_tokens: 3000 })).toMatchInlineSnapshot(`
    "Changed: \`Config\` #a.go:2, \`index.ts\` #index.ts:1, \`Base\` #m.ts:2, \`Opts\` #m.ts:3, \`Mode\` #m.ts:4, \`Shape\` #m.ts:5
    Deleted: \`Config.Port\` in a.go. Still referred to by:
      \`c\` #b.go:2 uses at #b.go:2
      \`f\` #b.go:3 uses at #b.go:3
    Deleted: \`Opts.retries\` in m.ts. Still referred to by:
      \`use\` #u.ts:3 uses at #u.ts:7
    Deleted: \`Mode.Slow\` in m.ts. Still referred to by:
      \`use\` #u.ts:3 uses at #u.ts:7
    No longer exported or public: \`main\` #m.ts:1. Still referred to by:
      \`use\` #u.ts:3 calls at #u.ts:4
      \`u.ts\` #u.ts:1 imports at #u.ts:1
    Lost an import or an export: in index.ts, of \`viaBarrel\` #n.ts:1. Still referred to by:
      \`use\` #u.ts:3 calls at #u.ts:4
      \`u.ts\` #u.ts:1 imports at #u.ts:2
    Deleted: \`Opts.spare\` in m.ts, \`Opts.moved\` in m.ts, \`Shape.sides\` in m.ts
    Risk: high (6 lines still need what was removed; 4 dependents in 2 files outside tests, 4 of them direct; no test is known to reach it; 3 mentions in code may mean what was removed; 2 mentions in code may be uses).
    Further dependents, to depth 3: unknown.
    Mentions that the graph does not explain:
      #m.ts:2 export interface Base { id: string; moved: string }
      #u.ts:5 o.moved;
      #u.ts:6 s.sides;
      #a.go:1 package main
      #b.go:1 package main"
  `);
});
