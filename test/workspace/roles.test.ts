import { rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { loadLinkedFiles, syncGraph } from "../../src/graph/linking.ts";
import { describeOmissions, describeRoles, reportIndex } from "../../src/operations/reports/index-contents.ts";
import type { WorkspaceIndex } from "../../src/scan/workspace-index.ts";
import { parseQuestion } from "../../src/search/question.ts";
import { isSuperseded } from "../../src/search/superseded.ts";
import type { FileRole } from "../../src/workspace/file-role.ts";
import { hasGeneratedMarker } from "../../src/workspace/roles/generated.ts";
import { indexes } from "../promises/support.ts";
import { type Files, temporaryFolder, writeFiles } from "../support/files.ts";
import { git } from "./support.ts";

type Expected = Record<string, FileRole | [FileRole, string]>;

const scan = (index: WorkspaceIndex) => index.scanner.scanAll(false, Number.POSITIVE_INFINITY, {});
const rolesIn = (index: WorkspaceIndex) =>
  index.read(({ snapshot }) => Object.fromEntries([...snapshot.files.values()].map(({ path, role }) => [path, role])));

async function scanned(root: string) {
  const index = indexes().open(root, temporaryFolder());
  await scan(index);
  return index;
}

async function expectRoles(expected: Expected) {
  const entries = Object.entries(expected).map(([path, each]) => [path, ...[each].flat()] as const);
  const index = await scanned(
    temporaryFolder(Object.fromEntries(entries.map(([path, , text = "\n"]) => [path, text]))),
  );
  expect(rolesIn(index)).toEqual(Object.fromEntries(entries.map(([path, role]) => [path, role])));
  await index.close();
}

const PYTEST = "import pytest\n\ndef test_it(): pass\n";
const JEST = 'it("works", () => {});\n';

it("does not take a name alone for a role", () =>
  expectRoles({
    "src/ab-tests/assign.py": "source",
    "src/spec/validator.py": "source",
    "src/spec/validator_test.py": ["test", PYTEST],
    "src/samples/intake.py": "source",
    "src/billing/BloodTest.java": ["source", "class BloodTest {}"],
    "src/billing/HotelSuite.java": ["source", "class HotelSuite {}"],
    "src/billing/HotelTest.java": ["test", "import org.junit.Test;\nclass HotelTest {}"],
    "src/billing/test_results.py": ["source", "class TestResult: pass\n"],
    "src/billing/image_gen.py": "source",
    "db/V3__add_lab_test.sql": ["source", "CREATE TABLE lab_test (id int);"],
    "doc-service/render.py": "source",
    "doc-service/README.md": "docs",
    "website/server/checkout.py": "source",
    "spec/openapi.yaml": "data",
    "src/vendor/vendor.service.ts": "source",
  }));

it("takes source roots for product code", () =>
  expectRoles({
    "java/src/main/java/com/acme/demo/Cart.java": "source",
    "java/src/main/java/com/acme/tests/Exam.java": "source",
    "java/src/test/java/com/acme/demo/Helper.java": "test",
    "ant/org/acme/example/Cart.java": ["source", "package org.acme.example;\nclass Cart {}"],
    "rails/Gemfile": "source",
    "rails/app/models/lab_test.rb": ["source", "class LabTest < ApplicationRecord\nend\n"],
    "rails/app/views/tests/index.html.erb": "source",
    "rails/app/controllers/vendor/orders_controller.rb": "source",
    "rails/app/assets/javascripts/vendor/chart.js": "vendored",
    "rails/spec/factories/users.rb": "test",
    "next/package.json": ["data", "{}"],
    "next/app/api/test/route.ts": "source",
    "next/app/generated/page.tsx": "source",
    "next/src/pages/demo/index.tsx": "source",
    "next/src/generated/graphql.ts": "generated",
    "django/manage.py": "source",
    "django/samples/__init__.py": "source",
    "django/samples/tests/__init__.py": "test",
    "django/samples/tests/factories.py": "test",
    "net/Shop/Shop.csproj": "data",
    "net/Shop/Samples/Intake.cs": "source",
    "net/Shop/benchmarks/Speed/Speed.csproj": "example",
    "net/Shop.Tests/Helper.cs": "test",
  }));

it("takes what product code imports, or a manifest ships, for product code", () =>
  expectRoles({
    "package.json": ["data", '{"bin": "./playground/cli.js"}'],
    "playground/cli.js": "source",
    "src/main.ts": ["source", 'import "@/demo/tour"; import "./api.spec"; import "@acme/bench"; import "./mocks/on";'],
    "src/demo/tour.ts": ["source", 'import "../test/exam.js";'],
    "src/demo/steps.ts": "source",
    "src/test/exam.ts": "source",
    "src/api.spec.ts": "source",
    "src/mocks/on.ts": ["test", 'import { setupWorker } from "msw/browser";'],
    "src/cart.test.ts": ["test", `import "./fixtures/carts"; import "../e2e/login";\n${JEST}`],
    "src/fixtures/carts.ts": "test",
    "packages/bench/package.json": ["data", '{"name": "@acme/bench"}'],
    "packages/bench/index.ts": ["source", 'import "../quiz/tests/exam.js";'],
    "packages/quiz/tests/exam.ts": "source",
    "vite.config.ts": ["source", 'import "./e2e/login";'],
    "e2e/login.ts": "test",
    "go/go.mod": ["docs", "module example.com/shop\n"],
    "go/main.go": ["source", 'package main\nimport (\n"example.com/shop/spec"\n"other.org/x/samples"\n)\n'],
    "go/spec/spec.go": ["source", "package spec\n"],
    "go/spec/parse_test.go": ["test", "package spec\n"],
    "go/samples/main.go": ["example", "package main\n"],
    "py/pyproject.toml": ["data", '[project.scripts]\nrun = "benchmark.cli:main"\n'],
    "py/benchmark/cli.py": ["source", "from flask.test import signals\nfrom demos import tour\n"],
    "py/demos/tour.py": "source",
    "py/test/helper.py": "test",
  }));

it("keeps the roles of tests, helpers, fixtures, examples, docs and vendored code", () =>
  expectRoles({
    "shop/cart.py": ["source", "from tests.helpers import fake\n"],
    "shop/pay.py": ["source", "from shop.documents import receipt\n"],
    "qa/tests/shop/documents/receipt.py": "test",
    "shop/fixtures/carts.json": ["test", "{}"],
    "shop/specs/check_cart.py": ["test", PYTEST],
    "shop/_vendor/six.py": "vendored",
    "tests/test_cart.py": ["test", PYTEST],
    "tests/helpers.py": "test",
    "pytest.ini": ["data", "[pytest]\ntestpaths =\n  qa/cart-tests\n"],
    "qa/cart-tests/steps.py": "test",
    "scripts/test-environments/up.sh": "test",
    "lib/ring_test.c": "test",
    "web/__mocks__/api.ts": "test",
    "web/button/demo/basic.tsx": "example",
    "examples/basic.py": "example",
    "samples/basic.py": "example",
    "docs/build.py": "docs",
    "website/docusaurus.config.js": "docs",
    "website/src/pages/index.js": "docs",
    "third_party/zlib/inflate.c": "vendored",
    "CHANGELOG.md": "changelog",
  }));

it("takes a project called demo for the product when it has nothing to show", () =>
  expectRoles({
    "demo/pom.xml": "data",
    "demo/src/main/java/Cart.java": "source",
    "demo/src/test/java/CartTest.java": "test",
    "frontend/main.ts": "source",
  }));

it.each([
  [true, "// Code generated by sqlc. DO NOT EDIT."],
  [true, "/**\n * @generated\n */"],
  [true, "// <auto-generated />"],
  [true, "# This file is auto-generated from the current state of the database."],
  [true, "# Generated by Django 5.1 on 2025-01-01"],
  [true, "//! DO NOT EDIT\n//! GENERATED BY tools/config.zig"],
  [true, "// GENERATED CODE - DO NOT MODIFY BY HAND"],
  [false, "# Keep this list sorted. Do not edit the order by hand."],
  [false, "# Serves the invoices that are\n# generated by the billing job."],
  [false, "Generated by 'django-admin startproject' using Django 5.1."],
  [false, "# This file was generated by the `rails generate rspec:install` command."],
  [false, "/** Auto-generated Migration: Please modify to your needs! */"],
  [false, "@GeneratedValue\nLong id;"],
])("finds a generator's marker (%s) in %j", (expected, text) => {
  expect(hasGeneratedMarker("a.txt", text)).toBe(expected);
});

it("follows .gitattributes, in which our own attribute overrules all", async () => {
  const lines = [
    "*.js linguist-vendored",
    "client/** linguist-generated=true",
    "client/auth.js -linguist-generated",
    "static/chart/* linguist-vendored",
    "guide/** linguist-documentation",
    "vendor/ours/** linguist-vendored=false",
    "tests/** linguist-vendored",
    "examples/ code-memory-role=source",
    "examples/old.js !code-memory-role",
    '"quality checks/*" text code-memory-role=test',
  ];
  await expectRoles({
    ".gitattributes": ["docs", lines.join("\r\n")],
    "main.js": "source",
    "client/api.js": "generated",
    "client/auth.js": "source",
    "static/chart/chart.js": "vendored",
    "guide/snippet.js": "docs",
    "vendor/ours/fork.js": "source",
    "tests/helper.js": "test",
    "examples/shop/main.js": "source",
    "examples/old.js": "example",
    "examples/inner/.gitattributes": ["source", "*.js code-memory-role=vendored"],
    "examples/inner/main.js": "vendored",
    "quality checks/run.js": "test",
  });
});

it("reads attributes above the workspace and in an ignored file, and says which overrides have no effect", async () => {
  const top = temporaryFolder({
    ".gitattributes": "shop/qa/** code-memory-role=test\nother/** code-memory-role=test\n",
    "shop/.memignore": ".*",
    "shop/.gitattributes": "a.py code-memory-role=tests\n!a.py code-memory-role=test\nb/** code-memory-role=docs\n",
    "shop/a.py": "\n",
    "shop/qa/run.py": "\n",
  });
  git(top, "init");
  const index = await scanned(join(top, "shop"));
  expect(rolesIn(index)).toEqual({ "a.py": "source", "qa/run.py": "test" });
  const report = reportIndex(index);
  expect(describeRoles(report)).toMatch(/^source 1, test 1\. .*code-memory-role=ROLE.*\.gitattributes/);
  expect(describeOmissions(report, top, false).slice(0, 3)).toEqual([
    expect.stringMatching(/Line 1 of \.gitattributes \(a\.py code-memory-role=tests\).*one of source, test,/),
    expect.stringMatching(/Line 2 .*allows no `!`/),
    expect.stringMatching(/Line 3 .*matches no indexed file/),
  ]);
  writeFiles(top, { "shop/.gitattributes": "a.py code-memory-role=example\n" });
  await scan(index);
  expect([rolesIn(index)["a.py"], reportIndex(index).problems]).toEqual(["example", []]);
  await index.close();
});

it("has the roles and the edges of a fresh scan after any changes", async () => {
  const versions: Record<string, string[]> = {
    "shop/main.py": ["x = 1\n", "import shop.tests.exam\n", "from shop.demo import tour\n"],
    "shop/report.py": ["def report(paper):\n    return paper.grade_answers()\n"],
    "shop/tests/exam.py": ["class Exam:\n    def grade_answers(self): pass\n"],
    "shop/tests/test_exam_time.py": [PYTEST],
    "shop/demo/tour.py": ["x = 1\n", "from ..tests import exam\n"],
    "shop/pyproject.toml": ["\n", '[project]\nname = "demo"\n'],
    ".gitattributes": ["exam.py code-memory-role=source", "report.py code-memory-role=test"],
  };
  const edit = fc.constantFrom(
    ...Object.entries(versions).flatMap(([path, texts]) => [...texts, undefined].map((text) => ({ path, text }))),
  );
  const { open } = indexes();
  const stateOf = async (index: WorkspaceIndex) => {
    await scan(index);
    await syncGraph(index);
    return { roles: rolesIn(index), edges: index.read(loadLinkedFiles).map(({ path, targets }) => [path, targets]) };
  };
  const seen = new Set<string>();
  const property = fc.asyncProperty(fc.array(edit, { minLength: 6, maxLength: 8 }), async (edits) => {
    const first = Object.entries(versions).slice(0, 3);
    const root = temporaryFolder(Object.fromEntries(first.map(([path, [text]]) => [path, text!])));
    const index = open(root, temporaryFolder());
    await stateOf(index);
    for (const { path, text } of edits) {
      if (text === undefined) rmSync(join(root, path), { force: true });
      else writeFiles(root, { [path]: text });
      const fresh = open(root, temporaryFolder());
      const state = await stateOf(index);
      expect(state).toEqual(await stateOf(fresh));
      seen.add(`${state.roles["shop/tests/exam.py"]} ${state.edges.find(([from]) => from === "shop/report.py")?.[1]}`);
      await fresh.close();
    }
    await index.close();
  });
  await fc.assert(property, { numRuns: 6, seed: 14, endOnFailure: true });
  expect([...seen]).toEqual(
    expect.arrayContaining(["test shop/report.py", "source shop/tests/exam.py,shop/report.py"]),
  );
});

it("takes code for superseded only if it is deprecated or has a newer counterpart", async () => {
  const types = "class Text: pass\nclass Number: pass\nclass Union: pass\n";
  const current: Files = {
    "providers/openai.py": "def stream(): pass\n",
    "providers/openai_compatible.py": "def stream(): pass\n",
    "api/v1/invoices.py": "def index(): pass\n",
    "api/v1/orders.py": "def get_orders(): pass\n",
    "api/orders.py": "def load_orders(): pass\n",
    "api/v2/users.py": "def index(): pass\n",
    "api/v2/core/schemas.py": types,
    "api/fields.py": "def field(): pass\n",
    "shop/cart.py": "def add(): pass\n",
    "shop/legacy_import.py": "def load(): pass\n",
    "shop/_compat.py": "def is_windows(): pass\n",
    "shop/deprecation_policy.py": "def warn(): pass\n",
  };
  const old: Files = {
    "api/v1/users.py": "def index(): pass\n",
    "api/v1/types.py": types,
    "api/v1/fields.py": "def field(): pass\n",
    "shop/cart_legacy.py": "def add(): pass\n",
    "shop/legacy/cart.py": "def add(): pass\n",
    "shop/deprecated/tools.py": "def parse(): pass\n",
    "web/compat.ts": "/** @deprecated Use `parse`. */\nexport function read() {}\n",
  };
  const index = await scanned(temporaryFolder({ ...current, ...old }));
  const superseded = (question: string) =>
    index.read((view) =>
      [...view.snapshot.files.values()].flatMap((file) =>
        isSuperseded(view, file, parseQuestion(question)) ? file.path : [],
      ),
    );
  expect(superseded("anything").sort()).toEqual(Object.keys(old).sort());
  expect(superseded("v1 and legacy").sort()).toEqual(["shop/deprecated/tools.py", "web/compat.ts"]);
  await index.close();
});
