/** Runs every check. One that fails stops only those that depend on it. */

import type { Settings } from "../config/settings.ts";
import { explainFailure } from "../store/failures.ts";
import { errorMessage } from "../util/errors.ts";
import { type Check, type CheckResult, ok, skipped } from "./checks/check.ts";
import { checkDataFolder } from "./checks/data-folder.ts";
import { checkEditors } from "./checks/editors.ts";
import { checkBuiltinModel, checkGrammars, checkNode, checkSqlite } from "./checks/installation.ts";
import { checkChatModel, checkChroma, checkEmbedder, checkKey } from "./checks/services.ts";
import { describeSettingWarning } from "./checks/settings.ts";

type Checker = (settings: Settings) => CheckResult | Promise<CheckResult>;

export async function diagnose(loadSettings: () => Settings, projectRoot: string): Promise<Check[]> {
  const { settings, result } = trySettings(loadSettings);
  // The defaults must not stand in for bad settings: they could name a service that the user has ruled out.
  const withSettings = async (name: string, check: Checker): Promise<Check> => {
    if (settings === undefined) return { name, ...skipped("It needs valid settings.") };
    try {
      return { name, ...(await check(settings)) };
    } catch (error) {
      return { name, outcome: "failure", detail: explainFailure(error, settings.CODE_MEMORY_HOME) };
    }
  };

  const sqlite = checkSqlite();
  const hasSqlite = sqlite.outcome === "ok";
  const folder = await withSettings("Data folder", (valid) => checkDataFolder(valid.CODE_MEMORY_HOME, hasSqlite));
  const canStore = hasSqlite && folder.outcome !== "failure";
  return [
    { name: "Node", ...checkNode() },
    { name: "SQLite", ...sqlite },
    { name: "Grammars", ...(await checkGrammars()) },
    { name: "Built-in model", ...checkBuiltinModel() },
    { name: "Settings", ...result },
    folder,
    ...(await Promise.all([
      withSettings("Chroma", canStore ? checkChroma : () => skipped("It needs SQLite and the data folder.")),
      withSettings("Embedder", checkEmbedder),
      withSettings("Ollama", checkChatModel),
      withSettings("DeepSeek key", checkKey),
    ])),
    ...checkEditors(projectRoot),
  ];
}

function trySettings(load: () => Settings): { settings?: Settings; result: CheckResult } {
  try {
    const settings = load();
    const warnings = settings.warnings.map(describeSettingWarning);
    if (warnings.length > 0) return { settings, result: { outcome: "warning", detail: warnings.join("\n") } };
    return { settings, result: ok(`MEMORY_MODE=${settings.MEMORY_MODE}, VECTOR_STORE=${settings.VECTOR_STORE}`) };
  } catch (error) {
    return { result: { outcome: "failure", detail: errorMessage(error) } };
  }
}
