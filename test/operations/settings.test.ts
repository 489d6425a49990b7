import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeFiles } from "../support/files.ts";
import { cited, project } from "../support/server.ts";

const FORMS = {
  "web/env.ts": `const a = process.env.JS_OR || "a";
const b = parseInt(process.env["JS_INDEX"], 10) ?? 2;
const { JS_PLAIN, JS_DESTRUCTURED = "c", JS_RENAMED: d } = process.env;
if (process.env.JS_CONDITION || other) run(import.meta.env.VITE_URL);
// process.env.JS_COMMENT
const schema = z.object({ JS_ZOD: z.coerce.number()
  .default(30) });
process.env.JS_WRITTEN = "1";
`,
  "web/Page.vue": "<script setup>\nconst title = import.meta.env.VUE_TITLE ?? 'Shop';\n</script>\n",
  "web/config/mail.config.ts": `export default registerAs("mail", () => ({\n  smtp: { port: 25 },\n}));\n`,
  "web/mailer.ts": `export const port = (configService) => configService.get<number>("mail.smtp.port");\n`,
  "py/conf.py": `import os
from pydantic_settings import BaseSettings
KEY = "PY_CONSTANT"
a = os.environ.get(
    "PY_GET",
    "a",
)
b = os.getenv(KEY) or 5
c = env.list("PY_NAMED", default=[1, 2])
class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="shop_")
    workers: int = Field(4, ge=1)
    url: str = Field(alias="PY_ALIAS", default="u")
    def method(self):
        local: int = 1
`,
  "py/site/settings.py": `PAGE_SIZE = 20\n`,
  "py/views.py": `from django.conf import settings\ndef page():\n    return settings.PAGE_SIZE\n`,
  "rb/boot.rb": `a = ENV.fetch("RB_BLOCK") { 5 }\nb = ENV["RB_OR"] || "x"\nRails.application.credentials.dig(:aws, :region)\n`,
  "rb/cable.yml": `url: <%= ENV.fetch("RB_ERB", "redis") %>\n`,
  "config/shop.php": `<?php\nreturn [\n  'cart' => [\n    'limit' => env('PHP_LIMIT', 9),\n  ],\n];\n`,
  "app/Cart.php": `<?php\nfunction limit() {\n  return config('shop.cart.limit');\n}\n`,
  "go/main.go": `package main
type Config struct {
	Port int \`env:"GO_TAG" envDefault:"80"\`
}
func main() {
	viper.SetDefault("log.level", "info")
	run(os.Getenv("GO_READ"), viper.GetString("log.level"))
}
`,
  "jvm/Mail.java": `import org.springframework.beans.factory.annotation.Value;
@ConfigurationProperties(prefix = "app.mail")
class Mail {
  private int maxRetries = 3;
  @Value("\${app.timeout:10}") int timeout;
  String home() { return System.getenv("JAVA_READ"); }
}
`,
  "jvm/Main.kt": `val port = System.getenv("KT_PORT") ?: "8080"\n`,
  "jvm/application.yml": `server:\n  port: \${SPRING_PORT:8081}\n`,
  "net/appsettings.json": `{\n  "Jwt": {\n    "Issuer": "shop"\n  }\n}\n`,
  "net/Auth.cs": `class Auth {\n  string A() => configuration["Jwt:Issuer"];\n  string B() => Environment.GetEnvironmentVariable("CS_READ") ?? "b";\n}\n`,
  "rs/main.rs": `fn main() {\n  let a = env::var("RS_READ").unwrap_or("r".into());\n}\n`,
  "compose.yml": `services:\n  web:\n    image: shop:\${COMPOSE_TAG:-latest}\n    environment:\n      JS_OR: composed\n      Jwt__Issuer: other\n`,
  Dockerfile: "FROM node\nENV A=1 \\\n    GO_READ=docker\n",
  ".env.example": "# The port.\nKT_PORT=9000 # not 80\n",
};

