import { expect, test } from "vitest";
import { packagePrecedence, readModuleConfig, readPackageInfo } from "../../src/manifests/ecosystems.ts";

const packageInfo = (name: string, text: string) => readPackageInfo(name, text, { has: () => false });

const dependency = (name: string, rest = "") => `<dependency><artifactId>${name}</artifactId>${rest}</dependency>`;

test.each([
  [
    "package.json",
    '{"name":"@a/b","bin":"cli.js","packageManager":"yarn@4","scripts":{"test":"x"},"dependencies":7}',
    { programs: [["b", "cli.js"]], commands: ["yarn run test"], dependencies: [] },
  ],
  [
    "composer.json",
    '{"require":{"php":">=8.1","ext-json":"*","psr/log":"^3"}}',
    { runtime: "PHP >=8.1", dependencies: ["psr/log"] },
  ],
  [
    "pyproject.toml",
    '[project]\nname = "a"\ndependencies = ["httpx[http2]>=1"]\n[project.scripts]\na = "a:main"\n[tool.pytest]\n',
    { name: "a", dependencies: ["httpx"], programs: [["a", "a:main"]], commands: ["pytest"] },
  ],
  ["requirements.txt", "# pinned\n-r base.txt\nflask==3\ngit+https://example.com/x\n", { dependencies: ["flask"] }],
  [
    "setup.py",
    `setup(name='a', install_requires=['b[c]>=1', "d"], extras_require={'e': ['f']})`,
    { name: "a", dependencies: ["b", "d"] },
  ],
  [
    "go.mod",
    "module example.com/a\n\ngo 1.22\n\nrequire (\n\tgithub.com/b/c/v2 v2.0.0\n\tgithub.com/d/e v1.0.0 // indirect\n)\n",
    { name: "example.com/a", runtime: "Go 1.22", dependencies: ["b/c"] },
  ],
  [
    "pom.xml",
    `<parent><artifactId>up</artifactId><version>2</version></parent><artifactId>a</artifactId>
     <dependencyManagement>${dependency("managed")}</dependencyManagement>
     <dependencies>${dependency("b")}${dependency("junit", "<scope>test</scope>")}</dependencies>`,
    { name: "a", version: "2", dependencies: ["b"], developmentDependencies: ["junit"] },
  ],
  [
    "build.gradle.kts",
    'implementation("org.b:core:1")\ntestImplementation(libs.junit)',
    { dependencies: ["core"], developmentDependencies: ["junit"], commands: ["gradle build", "gradle test"] },
  ],
  [
    "a.csproj",
    '<Version>$(Shared)</Version><TargetFramework>net8.0</TargetFramework><PackageReference Include="B" />',
    { version: undefined, runtime: ".NET net8.0", dependencies: ["B"] },
  ],
  ["a.gemspec", "s.name = 'a'\ns.add_dependency 'b'", { name: "a", dependencies: ["b"] }],
  ["Gemfile", "gem 'rails'\ngroup :test do\n  gem 'rspec'\nend", { dependencies: ["rails"] }],
  [
    "Package.swift",
    'Package(\n  name: "a", dependencies: [.package(url: "https://example.com/b/nio.git", from: "2")])',
    { name: "a", dependencies: ["nio"] },
  ],
  [
    "mix.exs",
    'app: :a, deps: [{:mime, "~> 2"}, {:credo, "~> 1", only: :dev}]',
    { name: "a", dependencies: ["mime"], developmentDependencies: ["credo"] },
  ],
  [
    "pubspec.yaml",
    "name: a\ndescription: >\n  Long.\ndependencies:\n  flutter:\n    sdk: flutter\n",
    { name: "a", description: undefined, commands: ["flutter test"] },
  ],
  ["a.cabal", "Name: a\nSynopsis: Parses things\n", { name: "a", description: "Parses things" }],
  ["build.zig", 'b.step("test", "Run")', { commands: ["zig build", "zig build test"] }],
  [
    "Taskfile.yml",
    "vars:\n  dev: x\ntasks:\n  # All\n  py:test:\n    desc: x\n  build:\n    cmds:\n",
    { commands: ["task build"], tasks: { runner: "task", names: ["py:test", "build"] } },
  ],
  ["CMakeLists.txt", "project(a C)", { name: "a" }],
  ["Makefile", "build := x\ntest: all\n\techo\nclean:\n", { commands: ["make test"] }],
])("%s", (name, text, declared) => {
  expect(packageInfo(name, text)).toMatchObject(declared);
  expect(packageInfo(name, text.replaceAll("\n", "\r\n"))).toMatchObject(declared);
});

