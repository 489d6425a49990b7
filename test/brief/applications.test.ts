import { expect, test } from "vitest";
import { groupRoutes } from "../../src/brief/application/route-groups.ts";
import { countTokens } from "../../src/tokens/count.ts";
import type { Files } from "../support/files.ts";
import { project } from "../support/server.ts";
import { extracted, scanned } from "./support.ts";

const json = JSON.stringify;
const times = (count: number, path: (at: number) => string, text: string): Files =>
  Object.fromEntries(Array.from({ length: count }, (_, at) => [path(at), text]));
const wholeBrief = async (files: Files): Promise<string> => Object.values(await extracted(files)).join("\n");

const SERVER = `const express = require("express");
const app = express();
app.get("/orders", (request, response) => response.json([]));
app.post("/orders", (request, response) => response.json({}));
`;

const ORDERS: Files = {
  "package.json": json({
    name: "orders",
    scripts: { dev: "node --watch src/app.js", build: "x", test: 'echo "Error: no test specified" && exit 1' },
    dependencies: { express: "5", pg: "8" },
  }),
  "yarn.lock": "",
  "db/schema.sql": "CREATE TABLE orders (id int, total int);\nCREATE TABLE users (id int);\n",
  "src/app.js": `import express from "express";
import { router } from "./routes.js";
const app = express();
app.use("/api/v1", router);
`,
  "src/routes.js": `import { Router } from "express";
import { listOrders, placeOrder } from "./orders.js";
export const router = Router();
router.post("/orders", placeOrder);
router.get("/orders", listOrders);
${["a", "b", "c", "d", "e"].map((name) => `router.delete("/orders/:id/${name}", listOrders);`).join("\n")}
router.get("/health", (request, response) => response.end());
`,
  "src/orders.js": `import { findOrders, findUser, insertOrder } from "./store.js";
export function placeOrder(request) {
  findUser(request.user);
  return insertOrder(request.body);
}
export function listOrders(request) {
  findUser(request.user);
  return findOrders();
}
`,
  "src/store.js": `export function findUser(id) {
  return pool.query("SELECT * FROM users WHERE id = $1", [id]);
}
export function insertOrder({ total }) {
  return pool.query("INSERT INTO orders (total) VALUES ($1)", [total]);
}
export function findOrders() {
  return pool.query("SELECT * FROM orders");
}
`,
  "web/package.json": json({ scripts: { dev: "vite", test: "vitest" }, devDependencies: { vue: "3" } }),
  "web/src/App.vue": "<script setup>\nconst orders = [];\n</script>\n",
};

test("an application's brief and map name its stack, routes, schema and commands, and follow a request", async () => {
  const { call } = await project(ORDERS).serve();
  await call("scan_workspace");
  const [brief, map] = [await call("get_brief"), await call("get_map")];
  for (const line of [
    "Framework: Express",
    "Database: PostgreSQL",
    "Front end: Vue in `web/src/`",
    "Routes: 8, in `src/routes.js`",
    "Route groups: `/api/v1/orders` (7), `/api/v1/health` (1)",
    "Schema: `db/schema.sql`",
    "Run: `yarn run dev`, `yarn run dev` in `web/`",
    "Test: `yarn run test` in `web/`",
  ]) {
    expect(brief).toContain(`- ${line}\n`);
    expect(map).toContain(`${line}\n`);
  }
  expect(brief).toContain("- Tables: `orders`, `users`");
  expect(brief).toContain(
    "- Request: `POST /api/v1/orders` (`src/routes.js`) → `placeOrder` (`src/orders.js`) → `insertOrder` (`src/store.js`) → the table `orders`",
  );
  expect(brief).toMatch(/`GET \/api\/v1\/orders` .* `listOrders` .* `findOrders` /);
  expect(await call("query_memory", { user_query: "what are the main parts" })).toContain("Framework: Express");
  expect(await call("get_map", { focus: "src/store.js" })).not.toContain("Framework");
  const small = await call("get_map", { max_tokens: 100 });
  expect(small).toMatch(/^Framework: Express\n[\s\S]*\nLeft out: /);
  expect(countTokens(small)).toBeLessThanOrEqual(100);
});

test("a brief is not stored while its routes lack their prefixes", async () => {
  const { brief, link } = await scanned(ORDERS);
  expect(brief()).toMatchObject({ version: 0, content: expect.stringMatching(/^This brief is partial/) });
  await link();
  expect(brief()).toMatchObject({ version: 1, content: expect.stringContaining("/api/v1/orders") });
});

