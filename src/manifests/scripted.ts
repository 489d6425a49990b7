/** Searches the manifests that are programs or have a syntax of their own with patterns. They are never run. */

import {
  labelled,
  type PackageInfo,
  type ProjectPaths,
  PYTHON_LIBRARY,
  requirementNames,
  withTasks,
} from "./manifest.ts";

export function readSetupScript(text: string): PackageInfo {
  const argument = (name: string): string | undefined => capture(text, new RegExp(`\\b${name}=["']([^"'\\n]+)["']`));
  const required = capture(text, /install_requires ?= ?\[([\s\S]{0,3000}?)(?<=["',\s[])\]/) ?? "";
  return {
    name: argument("name"),
    version: argument("version"),
    description: argument("description"),
    runtime: labelled("Python", argument("python_requires")),
    isLibrary: PYTHON_LIBRARY.test(text),
    dependencies: requirementNames([...required.matchAll(/(["'])(.+?)\1/g)].map((match) => match[2]!)),
  };
}

export function readMaven(text: string, project: ProjectPaths): PackageInfo {
  const own = text.replace(/<parent>[\s\S]{0,1000}?<\/parent>/, "").split(/<(?:dependenc|build|licenses|profiles)/)[0]!;
  // Managed dependencies only fix versions for the modules that declare them.
  const listed = text
    .replace(/<dependencyManagement>[\s\S]*<\/dependencyManagement>/, "")
    .split(/<(?:build|profiles)>/)[0]!
    .split("<dependency>")
    .slice(1);
  const namesOf = (forTests: boolean): string[] =>
    listed
      .filter((xml) => (xmlText(xml, "scope") === "test") === forTests)
      .flatMap((xml) => xmlText(xml, "artifactId") ?? []);
  return {
    name: xmlText(own, "artifactId"),
    version: xmlText(own, "version") ?? xmlText(capture(text, /<parent>([\s\S]{0,1000}?)<\/parent>/) ?? "", "version"),
    description: xmlText(own, "description"),
    runtime: labelled("Java", xmlText(text, String.raw`(?:maven\.compiler\.(?:release|source)|java\.version)`)),
    dependencies: namesOf(false),
    developmentDependencies: namesOf(true),
    commands: ["package", "test"].map((goal) => `${project.has("mvnw") ? "./mvnw" : "mvn"} ${goal}`),
  };
}

export function readGradle(text: string, project: ProjectPaths): PackageInfo {
  const namesOf = (configuration: string): string[] =>
    captureAll(text, new RegExp(String.raw`\b${configuration}[ (]{1,2}(?:["'][\w.-]+:|libs\.)([\w.-]+)`, "g"));
  return {
    dependencies: namesOf("(?:api|implementation|runtimeOnly)"),
    developmentDependencies: namesOf("testImplementation"),
    commands: ["build", "test"].map((task) => `${project.has("gradlew") ? "./gradlew" : "gradle"} ${task}`),
  };
}

export function readDotnet(text: string): PackageInfo {
  return {
    name: xmlText(text, "(?:PackageId|AssemblyName)"),
    version: xmlText(text, "Version"),
    description: xmlText(text, "Description"),
    runtime: labelled(".NET", xmlText(text, "TargetFrameworks?")?.replaceAll(";", ", ")),
    // An analyser only checks the code as it is built.
    dependencies: captureAll(text, /<PackageReference Include="([^"\n]+)"/g).filter(
      (name) => !/Analyzers?$/.test(name),
    ),
    commands: ["dotnet build", "dotnet test"],
  };
}

export function readGemspec(text: string): PackageInfo {
  const field = (name: string): string | undefined =>
    new RegExp(String.raw`\.${name} *= *(["'])(.{1,300}?)\1`).exec(text)?.[2];
  return {
    name: field("name"),
    version: field("version"),
    description: field("summary"),
    isLibrary: true,
    runtime: labelled("Ruby", field("required_ruby_version")),
    dependencies: captureAll(text, /\.add(?:_runtime)?_dependency[ (]{1,2}["']([\w.-]+)/g),
    developmentDependencies: captureAll(text, /\.add_development_dependency[ (]{1,2}["']([\w.-]+)/g),
  };
}

/** Reads a Gemfile. Beside a gemspec it only adds tools; an application's has its tools in indented groups. */
export function readGemfile(text: string): PackageInfo {
  const outer = captureAll(text, /^gem ["']([\w.-]+)/gm);
  const grouped = captureAll(text, /^[ \t]+gem ["']([\w.-]+)/gm);
  return /^gemspec/m.test(text)
    ? { developmentDependencies: [...outer, ...grouped] }
    : { dependencies: outer, developmentDependencies: grouped };
}

export function readSwift(text: string): PackageInfo {
  return {
    name: capture(text, /Package\(\s{0,40}name: "([^"\n]+)"/),
    runtime: labelled("Swift", capture(text, /swift-tools-version: ?([\d.]+)/)),
    dependencies: captureAll(text, /\.package\(\s{0,40}url: "[^"\n]{0,200}\/([\w.-]+?)(?:\.git)?"/g),
    commands: ["swift build", "swift test"],
  };
}

export function readMix(text: string): PackageInfo {
  const listed = [...text.matchAll(/\{:(\w+), (?:"[~>=\d]|git|path:)([^}\n]{0,200})/g)];
  const namesOf = (isTool: boolean): string[] =>
    listed.filter((match) => match[2]!.includes("only:") === isTool).map((match) => match[1]!);
  return {
    name: capture(text, /\bapp: :(\w+)/),
    version: capture(text, /(?:@version|\bversion:) "([^"\n]+)"/),
    description: capture(text, /(?:@description|\bdescription:) "([^"\n]+)"/),
    runtime: labelled("Elixir", capture(text, /\belixir: "([^"\n]+)"/)),
    dependencies: namesOf(false),
    developmentDependencies: namesOf(true),
    commands: ["mix compile", "mix test"],
  };
}

export function readPubspec(text: string): PackageInfo {
  const namesUnder = (key: string): string[] => {
    const block = text.split(/^(?=\w)/m).find((part) => part.startsWith(`${key}:`)) ?? "";
    return captureAll(block, /^ {2}(\w+):/gm);
  };
  const dependencies = namesUnder("dependencies");
  return {
    name: topLevelField(text, "name"),
    version: topLevelField(text, "version"),
    description: topLevelField(text, "description"),
    runtime: labelled("Dart", capture(text, /^ {2}sdk: ["']?([^"'\n]+)/m)),
    dependencies,
    developmentDependencies: namesUnder("dev_dependencies"),
    commands: [dependencies.includes("flutter") ? "flutter test" : "dart test"],
  };
}

export function readCabal(text: string): PackageInfo {
  return {
    name: topLevelField(text, "name"),
    version: topLevelField(text, "version"),
    description: topLevelField(text, "synopsis"),
    commands: ["cabal build", "cabal test"],
  };
}

export function readZigBuild(text: string): PackageInfo {
  return { commands: ["zig build", ...withTasks("zig build", captureAll(text, /\.step\("([\w-]+)"/g)).commands!] };
}

/** Reads only a file that declares a project, since the others describe its folders. */
export function readCmake(text: string): PackageInfo {
  const name = capture(text, /^project ?\(\s{0,40}([\w.-]+)/im);
  return name === undefined ? {} : { name, commands: ["cmake -B build", "cmake --build build"] };
}

/** Returns the commands for the common targets of a Makefile or a justfile. */
export function readTasks(runner: string, text: string): PackageInfo {
  return withTasks(runner, captureAll(text, /^([\w-]+) ?:(?!=)/gm));
}

export function readTaskfile(text: string): PackageInfo {
  const block = text.split(/^(?=\w)/m).find((part) => part.startsWith("tasks:")) ?? "";
  const indent = /^ +(?=["'\w])/m.exec(block)?.[0] ?? "  ";
  return withTasks("task", captureAll(block, new RegExp(String.raw`^${indent}["']?(\w[\w:-]*)["']?:(?!\S)`, "gm")));
}

/** Returns the first group of the pattern's first match. */
function capture(text: string, pattern: RegExp): string | undefined {
  return pattern.exec(text)?.[1]?.trim() || undefined;
}

function captureAll(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map((match) => match[1]!);
}

/** Returns the text of the first such XML element that does not refer to a variable. */
function xmlText(xml: string, name: string): string | undefined {
  return capture(xml, new RegExp(`<${name}>([^<$]{1,1000})</`));
}

/** Returns the value of `name: value` at the start of a line, unless the line only opens a block. */
function topLevelField(text: string, name: string): string | undefined {
  return capture(text, new RegExp(`^${name}: *["']?([^>|"' \\n].*)`, "im"))?.replace(/["']$/, "");
}
