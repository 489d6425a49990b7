import { expect, test } from "vitest";
import { SCRIPTED_MANIFESTS } from "../../src/manifests/scripted.ts";
import { STRUCTURED_MANIFESTS } from "../../src/manifests/structured.ts";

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
  ["CMakeLists.txt", "project(a C)", { name: "a" }],
  ["Makefile", "build := x\ntest: all\n\techo\nclean:\n", { commands: ["make test"] }],
])("%s", (name, text, declared) => {
  const kind = [...STRUCTURED_MANIFESTS, ...SCRIPTED_MANIFESTS].find(({ fileName }) => fileName.test(name))!;
  expect(kind.read(text, { has: () => false })).toMatchObject(declared);
});
