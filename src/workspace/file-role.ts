/** Names what a file can be for. `roles/assign.ts` decides which applies. */

export const FILE_ROLES = ["source", "test", "example", "docs", "changelog", "data", "generated", "vendored"] as const;

export type FileRole = (typeof FILE_ROLES)[number];
