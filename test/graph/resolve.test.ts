import { afterAll, describe, expect, test } from "vitest";
import { syncGraph } from "../../src/graph/linking.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { edgesOf, indexOf, parsers } from "./support.ts";

afterAll(() => parsers.close());

/** Every edge of these kinds, once each. */
async function graph(files: Files, kinds = ["call", "inherits", "implements"]) {
  const edges = edgesOf(await indexOf(temporaryFolder(files))).filter(({ kind }) => kinds.includes(kind));
  return `\n${[...new Set(edges.map(({ text }) => text))].sort().join("\n")}\n`;
}

describe("Python", () => {
  test("imports: relative, aliased, re-exported, wildcard and of a package", async () => {
    const files = {
      "src/shop/__init__.py": "from .money import round as round_money\nfrom .tax import *\n",
      "src/shop/money.py": "def round(x): ...\n",
      "src/shop/tax.py": "from . import money\ndef vat(x):\n    return money.round(x)\n",
      "src/shop/geo/shapes.py": "def round(x): ...\n",
      "tools/json.py": "def dumps(x): ...\n",
      "main.py": `
import json, shop.tax
import shop.geo.shapes as shapes
from shop import round_money, vat
def by_alias(): round_money(1)
def by_module(): shapes.round(1)
def by_wildcard(): vat(1)
def by_package(): shop.tax.vat(1)
def outside(vat): round(1), json.dumps(1), vat()
`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      main.py:by_alias call src/shop/money.py:round
      main.py:by_module call src/shop/geo/shapes.py:round
      main.py:by_package call src/shop/tax.py:vat
      main.py:by_wildcard call src/shop/tax.py:vat
      src/shop/tax.py:vat call src/shop/money.py:round
      "
    `);
  });

  test("types: annotations, constructors, fields, results, properties and bases", async () => {
    const files = {
      "mail.py": `
class Transport:
    def send(self): ...
class Mailer(Transport):
    def __init__(self): ...
    def send(self): super().send()
def connect() -> "Mailer | None": ...
`,
      "outbox.py": `
from mail import Mailer, connect
class Outbox:
    def __init__(self): self.mailer = Mailer()
    def send(self): self.mailer.send()
    @property
    def spare(self) -> Mailer: ...
    def retry(self): self.spare.send()
def each(mailers: list[Mailer]):
    for one in mailers: one.send()
def result(): connect().send()
`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      mail.py:Mailer inherits mail.py:Transport
      mail.py:Mailer.send call mail.py:Transport.send
      mail.py:Mailer.send implements mail.py:Transport.send
      outbox.py:Outbox.__init__ call mail.py:Mailer
      outbox.py:Outbox.__init__ call mail.py:Mailer.__init__
      outbox.py:Outbox.retry call mail.py:Mailer.send
      outbox.py:Outbox.send call mail.py:Mailer.send
      outbox.py:each call mail.py:Mailer.send
      outbox.py:result call mail.py:Mailer.send
      outbox.py:result call mail.py:connect
      "
    `);
  });

  test("a receiver of unknown type gives a likely edge, and never a self-call", async () => {
    const files = {
      "smtp.py": "class Smtp:\n    def deliver(self): ...\n    def get(self): ...\n",
      "outbox.py":
        "class Outbox:\n    def deliver(self, other):\n        self.backend.deliver()\n        other.deliver()\n        other.get()\n",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      outbox.py:Outbox.deliver call smtp.py:Smtp.deliver?
      "
    `);
  });
});

describe("JavaScript and TypeScript", () => {
  test("aliases, re-exports, namespaces and defaults", async () => {
    const files = {
      "money.ts": "export function round() {}\nexport default function format() {}",
      "geo.ts":
        "function snap() {}\nexport { snap as round };\nexport namespace Grid { export function fit() { snap() } }",
      "lib/index.ts":
        'export * from "../money.js";\nexport * as geo from "../geo";\nexport { default as show } from "../money";',
      "main.ts": `
import { round as cents, geo, show } from "./lib";
import * as lib from "./lib/index.js";
import pretty from "./money";
function byAlias() { cents() }
function byNamespace() { geo.round(); lib.geo.Grid.fit() }
function byDefault() { pretty() }
function byReExport() { show() }
function shadowed(cents: () => void) { cents(); Math.round(1) }
async function lazily() { const { round } = await import("./money"); round() }
`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      geo.ts:Grid.fit call geo.ts:snap
      main.ts:byAlias call money.ts:round
      main.ts:byDefault call money.ts:format
      main.ts:byNamespace call geo.ts:Grid.fit
      main.ts:byNamespace call geo.ts:snap
      main.ts:byReExport call money.ts:format
      main.ts:lazily call money.ts:round
      "
    `);
  });

  test("CommonJS and prototypes", async () => {
    const files = {
      "route.js":
        "function Route() {}\nRoute.prototype.match = function () {};\nRoute.prototype.run = function () { this.match() };\nmodule.exports = Route;",
      "util.js": "function pad() {}\nmodule.exports = { leftPad: pad, trim() {} };",
      "log.js": "exports.warn = function () {};",
      "app.js": `
const Route = require("./route"), { leftPad } = require("./util"), warn = require("./log").warn;
function start() { new Route().run(); leftPad(); require("./util").trim(); warn() }
`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      app.js:start call log.js:warn
      app.js:start call route.js:Route
      app.js:start call route.js:Route.run
      app.js:start call util.js:pad
      app.js:start call util.js:trim
      route.js:Route.run call route.js:Route.match
      "
    `);
  });

  test("tsconfig paths and workspace packages", async () => {
    const files = {
      "tsconfig.base.json": '{ // shared\n "compilerOptions": { "paths": { "@/*": ["./app/src/*"], } } }',
      "app/tsconfig.json": '{ "extends": "../tsconfig.base.json" }',
      "app/src/db.ts": "export const open = () => {};",
      "core/package.json":
        '{ "name": "@acme/core", "exports": { ".": { "import": "./dist/main.mjs" }, "./x/*": "./dist/extra/*.js" } }',
      ".gitignore": "packages/*/package.json",
      "packages/kit/package.json": '{ "name": "kit" }',
      "packages/kit/src/v2/index.ts": "export function fold() {}",
      "core/src/main.ts": "export function boot() {}",
      "core/src/extra/tidy.ts": "export function tidy() {}",
      "app/src/page.tsx": `
import { open } from "@/db";
import { fold } from "kit/v2";
import { boot } from "@acme/core";
import { tidy } from "@acme/core/x/tidy";
const Title = () => <h1 />;
export function Page() { open(); fold(); boot(); tidy(); return <Title /> }
`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      app/src/page.tsx:Page call app/src/db.ts:open
      app/src/page.tsx:Page call app/src/page.tsx:Title
      app/src/page.tsx:Page call core/src/extra/tidy.ts:tidy
      app/src/page.tsx:Page call core/src/main.ts:boot
      app/src/page.tsx:Page call packages/kit/src/v2/index.ts:fold
      "
    `);
  });

  test("Outbox.send calls the mailer's send, not itself", async () => {
    const files = {
      "mail.ts": `
export interface Sender { send(): void }
export class Base { retries(n: number): this { return this } }
export class Mailer extends Base implements Sender { send() {} }
export async function connect(): Promise<Mailer> { return new Mailer() }
`,
      "outbox.ts": `
import { connect, type Mailer, type Sender } from "./mail";
class Outbox {
  constructor(private mailer: Mailer) {}
  send() { this.mailer.send() }
}
async function chained() {
  (await connect())
    // Try again.
    .retries(2)
    .send();
}
function all<S extends Sender>(senders: S[]) { for (const one of senders) one.send() }
function make() { return { flush() {} } }
function literal() { make().flush() }
`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      mail.ts:Mailer implements mail.ts:Sender
      mail.ts:Mailer inherits mail.ts:Base
      mail.ts:Mailer.send implements mail.ts:Sender.send
      mail.ts:connect call mail.ts:Mailer
      outbox.ts:Outbox implements mail.ts:Sender?
      outbox.ts:Outbox.send call mail.ts:Mailer.send
      outbox.ts:Outbox.send implements mail.ts:Sender.send?
      outbox.ts:all call mail.ts:Sender.send
      outbox.ts:chained call mail.ts:Base.retries
      outbox.ts:chained call mail.ts:Mailer.send
      outbox.ts:chained call mail.ts:connect
      outbox.ts:literal call outbox.ts:make
      outbox.ts:literal call outbox.ts:make.flush
      "
    `);
  });

  test("a component's script is code like any other, on the file's lines", async () => {
    const files = {
      "price.ts": "export function total() {}",
      "Cart.vue":
        '<template><p /></template>\n<script lang="ts">\nimport { total } from "./price";\nfunction pay() {\n  total();\n}\n</script>',
    };
    const calls = edgesOf(await indexOf(temporaryFolder(files))).filter(({ kind }) => kind === "call");
    expect(calls).toEqual([{ kind: "call", line: 5, text: "Cart.vue:pay call price.ts:total" }]);
  });

  test("imports, mentions and containment", async () => {
    const files = {
      "a.ts": "export class Box { open() {} }\nexport function onError() {}",
      "b.ts": 'import { Box, onError } from "./a";\nfunction pack(box: Box) { process.on("error", onError) }',
    };
    expect(await graph(files, ["import", "uses", "contains"])).toMatchInlineSnapshot(`
      "
      a.ts contains a.ts:Box
      a.ts contains a.ts:onError
      a.ts:Box contains a.ts:Box.open
      b.ts contains b.ts:pack
      b.ts import a.ts
      b.ts import a.ts:Box
      b.ts import a.ts:onError
      b.ts:pack uses a.ts:Box
      b.ts:pack uses a.ts:onError
      "
    `);
  });

  test("circles of imports, bases and values end", async () => {
    const files = {
      "a.ts": 'export * from "./b";\nimport { B } from "./b";\nexport class A extends B {}\nexport const x = y, y = x;',
      "b.ts":
        'export * from "./a";\nimport { A, gone, x } from "./a";\nexport class B extends A {}\nfunction f() { gone(); new B().nothing(); x.y() }',
      "long.js": `function g() { return g }\ng${"()".repeat(3000)};\nlet v = g;\n${"v = v.next();".repeat(3000)}`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      a.ts:A inherits b.ts:B
      b.ts:B inherits a.ts:A
      b.ts:f call b.ts:B
      "
    `);
  });
});

