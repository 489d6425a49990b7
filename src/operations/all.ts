/** Lists every operation, in the order in which tools and commands are shown. */

import type { Operation } from "./core/operation.ts";
import { doctor } from "./doctor.ts";
import { exportData } from "./export.ts";
import { forget } from "./forget.ts";
import { getBrief } from "./get-brief.ts";
import { getMap } from "./get-map.ts";
import { getSymbol } from "./get-symbol.ts";
import { importMemory } from "./import.ts";
import { ingestDocument } from "./ingest-document.ts";
import { installCommand, uninstallCommand } from "./install.ts";
import { listMemory } from "./list-memory.ts";
import { manageMemory } from "./manage-memory.ts";
import { query, search } from "./query.ts";
import { saveToMemory } from "./save-note.ts";
import { scanWorkspace } from "./scan.ts";
import { status } from "./status.ts";
import { traceSymbol } from "./trace.ts";
import { updateBrief } from "./update-brief.ts";
import { usageCommand } from "./usage.ts";

export const OPERATIONS: Operation[] = [
  scanWorkspace,
  query,
  search,
  getSymbol,
  traceSymbol,
  getMap,
  getBrief,
  updateBrief,
  saveToMemory,
  listMemory,
  manageMemory,
  ingestDocument,
  exportData,
  importMemory,
  status,
  usageCommand,
  forget,
  installCommand,
  uninstallCommand,
  doctor,
];
