import { project } from "../support/server.ts";

export const CHARGE = `export function chargeCard(order: Order) {
  const key = "order " + order.id;
  return gateway.charge(order.total, { key, attempts: 3 });
}
`;

export const DECISION = "Card charges are retried at most three times in `chargeCard`, since more got us flagged.";

/** Starts a server on a scanned project, and returns it with shorthands for its notes. */
export async function shop(files: Record<string, string | Uint8Array> = {}, variables = {}) {
  const testProject = project(
    { "src/pay.ts": CHARGE, "src/text.ts": "export const slugify = (s) => s.trim();\n", ...files },
    variables,
  );
  const server = await testProject.serve();
  await server.call("scan_workspace");
  return {
    ...testProject,
    ...server,
    save: async (content: string, more = {}) => idsIn(await server.call("save_to_memory", { content, ...more }))[0]!,
    manage: (action: string, more = {}) => server.call("manage_memory", { action, ...more }),
    list: async (filters = {}) => shown(await server.call("manage_memory", { action: "list", ...filters })),
  };
}

export function idsIn(text: string): string[] {
  return text.match(/\b[nd]\d{12}\b/g) ?? [];
}

/** Returns the ids of the notes and documents that a text shows, in order. */
export function shown(text: string) {
  return [...text.matchAll(/^\[(?:note|document) (\S+)\]/gm)].map(([, id]) => id);
}
