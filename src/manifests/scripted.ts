/** The manifests that are programs or have a syntax of their own. They are never run: patterns find what they declare. */

import {
  allCaptured,
  captured,
  type Declared,
  everydayTasks,
  labelled,
  type ManifestKind,
  type Siblings,
} from "./manifest.ts";
import { requirementNames } from "./structured.ts";

export const SCRIPTED_MANIFESTS: ManifestKind[] = [
  { fileName: /^go\.mod$/, read: readGoModule },
  { fileName: /^setup\.py$/, read: readSetupScript },
  { fileName: /^pom\.xml$/, read: readMaven },
  { fileName: /^build\.gradle(?:\.kts)?$/, read: readGradle },
  { fileName: /^build\.sbt$/, read: () => ({ commands: ["sbt compile", "sbt test"] }) },
  { fileName: /\.(?:cs|fs|vb)proj$/, read: readDotnet },
  { fileName: /\.gemspec$/, read: readGemspec },
  { fileName: /^Gemfile$/, read: readGemfile },
  { fileName: /^Package\.swift$/, read: readSwift },
  { fileName: /^mix\.exs$/, read: readMix },
  { fileName: /^pubspec\.yaml$/, read: readPubspec },
  { fileName: /\.cabal$/, read: readCabal },
  { fileName: /^build\.zig$/, read: readZigBuild },
  { fileName: /^CMakeLists\.txt$/, read: readCmake },
  { fileName: /^(?:GNUm|M|m)akefile$/, read: (text) => tasksOf("make", text) },
  { fileName: /^[Jj]ustfile$/, read: (text) => tasksOf("just", text) },
];

function readGoModule(text: string): Declared {
  return {
    name: captured(text, /^module +(\S+)/m),
    runtime: labelled("Go", captured(text, /^go +(\S+)/m)),
    // A line that goes on is a replacement, or is marked as indirect.
    dependencies: allCaptured(text, /^(?:require +|[ \t]+)(\S+) v\S+$/gm).map((path) =>
      path.replace(/^github\.com\/|\/v\d+$/g, ""),
    ),
    commands: ["go build ./...", "go test ./..."],
  };
}