test("Go: packages, receivers, embedding and interfaces", async () => {
  const files = {
    "go.mod": "module example.com/shop\n",
    "mail/mail.go": `package mail
type Sender interface { Send(to string) error }
type base struct{}
func (b *base) Close() {}
type Mailer struct { base }
func Dial() (m *Mailer, err error) { return &Mailer{}, check() }
`,
    "mail/send.go":
      "package mail\nfunc (m *Mailer) Send(to string) error { return check() }\nfunc check() error { return nil }\n",
    "main.go": `package main
import ( "os"; post "example.com/shop/mail" )
type Outbox struct { mailers []*post.Mailer }
func check() {}
func (o *Outbox) Send() { for _, m := range o.mailers { m.Send("a") } }
func main() {
  m, err := post.Dial()
  m.Close()
  f, _ := os.Open("x")
  f.Close()
  check()
}
func notify(s post.Sender) { s.Send("a") }
`,
  };
  expect(await graph(files)).toMatchInlineSnapshot(`
    "
    mail/mail.go:Dial call mail/send.go:check
    mail/mail.go:Mailer inherits mail/mail.go:base
    mail/send.go:Mailer.Send call mail/send.go:check
    mail/send.go:Mailer.Send implements mail/mail.go:Sender.Send?
    main.go:Outbox.Send call mail/send.go:Mailer.Send
    main.go:main call mail/mail.go:Dial
    main.go:main call mail/mail.go:base.Close
    main.go:main call main.go:check
    main.go:notify call mail/mail.go:Sender.Send
    "
  `);
});