const EXPECTED: Record<string, string[]> = {
  JS_OR: ['Default: #web/env.ts:1 "a"', "Set: #compose.yml:5 composed"],
  JS_INDEX: ["Default: #web/env.ts:2 2"],
  JS_PLAIN: ["Default: none", "#web/env.ts:3"],
  JS_DESTRUCTURED: ['Default: #web/env.ts:3 "c"'],
  JS_RENAMED: ["#web/env.ts:3"],
  JS_CONDITION: ["Default: none"],
  VITE_URL: ["Read: #web/env.ts:4"],
  JS_ZOD: ["Default: #web/env.ts:6 30"],
  JS_WRITTEN: ['Set: #web/env.ts:8 "1"', "Read: unknown"],
  VUE_TITLE: ["Default: #web/Page.vue:2 'Shop'"],
  "mail.smtp.port": ["Default: #web/config/mail.config.ts:2 25", "Read: `port` #web/mailer.ts:1"],
  PY_GET: ['Default: #py/conf.py:5 "a"'],
  PY_CONSTANT: ["Default: #py/conf.py:8 5"],
  PY_NAMED: ["Default: #py/conf.py:9 [1, 2]"],
  SHOP_WORKERS: ["Default: #py/conf.py:12 4"],
  PY_ALIAS: ['Default: #py/conf.py:13 "u"'],
  PAGE_SIZE: ["Default: #py/site/settings.py:1 20", "Read: `page` #py/views.py:3"],
  RB_BLOCK: ["Default: #rb/boot.rb:1 5"],
  RB_OR: ['Default: #rb/boot.rb:2 "x"'],
  RB_ERB: ['Default: #rb/cable.yml:1 "redis"'],
  "credentials.aws.region": ["#rb/boot.rb:3"],
  PHP_LIMIT: ["Default: #config/shop.php:4 9", "`limit` #app/Cart.php:3 through shop.cart.limit"],
  "shop.cart.limit": ["Default: #config/shop.php:4 env('PHP_LIMIT', 9)"],
  GO_TAG: ["Default: #go/main.go:3 80"],
  GO_READ: ["Read: `main` #go/main.go:7", "Set: #Dockerfile:3 docker"],
  "log.level": ['Default: #go/main.go:6 "info"', "Read: `main` #go/main.go:7"],
  "app.mail.maxRetries": ["Default: #jvm/Mail.java:4 3"],
  "app.timeout": ["Default: #jvm/Mail.java:5 10"],
  JAVA_READ: ["Read: `Mail.home` #jvm/Mail.java:6"],
  KT_PORT: ['Default: #jvm/Main.kt:1 "8080"', "Set: #.env.example:2 9000\n"],
  SPRING_PORT: ["Default: #jvm/application.yml:2 8081"],
  "server.port": ["Declared: #jvm/application.yml:2"],
  "Jwt:Issuer": ['Default: #net/appsettings.json:3 "shop"', "Set: #compose.yml:6 other", "`Auth.A` #net/Auth.cs:2"],
  CS_READ: ['Default: #net/Auth.cs:3 "b"'],
  RS_READ: ['Default: #rs/main.rs:2 "r".into()'],
  COMPOSE_TAG: ["Default: #compose.yml:3 latest"],
};

const APPLICATION = {
  "src/db.ts": `export function connect() {\n  return open(process.env.DATABASE_URL ?? "sqlite://dev");\n}\n`,
  "src/main.ts": `import { connect } from "./db.ts";\nexport function start() {\n  connect();\n}\n`,
  "src/backup.ts": `export function backUp() {\n  return dump(requireVariable("DATABASE_URL"));\n}\n`,
  "src/cors.ts": `export const isOn = process.env.CORS_ENABLED ?? true;\n`,
  "run.sh": `#!/bin/sh\necho "\${DATABASE_URL:?}"\n`,
  "test/db.test.ts": `import { start } from "../src/main.ts";\nstart();\n`,
};

test("each language's way to declare and read a setting gives its default and its readers", async () => {
  const { json, serve } = project(FORMS);
  await json("scan");
  const server = await serve();
  for (const [symbol, parts] of Object.entries(EXPECTED)) {
    const answer = await server.call("get_symbol", { symbol }).catch(String);
    for (const part of parts) expect.soft(answer, symbol).toContain(part);
  }
  for (const symbol of ["setting JS_COMMENT", "setting SHOP_LOCAL", "setting SHOP_MODEL_CONFIG"])
    await server.refusal("get_symbol", { symbol });
});