test.each([
  ["comments", '# top\n[package] # shared code\n# name = "old"\nname = "shop-core" # the name\n'],
  ["CRLF", '[package]\r\nversion = "1.0.0"\r\nname = "shop-core"\r\n'],
  ["dotted keys", 'package.name = "shop-core"\npackage.version.workspace = true'],
  ["an inline table", "package = { version = '1.0.0', name = 'shop-core' }"],
  ["quoted keys and indentation", '  [ "package" ]\n\t"name"\t=\t"shop-core"'],
  ["other tables first", '[[bin]]\nname = "tool"\n[package.metadata]\nname = "x"\n[package]\nname = "shop-core"'],
  ["a string that looks like TOML", '[package]\ndescription = """\nname = "x"\n[y]\n"""\nname = "shop-core"'],
  ["a 64-bit number", '[package]\nname = "shop-core"\nmetadata.seed = 9223372036854775807'],
])("Cargo.toml with %s", (_, text) => {
  expect(packageInfo("Cargo.toml", text).name).toBe("shop-core");
  expect(readModuleConfig("Cargo.toml", text)?.name).toBe("shop_core");
});

test.each([
  ["comments", "// module old\nmodule example.com/a// here\ngo 1.22 // why\nrequire b.io/c v1.0.0 // needed"],
  ["quotes", 'module "example.com/a"\ngo 1.22\nrequire `b.io/c` "v1.0.0"'],
  ["blocks", "module (\n\texample.com/a\n)\ngo 1.22\nrequire ()\nrequire( // all\n\t// none\n\nb.io/c v1.0.0\n)"],
  [
    "other directives",
    `exclude (\n\td.io/e v1.0.0\n)\nreplace (\n\tmodule v1.0.0 => ./m\n)\n  module\texample.com/a\ngo 1.22
     require b.io/c v1.0.0\nrequire f.io/g v1.0.0 // indirect; for tests`,
  ],
])("go.mod with %s", (_, text) => {
  expect(packageInfo("go.mod", text)).toMatchObject({
    name: "example.com/a",
    runtime: "Go 1.22",
    dependencies: ["b.io/c"],
  });
  expect(readModuleConfig("go.mod", text)?.name).toBe("example.com/a");
});

test("JSON may have comments and trailing commas", () => {
  const npm = '{ /* a "b" */ "name": "a", // c\r\n "main": "x//y,}.js", "scripts": { "test": "t", }, }';
  expect(packageInfo("package.json", npm)).toMatchObject({ name: "a", commands: ["npm run test"] });
  expect(readModuleConfig("package.json", npm)).toEqual({ name: "a", paths: { ".": ["x//y,}.js"] } });
  const tsconfig =
    '{ "extends": ["./a", /* b */], "compilerOptions": { "baseUrl": "", "paths": { "@/*": ["src/*",] } } }';
  expect(readModuleConfig("tsconfig.app.json", tsconfig)).toEqual({
    extends: ["./a"],
    baseUrl: "",
    paths: { "@/*": ["src/*"] },
  });
});

test.each([
  ["package.json", '{ "name": "a", "main": '],
  ["package.json", '{ "name": "a" "main": "b.js" }'],
  ["package.json", ""],
  ["package.json", "[".repeat(100_000)],
  ["tsconfig.json", '{ "extends": "./a" } }'],
  ["Cargo.toml", '[package]\nname = "a"\nversion = '],
  ["Cargo.toml", '[package]\nname = "a"\nname = "b"'],
  ["go.mod", 'module "example.com/a\n'],
  ["go.mod", "module example.com/a\nrequire (\n\tb.io/c v1.0.0\n"],
])("a malformed %s declares nothing (%#)", (name, text) => {
  expect(packageInfo(name, text)).toEqual({});
  expect(readModuleConfig(name, text)).toEqual({});
});

test.each([
  ["package.json", '{ "name": "a", "version": "1.N.0", "dependencies": { "b": "N" }, "scripts": { "test": "N" } }'],
  [
    "Cargo.toml",
    '[package]\nname = "a"\nversion = "1.N.0"\n[dependencies]\nb = { package = "c", version = "N" }\ndN = "1"',
  ],
  ["go.mod", "module a\ngo 1.2N\nrequire b.io/cN v1.N.0"],
])("a new version in %s leaves what the index stores as it is", (name, text) => {
  expect(readModuleConfig(name, text.replaceAll("N", "1"))).toEqual(readModuleConfig(name, text.replaceAll("N", "2")));
});

test("only manifests that locate modules reach the index, and only those of packages reach the brief", () => {
  for (const name of ["pyproject.toml", "Makefile", "my-package.json"])
    expect(readModuleConfig(name, "")).toBeUndefined();
  for (const name of ["tsconfig.json", "go.work", "my-package.json"]) expect(packagePrecedence(name)).toBe(-1);
  const names = ["package.json", "pyproject.toml", "Cargo.toml", "go.mod", "setup.py", "Makefile"];
  expect(names.toReversed().sort((a, b) => packagePrecedence(a) - packagePrecedence(b))).toEqual(names);
});