test("Rust: modules, use trees, impls, traits, macros and crates", async () => {
  const files = {
    "core/Cargo.toml": '[package]\nname = "shop-core"\n',
    "core/src/lib.rs":
      "pub mod mail;\nmod round;\npub use round::round;\npub trait Job { fn run(&self); fn twice(&self) { self.run() } }",
    "core/src/round.rs":
      "pub fn round() {}\nmacro_rules! note { () => {} }\n#[cfg(test)]\nmod tests { use super::*; fn rounds() { assert!(round()); note!() } }",
    "core/src/mail/mod.rs":
      "mod job;\npub struct Mailer;\nimpl Mailer { pub fn new() -> Result<Self, ()> { crate::round() } pub fn send(&self) {} }",
    "core/src/mail/job.rs": "use super::Mailer;\nimpl crate::Job for Mailer { fn run(&self) { self.send() } }",
    "app/src/main.rs": `
use shop_core::{mail::{self, Mailer as Post}, Job};
struct Outbox { mailer: Box<Post> }
impl Outbox { fn send(&self) { self.mailer.send() } }
fn main() { let post = mail::Mailer::new()?; post.twice(); }
fn any<J: Job>(job: &J) { job.run() }
`,
  };
  expect(await graph(files)).toMatchInlineSnapshot(`
    "
    app/src/main.rs:Outbox.send call core/src/mail/mod.rs:Mailer.send
    app/src/main.rs:any call core/src/lib.rs:Job.run
    app/src/main.rs:main call core/src/lib.rs:Job.twice
    app/src/main.rs:main call core/src/mail/mod.rs:Mailer.new
    core/src/lib.rs:Job.twice call core/src/lib.rs:Job.run
    core/src/mail/job.rs implements core/src/lib.rs:Job
    core/src/mail/job.rs:Mailer.run call core/src/mail/mod.rs:Mailer.send
    core/src/mail/job.rs:Mailer.run implements core/src/lib.rs:Job.run
    core/src/mail/mod.rs:Mailer.new call core/src/round.rs:round
    core/src/round.rs:tests.rounds call core/src/round.rs:note
    core/src/round.rs:tests.rounds call core/src/round.rs:round
    "
  `);
});