test("a setting is asked about, traced and noted like any symbol, and follows edits", async () => {
  const { root, serve } = project(APPLICATION);
  const server = await serve();
  await server.call("scan_workspace");
  const answer = await server.ask("where is DATABASE_URL read?");
  expect(cited(answer).slice(0, 2)).toEqual(["DATABASE_URL src/db.ts:2", "backUp src/backup.ts:1"]);
  expect(answer).toContain('default "sqlite://dev"');
  expect(cited(await server.ask("is cors enabled by default"))[0]).toBe("CORS_ENABLED src/cors.ts:1");
  expect(cited(await server.ask("cors", { kind: "setting" }))).toEqual(["CORS_ENABLED src/cors.ts:1"]);
  expect(cited(await server.ask("connect"))[0]).toBe("connect src/db.ts:1");
  expect(await server.call("get_symbol", { symbol: "#src/db.ts:2" })).toContain("`connect` #src/db.ts:1");
  expect(await server.call("get_symbol", { symbol: "`DATABASE_URL` #src/db.ts:2" })).toContain("Default:");

  const callers = await server.call("trace_symbol", { symbol: "DATABASE_URL" });
  expect(callers).toContain("  `connect` #src/db.ts:1 uses at #src/db.ts:2\n    `start` #src/main.ts:2 calls");
  expect(callers).toContain("#src/backup.ts:2 (likely)");
  expect(callers).toContain("uses at #run.sh:2");
  expect(await server.call("trace_symbol", { symbol: "DATABASE_URL", direction: "impact" })).toContain(
    "test/db.test.ts",
  );
  expect(await server.call("trace_symbol", { symbol: "start", to: "DATABASE_URL" })).toContain("→ `connect`");

  await server.call("save_to_memory", { content: "`DATABASE_URL` must name the primary." });
  expect(await server.call("get_symbol", { symbol: "DATABASE_URL" })).toContain("must name the primary");
  rmSync(join(root, "src/db.ts"));
  writeFiles(root, { "src/store.ts": `export const url = () => process.env.DATABASE_URL ?? "pg://";\n` });
  await server.call("scan_workspace");
  const moved = await server.call("get_symbol", { symbol: "DATABASE_URL" });
  expect(moved).toContain('Default: #src/store.ts:1 "pg://"');
  expect(moved).toContain("must name the primary");
});

test("a secret's value is never shown, and a real .env is not read", async () => {
  const server = await project({
    ".env": "REAL_ONLY=1\nDB_PASSWORD=hunter2real\n",
    "application.properties": `spring.datasource.password=\${DB_PASSWORD:hunter2a}\n`,
    "compose.yml": `services:\n  db:\n    environment:\n      - DB_PASSWORD=\${DB_PASSWORD:-hunter2b}\n`,
    "a.js": `const a = Joi.object({ DB_PASSWORD: Joi.string().default("hunter2c") }).validate(process.env);\n`,
    "b.rb": `ENV.fetch("DB_PASSWORD") { "hunter2d" }\n`,
    "c.py": `os.environ.get("DB_PASSWORD", default="hunter2e")\nos.getenv("DB_PASSWORD") or "hunter2f"\n`,
    "d.cs": `var a = Environment.GetEnvironmentVariable("DB_PASSWORD") ?? "hunter2g";\n`,
    "e.go": `package e\ntype C struct {\n\tP string \`env:"DB_PASSWORD" envDefault:"hunter2h"\`\n}\n`,
    "f.rs": `fn f() { env::var("DB_PASSWORD").unwrap_or("hunter2i".into()); }\n`,
  }).serve();
  await server.call("scan_workspace");
  const answers = [
    await server.call("get_symbol", { symbol: "DB_PASSWORD" }),
    await server.call("trace_symbol", { symbol: "DB_PASSWORD" }),
    await server.ask("what is the default of DB_PASSWORD", { limit: 20, max_tokens: 4000 }),
  ];
  expect(answers[0]).toContain("[masked]");
  expect(answers.join("\n").match(/hunter2\w*/g)).toBeNull();
  await server.refusal("get_symbol", { symbol: "REAL_ONLY" });
});