function readSetupScript(text: string): Declared {
  const argument = (name: string): string | undefined => captured(text, new RegExp(`\\b${name}=["']([^"'\\n]+)["']`));
  const required = captured(text, /install_requires ?= ?\[([\s\S]{0,3000}?)(?<=["',\s[])\]/) ?? "";
  return {
    name: argument("name"),
    version: argument("version"),
    description: argument("description"),
    runtime: labelled("Python", argument("python_requires")),
    dependencies: requirementNames([...required.matchAll(/(["'])(.+?)\1/g)].map((match) => match[2]!)),
  };
}

function readMaven(text: string, project: Siblings): Declared {
  const own = text.replace(/<parent>[\s\S]{0,1000}?<\/parent>/, "").split(/<(?:dependenc|build|licenses|profiles)/)[0]!;
  // Managed dependencies only fix versions for the modules that declare them.
  const listed = text
    .replace(/<dependencyManagement>[\s\S]*<\/dependencyManagement>/, "")
    .split(/<(?:build|profiles)>/)[0]!
    .split("<dependency>")
    .slice(1);
  const namesOf = (forTests: boolean): string[] =>
    listed
      .filter((xml) => (element(xml, "scope") === "test") === forTests)
      .flatMap((xml) => element(xml, "artifactId") ?? []);
  return {
    name: element(own, "artifactId"),
    version: element(own, "version") ?? element(captured(text, /<parent>([\s\S]{0,1000}?)<\/parent>/) ?? "", "version"),
    description: element(own, "description"),
    runtime: labelled("Java", element(text, String.raw`(?:maven\.compiler\.(?:release|source)|java\.version)`)),
    dependencies: namesOf(false),
    developmentDependencies: namesOf(true),
    commands: ["package", "test"].map((goal) => `${project.has("mvnw") ? "./mvnw" : "mvn"} ${goal}`),
  };
}

function readGradle(text: string, project: Siblings): Declared {
  const namesOf = (configuration: string): string[] =>
    allCaptured(text, new RegExp(String.raw`\b${configuration}[ (]{1,2}(?:["'][\w.-]+:|libs\.)([\w.-]+)`, "g"));
  return {
    dependencies: namesOf("(?:api|implementation)"),
    developmentDependencies: namesOf("testImplementation"),
    commands: ["build", "test"].map((task) => `${project.has("gradlew") ? "./gradlew" : "gradle"} ${task}`),
  };
}

function readDotnet(text: string): Declared {
  return {
    name: element(text, "(?:PackageId|AssemblyName)"),
    version: element(text, "Version"),
    description: element(text, "Description"),
    runtime: labelled(".NET", element(text, "TargetFrameworks?")?.replaceAll(";", ", ")),
    dependencies: allCaptured(text, /<PackageReference Include="([^"\n]+)"/g),
    commands: ["dotnet build", "dotnet test"],
  };
}

function readGemspec(text: string): Declared {
  const field = (name: string): string | undefined =>
    new RegExp(String.raw`\.${name} *= *(["'])(.{1,300}?)\1`).exec(text)?.[2];
  return {
    name: field("name"),
    version: field("version"),
    description: field("summary"),
    runtime: labelled("Ruby", field("required_ruby_version")),
    dependencies: allCaptured(text, /\.add(?:_runtime)?_dependency[ (]{1,2}["']([\w.-]+)/g),
    developmentDependencies: allCaptured(text, /\.add_development_dependency[ (]{1,2}["']([\w.-]+)/g),
  };
}

/** Beside a gemspec, a Gemfile only adds tools. An application's has its tools in indented groups. */
function readGemfile(text: string): Declared {
  const outer = allCaptured(text, /^gem ["']([\w.-]+)/gm);
  const grouped = allCaptured(text, /^[ \t]+gem ["']([\w.-]+)/gm);
  return /^gemspec/m.test(text)
    ? { developmentDependencies: [...outer, ...grouped] }
    : { dependencies: outer, developmentDependencies: grouped };
}

function readSwift(text: string): Declared {
  return {
    name: captured(text, /Package\(\s{0,40}name: "([^"\n]+)"/),
    runtime: labelled("Swift", captured(text, /swift-tools-version: ?([\d.]+)/)),
    dependencies: allCaptured(text, /\.package\(\s{0,40}url: "[^"\n]{0,200}\/([\w.-]+?)(?:\.git)?"/g),
    commands: ["swift build", "swift test"],
  };
}

function readMix(text: string): Declared {
  const listed = [...text.matchAll(/\{:(\w+), (?:"[~>=\d]|git|path:)([^}\n]{0,200})/g)];
  const namesOf = (isTool: boolean): string[] =>
    listed.filter((match) => match[2]!.includes("only:") === isTool).map((match) => match[1]!);
  return {
    name: captured(text, /\bapp: :(\w+)/),
    version: captured(text, /(?:@version|\bversion:) "([^"\n]+)"/),
    description: captured(text, /(?:@description|\bdescription:) "([^"\n]+)"/),
    runtime: labelled("Elixir", captured(text, /\belixir: "([^"\n]+)"/)),
    dependencies: namesOf(false),
    developmentDependencies: namesOf(true),
    commands: ["mix compile", "mix test"],
  };
}

function readPubspec(text: string): Declared {
  const namesUnder = (key: string): string[] => {
    const block = text.split(/^(?=\w)/m).find((part) => part.startsWith(`${key}:`)) ?? "";
    return allCaptured(block, /^ {2}(\w+):/gm);
  };
  const dependencies = namesUnder("dependencies");
  return {
    name: topLevelField(text, "name"),
    version: topLevelField(text, "version"),
    description: topLevelField(text, "description"),
    runtime: labelled("Dart", captured(text, /^ {2}sdk: ["']?([^"'\n]+)/m)),
    dependencies,
    developmentDependencies: namesUnder("dev_dependencies"),
    commands: [dependencies.includes("flutter") ? "flutter test" : "dart test"],
  };
}

function readCabal(text: string): Declared {
  return {
    name: topLevelField(text, "name"),
    version: topLevelField(text, "version"),
    description: topLevelField(text, "synopsis"),
    commands: ["cabal build", "cabal test"],
  };
}

function readZigBuild(text: string): Declared {
  const steps = everydayTasks(allCaptured(text, /\.step\("([\w-]+)"/g));
  return { commands: ["zig build", ...steps.map((step) => `zig build ${step}`)] };
}

/** Only the file that declares a project is a manifest; the others describe its folders. */
function readCmake(text: string): Declared {
  const name = captured(text, /^project ?\(\s{0,40}([\w.-]+)/im);
  return name === undefined ? {} : { name, commands: ["cmake -B build", "cmake --build build"] };
}

function tasksOf(runner: string, text: string): Declared {
  return { commands: everydayTasks(allCaptured(text, /^([\w-]+) ?:(?!=)/gm)).map((task) => `${runner} ${task}`) };
}

/** The text of the first such XML element, unless it refers to a variable. */
function element(xml: string, name: string): string | undefined {
  return captured(xml, new RegExp(`<${name}>([^<$]{1,1000})</`));
}

/** The value of `name: value` at the start of a line, unless it only announces a block. */
function topLevelField(text: string, name: string): string | undefined {
  return captured(text, new RegExp(`^${name}: *["']?([^>|"' \\n].*)`, "im"))?.replace(/["']$/, "");
}