describe("Rust crates", () => {
  test("a crate is known by its library's name, however its manifest is written", async () => {
    const files = {
      "core/Cargo.toml": `[package] # shared code\r\nname = "shop-core"\r\n[dependencies]\r\npassword = "0.5"
        x = { git = "https://ann:s3cr3tPassw0rd@example.com/x" }`,
      "core/src/lib.rs": "pub fn price() {}",
      "money/Cargo.toml": 'lib = { name = "money" }\npackage.name = "shop-money-rs"',
      "money/src/lib.rs": "pub fn cents() {}",
      "broken/Cargo.toml": '[package]\nname = "broken"\nversion =',
      "broken/src/lib.rs": "pub fn mend() {}",
      "odd/Cargo.toml": '[package]\nname = "odd"\n[lib]\npath = "Cargo.toml"',
      "app/Cargo.toml": '[package]\nname = "money"',
      "app/src/main.rs": `
fn main() { shop_core::price(); money::cents(); }
fn unresolved() { shop_money_rs::cents(); broken::mend(); odd::run(); }`,
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      app/src/main.rs:main call core/src/lib.rs:price
      app/src/main.rs:main call money/src/lib.rs:cents
      "
    `);
  });

  test("`[lib] path` is the root of the crate's modules", async () => {
    const files = {
      "shop/Cargo.toml": '[package]\nname = "shop"\n[lib]\npath = "./code/shop.rs"',
      "shop/code/shop.rs": "pub mod tax;\npub fn round() {}",
      "shop/code/main.rs": "fn round() {}\nfn main() { shop::tax::rates::standard(); }",
      "shop/code/tax.rs": "pub mod rates;\npub fn vat() { super::round(); }",
      "shop/code/tax/rates.rs": "pub fn standard() { crate::round(); }",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      shop/code/main.rs:main call shop/code/tax/rates.rs:standard
      shop/code/tax.rs:vat call shop/code/shop.rs:round
      shop/code/tax/rates.rs:standard call shop/code/shop.rs:round
      "
    `);
  });

  const libraries = {
    "money/Cargo.toml": '[package]\nname = "shop-money"\n[lib]\nname = "money"',
    "money/src/lib.rs": "pub fn round() {}",
    "geo/Cargo.toml": '[package]\nname = "geo"',
    "geo/src/lib.rs": "pub fn round() {}",
  };

  test("a renamed dependency has that name only in the crate that renames it", async () => {
    const files = {
      ...libraries,
      "app/Cargo.toml": `
[dependencies]
my-cash = { path = "../money", package = "shop-money" }
geo = { package = "geo-from-a-registry", version = "1" }
[target.'cfg(unix)'.dev-dependencies.shapes]
package = "geo"`,
      "app/src/main.rs": `
use my_cash::round;
fn inline() { round(); }
fn by_target() { shapes::round(); }
fn external() { geo::round(); }`,
      "other/Cargo.toml": '[package]\nname = "other"',
      "other/src/main.rs": "fn main() { my_cash::round(); geo::round(); }",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      app/src/main.rs:by_target call geo/src/lib.rs:round
      app/src/main.rs:inline call money/src/lib.rs:round
      other/src/main.rs:main call geo/src/lib.rs:round
      "
    `);
  });

  test("`workspace = true` takes the rename from the workspace, and follows an edit to it", async () => {
    const workspace = (name: string) => `[workspace.dependencies]\ncash = { package = "${name}" }`;
    const main = "fn main() { cash::round(); }";
    const root = temporaryFolder({
      ...libraries,
      "Cargo.toml": workspace("shop-money"),
      "app/Cargo.toml": '[dependencies]\ncash = "1"',
      "app/src/main.rs": main,
      "app/nested/Cargo.toml": "[dependencies]\ncash.workspace = true",
      "app/nested/src/main.rs": main,
      "tools/Cargo.toml": workspace("geo"),
      "apart/Cargo.toml": 'package.workspace = "../tools"\ndependencies.cash = { workspace = true }',
      "apart/src/main.rs": main,
    });
    const index = await indexOf(root);
    const calls = async () => {
      await index.catchUp();
      await syncGraph(index);
      return edgesOf(index).flatMap(({ kind, text }) => (kind === "call" ? text : []));
    };
    const apart = "apart/src/main.rs:main call geo/src/lib.rs:round";
    expect(await calls()).toEqual([apart, "app/nested/src/main.rs:main call money/src/lib.rs:round"]);
    writeFiles(root, { "Cargo.toml": workspace("geo") });
    expect(await calls()).toEqual([apart, "app/nested/src/main.rs:main call geo/src/lib.rs:round"]);
  });
});

test("Java: packages, imports, overloads and inherited members", async () => {
  const files = {
    "mail/Sender.java": "package mail;\npublic interface Sender { void send(String to); }",
    "mail/Mailer.java":
      "package mail;\npublic class Mailer implements Sender { public Mailer() {} public void send(String to) { log(); } void log() {} }",
    "money/Maths.java": "package money;\npublic class Maths { public static int round(int a) { return 0; } }",
    "geo/Maths.java": "package geo;\npublic class Maths { public static int round(int a) { return 0; } }",
    "app/Outbox.java": `package app;
import mail.*;
import geo.Maths;
import static money.Maths.round;
class Outbox extends Mailer {
  private Sender sender;
  public void send(String to) { sender.send(to); }
  void inherited() { log(); }
  void local() { var mailer = new Mailer(); mailer.log(); }
  void money() { round(1); }
  void geo() { Maths.round(1); Math.round(1); }
}`,
  };
  expect(await graph(files)).toMatchInlineSnapshot(`
    "
    app/Outbox.java:Outbox inherits mail/Mailer.java:Mailer
    app/Outbox.java:Outbox.geo call geo/Maths.java:Maths.round
    app/Outbox.java:Outbox.inherited call mail/Mailer.java:Mailer.log
    app/Outbox.java:Outbox.local call mail/Mailer.java:Mailer
    app/Outbox.java:Outbox.local call mail/Mailer.java:Mailer.Mailer
    app/Outbox.java:Outbox.local call mail/Mailer.java:Mailer.log
    app/Outbox.java:Outbox.money call money/Maths.java:Maths.round
    app/Outbox.java:Outbox.send call mail/Sender.java:Sender.send
    app/Outbox.java:Outbox.send implements mail/Mailer.java:Mailer.send
    mail/Mailer.java:Mailer implements mail/Sender.java:Sender
    mail/Mailer.java:Mailer.send call mail/Mailer.java:Mailer.log
    mail/Mailer.java:Mailer.send implements mail/Sender.java:Sender.send
    "
  `);
});

test("C#: namespaces, usings, properties, partial classes and extension methods", async () => {
  const files = {
    "Mailer.cs":
      "namespace Shop.Mail;\npublic interface ISender { void Send(); }\npublic partial class Mailer : ISender { public void Send() { Log(); } }",
    "Mailer.Log.cs": "namespace Shop.Mail { public partial class Mailer { void Log() {} } }",
    "Other.cs": "namespace Other { public class Mailer { public void Send() {} } }",
    "Text.cs":
      "namespace Shop { public static class Text { public static void Shout(this Uri u) {} public static void Pad() {} } }",
    "Outbox.cs": `using Shop.Mail;
using Rival = Other.Mailer;
namespace Shop.App {
  class Outbox {
    Mailer Mailer { get; }
    void Send() { this.Mailer?.Send(); }
    void Alias() { var rival = new Rival(); rival.Send(); }
    void Outer(Uri uri) { Text.Pad(); uri.Shout(); }
  }
}`,
  };
  expect(await graph(files)).toMatchInlineSnapshot(`
    "
    Mailer.cs:Mailer implements Mailer.cs:ISender
    Mailer.cs:Mailer.Send call Mailer.Log.cs:Mailer.Log
    Mailer.cs:Mailer.Send implements Mailer.cs:ISender.Send
    Outbox.cs:Outbox.Alias call Other.cs:Mailer.Send
    Outbox.cs:Outbox.Outer call Text.cs:Text.Pad
    Outbox.cs:Outbox.Outer call Text.cs:Text.Shout
    Outbox.cs:Outbox.Send call Mailer.cs:Mailer.Send
    "
  `);
});

describe("by scope and name", () => {
  test("C", async () => {
    const files = {
      "ring.h": "int push(int a);",
      "ring.c": '#include "ring.h"\nstatic int grow(void) { return 0; }\nint push(int a) { return grow(); }',
      "main.c": '#include "ring.h"\nstatic int grow(void) { return 1; }\nint main(void) { return push(grow()); }',
    };
    expect(await graph(files, ["call", "import"])).toMatchInlineSnapshot(`
      "
      main.c import ring.h
      main.c:main call main.c:grow
      main.c:main call ring.c:push?
      ring.c import ring.h
      ring.c:push call ring.c:grow
      "
    `);
  });

  test("C++", async () => {
    const files = {
      "mail.hpp": "class Base { public: void log() {} };\nclass Mailer : public Base { public: void send(); };",
      "mail.cpp": '#include "mail.hpp"\nvoid Mailer::send() { log(); }',
      "outbox.cpp": '#include "mail.hpp"\nclass Outbox { Mailer* mailer; void send() { mailer->send(); } };',
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      mail.cpp:Mailer.send call mail.hpp:Base.log
      mail.cpp:Mailer.send implements mail.hpp:Mailer.send
      mail.hpp:Mailer inherits mail.hpp:Base
      outbox.cpp:Outbox.send call mail.hpp:Mailer.send
      "
    `);
  });

  test("Kotlin", async () => {
    const files = {
      "Mailer.kt":
        "package mail\n\nopen class Base\nclass Mailer : Base() {\n  fun send() { log() }\n}\nfun log() {}\n",
      "Outbox.kt":
        "package app\n\nimport mail.Mailer\n\nclass Outbox(val mailer: Mailer) {\n  fun send() { mailer.send() }\n}\n",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      Mailer.kt:Mailer call Mailer.kt:Base
      Mailer.kt:Mailer inherits Mailer.kt:Base
      Mailer.kt:Mailer.send call Mailer.kt:log
      Outbox.kt:Outbox.send call Mailer.kt:Mailer.send
      "
    `);
  });

  test("Scala", async () => {
    const files = {
      "Mailer.scala":
        "package mail\ntrait Base { def log(): Unit = {} }\nclass Mailer extends Base { def send(): Unit = log() }",
      "Outbox.scala":
        "package app\nimport mail.{Mailer => Post}\nclass Outbox(mailer: Post) { def send(): Unit = mailer.send() }",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      Mailer.scala:Mailer implements Mailer.scala:Base
      Mailer.scala:Mailer.send call Mailer.scala:Base.log
      Outbox.scala:Outbox.send call Mailer.scala:Mailer.send
      "
    `);
  });

  test("Swift", async () => {
    const files = {
      "Mailer.swift": "protocol Sender { func send() }\nclass Mailer: Sender { func send() { log() } }",
      "Log.swift": "extension Mailer { func log() {} }",
      "Outbox.swift": "struct Outbox {\n  let mailer: Mailer\n  func send() { mailer.send() }\n}",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      Mailer.swift:Mailer implements Mailer.swift:Sender
      Mailer.swift:Mailer.send call Log.swift:Mailer.log
      Mailer.swift:Mailer.send implements Mailer.swift:Sender.send
      Outbox.swift:Outbox.send call Mailer.swift:Mailer.send
      "
    `);
  });

  test("PHP", async () => {
    const files = {
      "Mailer.php":
        "<?php\nnamespace Mail;\nclass Base { static function log() {} }\nclass Mailer extends Base { function send() { self::log(); } }",
      "Outbox.php":
        "<?php\nnamespace App;\nuse Mail\\Mailer;\nclass Outbox { private Mailer $mailer; function send() { $this->mailer->send(); } }",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      Mailer.php:Mailer inherits Mailer.php:Base
      Mailer.php:Mailer.send call Mailer.php:Base.log
      Outbox.php:Outbox.send call Mailer.php:Mailer.send
      "
    `);
  });

  test("Ruby", async () => {
    const files = {
      "mailer.rb":
        "module Logging\n  def log; end\nend\nclass Mailer\n  include Logging\n  def ready?; end\n  def deliver\n    log\n  end\nend",
      "outbox.rb":
        'require_relative "mailer"\nclass Outbox\n  def initialize\n    @mailer = Mailer.new\n  end\n  def deliver\n    @mailer.deliver if @mailer.ready?\n  end\nend',
    };
    expect(await graph(files, ["call", "inherits", "import"])).toMatchInlineSnapshot(`
      "
      mailer.rb:Mailer inherits mailer.rb:Logging
      mailer.rb:Mailer.deliver call mailer.rb:Logging.log
      outbox.rb import mailer.rb
      outbox.rb:Outbox.deliver call mailer.rb:Mailer.deliver
      outbox.rb:Outbox.deliver call mailer.rb:Mailer.ready?
      outbox.rb:Outbox.initialize call mailer.rb:Mailer
      "
    `);
  });

  test("Elixir", async () => {
    const files = {
      "money.ex": "defmodule Shop.Money do\n  def round(x), do: x |> cents\n  defp cents(x), do: x\nend",
      "geo.ex": "defmodule Shop.Geo do\n  def round(x), do: x\nend",
      "cart.ex": "defmodule Shop.Cart do\n  alias Shop.Money\n  def total(x), do: Money.round(x)\nend",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      cart.ex:Shop.Cart.total call money.ex:Shop.Money.round
      money.ex:Shop.Money.round call money.ex:Shop.Money.cents
      "
    `);
  });

  test("Lua", async () => {
    const files = {
      "lua/shop/money.lua": "local M = {}\nfunction M.round() end\nfunction M:total() self:round() end\nreturn M",
      "lua/shop/geo.lua": "local M = {}\nfunction M.round() end\nreturn M",
      "main.lua": 'local money = require("shop.money")\nlocal function pay() money.round() end',
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      lua/shop/money.lua:M.total call lua/shop/money.lua:M.round
      main.lua:pay call lua/shop/money.lua:M.round
      "
    `);
  });

  test("Zig", async () => {
    const files = {
      "mail.zig": "pub const Mailer = struct {\n  pub fn send(self: *Mailer) void { log(); }\n};\npub fn log() void {}",
      "main.zig":
        'const mail = @import("mail.zig");\nfn send(mailer: *mail.Mailer) void { mailer.send(); mail.log(); }',
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      mail.zig:Mailer.send call mail.zig:log
      main.zig:send call mail.zig:Mailer.send
      main.zig:send call mail.zig:log
      "
    `);
  });

  test("Haskell", async () => {
    const files = {
      "Shop/Money.hs": "module Shop.Money where\nrounded x = cents x\ncents x = x\n",
      "Shop/Geo.hs": "module Shop.Geo where\nrounded x = x\n",
      "Main.hs":
        "import qualified Shop.Geo as G\nimport Shop.Money\npay x = rounded x\nplace cents = G.rounded (cents 1)\n",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      Main.hs:pay call Shop/Money.hs:rounded
      Main.hs:place call Shop/Geo.hs:rounded
      Shop/Money.hs:rounded call Shop/Money.hs:cents
      "
    `);
  });

  test("Dart", async () => {
    const files = {
      "mail.dart": "class Base { void log() {} }\nclass Mailer extends Base { void send() { log(); } }",
      "outbox.dart": "import 'mail.dart';\nclass Outbox { final Mailer mailer; void send() { mailer.send(); } }",
    };
    expect(await graph(files)).toMatchInlineSnapshot(`
      "
      mail.dart:Mailer inherits mail.dart:Base
      mail.dart:Mailer.send call mail.dart:Base.log
      outbox.dart:Outbox.send call mail.dart:Mailer.send
      "
    `);
  });

  test("Bash", async () => {
    const files = {
      "lib/log.sh": "log::warn() { echo hi; }",
      "run.sh": 'source "$HERE/lib/log.sh"\nclean-up() { log::warn; }\nclean-up',
    };
    expect(await graph(files, ["call", "import"])).toMatchInlineSnapshot(`
      "
      run.sh call run.sh:clean-up
      run.sh import lib/log.sh
      run.sh:clean-up call lib/log.sh:log::warn
      "
    `);
  });
});
