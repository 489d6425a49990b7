/** Prints a Node application's routes as JSON. Usage: `node.cjs express|nest|next|nuxt PATH`. */

const { readdirSync, readFileSync, existsSync } = require("node:fs");
const Module = require("node:module");
const { join, resolve } = require("node:path");

/** Loads from NODE_PATH, which this project's own packages would otherwise hide. */
const installed = Module.createRequire("/");
const ts = installed("typescript");

const METHODS = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];

/** Stands in for any value. As a decorator it changes nothing, and as a setting it is "development". */
const stub = new Proxy(function anything() {}, {
  get(target, key) {
    if (key === "prototype") return target.prototype;
    if (key === Symbol.toPrimitive) return () => "stub";
    if (key === "error") return undefined;
    return key === "NODE_ENV" ? "development" : stub;
  },
  apply: () => stub,
  construct: () => stub,
});

/** Loads the application's own files and the named packages, and stubs the other packages. */
function stubPackagesExcept(...packages) {
  const load = Module.prototype.require;
  Module.prototype.require = function (name) {
    const isStubbed =
      this.filename?.startsWith(process.cwd()) &&
      !name.startsWith(".") &&
      !Module.isBuiltin(name) &&
      !packages.includes(name);
    return isStubbed ? stub : load.call(this, name);
  };
}

/** Express 4 keeps a mount's path only as a regular expression. */
function routerStack({ stack }, prefix = "") {
  return stack.flatMap(({ route, handle, regexp }) => {
    if (route) {
      const path = (prefix + route.path).replace(/:(\w+)/g, "{$1}");
      return Object.keys(route.methods).map((name) => ({ method: name === "_all" ? "ANY" : name.toUpperCase(), path }));
    }
    if (!Array.isArray(handle.stack)) return [];
    const mount = regexp.source.slice(1).replace("\\/?(?=\\/|$)", "").replaceAll("\\", "");
    return routerStack(handle, prefix + mount);
  });
}

function express(entry) {
  stubPackagesExcept("express");
  return routerStack(require(resolve(entry))._router);
}

/** Runs the bootstrap with the modules' controllers and none of their providers, up to `listen`. */
function nest(entry) {
  installed("reflect-metadata");
  const common = installed("@nestjs/common");
  const core = installed("@nestjs/core");
  const compilerOptions = { module: "commonjs", target: "es2021", experimentalDecorators: true };
  require.extensions[".ts"] = (module, file) =>
    module._compile(ts.transpile(readFileSync(file, "utf8"), compilerOptions), file);
  stubPackagesExcept("@nestjs/common", "@nestjs/core");
  const controllersOf = (module) => [
    ...(Reflect.getMetadata("controllers", module) ?? []),
    ...(Reflect.getMetadata("imports", module) ?? []).filter((each) => each !== stub).flatMap(controllersOf),
  ];
  const create = core.NestFactory.create.bind(core.NestFactory);
  return new Promise((done) => {
    core.NestFactory.create = async (root) => {
      class Controllers {}
      common.Module({ controllers: controllersOf(root) })(Controllers);
      const app = await create(Controllers, { logger: false });
      const listen = async () => done(routerStack((await app.init()).getHttpAdapter().getInstance()._router));
      const kept = { listen, setGlobalPrefix: (...args) => app.setGlobalPrefix(...args) };
      return new Proxy(kept, { get: (_, key) => (key === "then" ? undefined : (kept[key] ?? stub)) });
    };
    common.ValidationPipe.prototype.loadValidator = common.ValidationPipe.prototype.loadTransformer = () => stub;
    require(resolve(entry));
  });
}

function filesIn(folder) {
  return existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
}

function exportsOf(file) {
  const program = ts.createProgram([file], {
    noResolve: true,
    noLib: true,
    types: [],
    allowJs: true,
    jsx: ts.JsxEmit.Preserve,
  });
  const symbol = program.getTypeChecker().getSymbolAtLocation(program.getSourceFile(file));
  return [...(symbol?.exports.keys() ?? [])];
}

/** Applies the file conventions of Next.js. A handler of the Pages Router takes every method. */
function next(root) {
  const toPath = (segments) => `/${segments.join("/").replace(/\[+(?:\.\.\.)?(\w+)\]+/g, "{$1}")}`;
  const app = filesIn(join(root, "app")).flatMap((file) => {
    const [, folder, name] = /^(.*?)\/?\b(page|route)\.[jt]sx?$/.exec(file) ?? [];
    if (!name) return [];
    const path = toPath(folder.split("/").filter((segment) => !/^[(@]/.test(segment)));
    const names = name === "page" ? ["GET"] : exportsOf(join(root, "app", file));
    return METHODS.filter((method) => names.includes(method)).map((method) => ({ method, path }));
  });
  const pages = filesIn(join(root, "pages"))
    .filter((file) => /^(?!_(app|document|error)\.).*\.[jt]sx?$/.test(file))
    .filter((file) => exportsOf(join(root, "pages", file)).includes("default"))
    .map((file) => ({
      method: file.startsWith("api/") ? "ANY" : "GET",
      path: toPath(file.replace(/(\/?\bindex)?\.[jt]sx?$/, "").split("/")),
    }));
  return [...app, ...pages];
}

/** Asks the route builder of Nuxt 2. */
function nuxt(root) {
  const files = filesIn(join(root, "pages")).flatMap((file) => (file.endsWith(".vue") ? [`pages/${file}`] : []));
  const flatten = (routes, prefix) =>
    routes.flatMap(({ path, children = [] }) => [
      { method: "GET", path: join(prefix, path).replace(/:(\w+\??)/g, "{$1}") },
      ...flatten(children, join(prefix, path)),
    ]);
  return flatten(installed("@nuxt/utils").createRoutes({ files: files.sort(), srcDir: root, pagesDir: "pages" }), "/");
}

const [framework, path] = process.argv.slice(2);
Promise.resolve({ express, nest, next, nuxt }[framework](path)).then((routes) => console.log(JSON.stringify(routes)));
