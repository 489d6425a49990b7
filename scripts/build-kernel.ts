/** Compiles WebAssembly text: each `.wat` under `src/` becomes a `.wasm` at the same place in `dist/`. */

import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { packagePath } from "../src/process/package.ts";

export async function buildKernels(): Promise<void> {
  const paths = readdirSync(packagePath("src"), { recursive: true, encoding: "utf8" });
  for (const path of paths.filter((path) => path.endsWith(".wat"))) {
    const source = packagePath("src", path);
    const target = packagePath("dist", path.replace(/wat$/, "wasm"));
    if ((statSync(target, { throwIfNoEntry: false })?.mtimeMs ?? 0) > statSync(source).mtimeMs) continue;
    mkdirSync(dirname(target), { recursive: true });
    writeFileSync(target, await compileKernel(source));
  }
}

export async function compileKernel(source: string): Promise<Uint8Array<ArrayBuffer>> {
  const { default: loadWabt } = await import("wabt");
  const module = (await loadWabt()).parseWat(source, readFileSync(source, "utf8"));
  module.validate();
  return new Uint8Array(module.toBinary({}).buffer);
}