test.each<[string, Files, string[]]>([
  [
    "Java in a package called demo",
    {
      "src/main/java/com/acme/demo/CartController.java": `package com.acme.demo;
@RestController
@RequestMapping("/carts/{id}")
public class CartController {
  @PostMapping("/lines")
  public String append(int id) { return "ok"; }
  @GetMapping("/lines")
  public String show(int id) { return "x"; }
}`,
      "src/main/resources/schema.sql": "create table cart(id int);",
    },
    ["Languages: java", "Framework: Spring", "`POST /carts/{id}/lines`", "`GET /carts/{id}/lines`", "Tables: `cart`"],
  ],
  [
    "Spring Boot built by Gradle",
    {
      gradlew: "#!/bin/sh\n",
      "build.gradle.kts":
        'implementation(libs.spring.boot.starter.data.jpa)\nruntimeOnly("org.mariadb.jdbc:mariadb-java-client")',
      "src/main/kotlin/ShopApplication.kt": `@SpringBootApplication\nclass ShopApplication\n${"\n".repeat(20)}`,
    },
    [
      "Framework: Spring Boot",
      "MariaDB, through Spring Data JPA",
      "Run: `./gradlew bootRun`",
      "Test: `./gradlew test`",
    ],
  ],
  [
    "Django in a subfolder",
    {
      "backend/pyproject.toml": '[project]\nname = "shop"\ndependencies = ["Django>=5"]',
      "backend/uv.lock": "",
      "backend/manage.py": "import django\n",
      "backend/shop/settings.py": '# ENGINE = "django.db.backends.sqlite3"\nENGINE = "django.db.backends.mysql"\n',
      ...times(3, (at) => `backend/shop/templates/page${at}.html`, "<p>Hello</p>"),
    },
    [
      "Database: MySQL, through Django's ORM",
      "Front end: HTML templates in `backend/shop/templates/`",
      "Run: `uv run python manage.py runserver` in `backend/`",
    ],
  ],
  [
    "Rails, with its driver in a group",
    {
      Gemfile: 'gem "rails"\ngroup :production do\n  gem "pg"\nend\n',
      "bin/rails": "#!/usr/bin/env ruby\n",
      "config/application.rb": "class Application < Rails::Application\nend\n",
      "spec/rails_helper.rb": "",
      "db/migrate/20240101_add.rb": "",
      ...times(2, (at) => `db/old_migrations/2019010${at}_add.rb`, "1"),
      "db/migrate/20240102_add.rb": "1",
    },
    ["PostgreSQL, through Active Record", "migrations in `db/migrate/`", "Run: `bin/rails server`"],
  ],
  [
    "NestJS with GraphQL",
    {
      "package.json": json({
        scripts: { start: "x", "start:dev": "x", "migrate:dev": "x" },
        dependencies: { "@nestjs/core": "11", "@nestjs/graphql": "13", express: "5" },
      }),
      "nest-cli.json": "{}",
      "src/users.resolver.ts": "export class UsersResolver {}\n",
    },
    [
      "Framework: NestJS, GraphQL\n",
      "GraphQL API, apart from the routes: `src/users.resolver.ts`",
      "Run: `npm run start:dev`\n",
    ],
  ],
  [
    "ASP.NET Core, tested from its solution",
    {
      "Shop.sln": "Microsoft Visual Studio Solution File\n",
      "Shop/Shop.csproj": '<Project Sdk="Microsoft.NET.Sdk.Web"></Project>',
      "Shop/Program.cs": "class Program {}\n",
      "tests/Shop.Tests/CartTests.cs": "using Xunit;\nclass CartTests { [Fact] void Adds() {} }\n",
    },
    ["Run: `dotnet run` in `Shop/`", "Test: `dotnet test`\n"],
  ],
  [
    "a front end alone",
    {
      "package.json": json({ private: true, scripts: { dev: "vite" }, dependencies: { react: "19" } }),
      "index.html": "<div id=root></div>",
      "src/App.tsx": "export const App = () => <p />;\n",
    },
    ["Front end: React in `src/`", "Run: `npm run dev`"],
  ],
])("%s", async (_, files, expected) => {
  const brief = await wholeBrief(files);
  for (const text of expected) expect(brief).toContain(text);
});

test.each<[string, Files]>([
  ["a framework", { "package.json": json({ name: "express" }), "lib/debug.js": SERVER }],
  [
    "a framework's plugin",
    { "package.json": json({ name: "admin", files: ["lib"], dependencies: { express: "5" } }), "lib/admin.js": SERVER },
  ],
  [
    "a library with example applications",
    {
      "package.json": json({ name: "money" }),
      "src/money.js": "export const add = (a, b) => a + b;\n",
      "examples/shop/package.json": json({ dependencies: { express: "5", next: "16" } }),
      "examples/shop/next.config.js": "export default {};\n",
      "examples/shop/server.js": SERVER,
    },
  ],
  [
    "a Go module with no program",
    {
      "go.mod": "module example.com/health\n",
      "health.go": 'package health\n\nimport "net/http"\n\nfunc Add() {\n\thttp.HandleFunc("/healthz", nil)\n}\n',
    },
  ],
  [
    "a tool with a site of documents",
    {
      "Cargo.toml": '[package]\nname = "tool"',
      "src/main.rs": "fn main() {}\n".repeat(9),
      "site/package.json": "{}",
      "site/astro.config.mjs": "export default {};\n",
    },
  ],
  ["a large tool with two routes", { "src/metrics.js": SERVER, "src/tool.js": "work();\n".repeat(4100) }],
])("%s is no application", async (_, files) => {
  expect(await wholeBrief(files)).not.toMatch(/Framework|Routes|Request|Run:/);
});

test("routes are grouped after a version, a parameter, or a prefix that most of them have", () => {
  const prefixes = (paths: string[]): string[] =>
    groupRoutes(paths.map((path) => ({ path, method: "GET", key: 0, file: "" }))).map(({ prefix }) => prefix);
  expect(prefixes(["/", "/{locale}/shop/cart", "/{locale}/shop", "/api/v2/users/{id}", "/feed(.rss)"])).toEqual([
    "/{locale}/shop",
    "/",
    "/api/v2/users",
    "/feed",
  ]);
  expect(prefixes(Array.from({ length: 30 }, (_, at) => `/rest/${at < 18 ? "songs" : "albums"}/${at}`))).toEqual([
    "/rest/songs",
    "/rest/albums",
  ]);
});
