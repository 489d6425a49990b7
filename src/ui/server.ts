/** Serves the page and its requests on loopback, to clients that have the token generated at start-up. */

import { createHash, randomBytes, timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import * as z from "zod";
import { resultJson } from "../operations/core/perform.ts";
import type { Runtime } from "../operations/core/runtime.ts";
import { errorCode, errorMessage, UserError } from "../util/errors.ts";
import type { Workspace } from "../workspace/identity.ts";
import { readPageHtml } from "./page-file.ts";
import { handlePageRequest, type PageReply, REQUESTS, type RequestName } from "./requests.ts";

/** A browser keeps the page's preferences by port, so it pays to come back to the same one. */
const DEFAULT_PORT = 7331;
const LOOPBACK = "127.0.0.1";
/** The limit fits the longest note, however its characters are escaped. */
const MAX_REQUEST_BYTES = 512 * 1024;

class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

/** Starts the server and returns the page's address, token included. */
export async function servePage(runtime: Runtime, port?: number): Promise<string> {
  const workspaces = await handlePageRequest(runtime, "workspaces", {}, { frontend: "ui" });
  if ("error" in workspaces) throw new UserError(workspaces.error);
  const token = randomBytes(24).toString("base64url");
  const page = readPageHtml();
  const headers = securityHeaders(page);

  const server = createServer(async (request, response) => {
    const send = (status: number, type: string, body: string): void =>
      void response.writeHead(status, { ...headers, "Content-Type": `${type}; charset=utf-8` }).end(body);
    try {
      const { pathname } = authorise(request, token);
      if (request.method === "GET" && pathname === "/") return send(200, "text/html", page);
      const result = await serveApiRequest(runtime, pathname, request, response);
      send("error" in result ? 422 : 200, "application/json", resultJson(result));
    } catch (error) {
      send(error instanceof HttpError ? error.status : 500, "text/plain", errorMessage(error));
    }
  });
  await listen(server, port);
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/?token=${token}`;
}

async function listen(server: Server, port?: number): Promise<void> {
  try {
    await once(server.listen(port ?? DEFAULT_PORT, LOOPBACK), "listening");
  } catch (error) {
    if (!["EADDRINUSE", "EACCES"].includes(errorCode(error))) throw error;
    if (port === undefined) return listen(server, 0);
    throw new UserError(`Port ${port} is in use or reserved. Give another, or leave --port out.`);
  }
}

function securityHeaders(page: string): Record<string, string> {
  const hashOf = (tag: string): string => {
    const inline = page.slice(page.indexOf(`<${tag}>`) + tag.length + 2, page.indexOf(`</${tag}>`));
    return `'sha256-${createHash("sha256").update(inline).digest("base64")}'`;
  };
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf("script")}`,
    `style-src ${hashOf("style")}`,
    "img-src data:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ];
  return {
    "Content-Security-Policy": policy.join("; "),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
  };
}

/** The Host check stops DNS rebinding, and the Origin check other sites' scripts, even if the token has got out. */
function authorise({ headers, socket, method, url = "" }: IncomingMessage, token: string): URL {
  const { host = "", origin, authorization } = headers;
  const [, port = "80"] = /^(?:127\.0\.0\.1|localhost)(?::(\d+))?$/.exec(host) ?? [undefined, ""];
  if (Number(port) !== socket.localPort) throw new HttpError(403, `The page is served at ${LOOPBACK} only.`);
  if (origin !== undefined && origin !== `http://${host}`)
    throw new HttpError(403, "Other sites may not use the page.");
  if (!url.startsWith("/")) throw new HttpError(400, "Ask for a path.");

  const address = new URL(`http://${host}${url}`);
  const sentToken = method === "GET" ? address.searchParams.get("token") : authorization?.replace(/^Bearer /, "");
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  if (timingSafeEqual(digest(sentToken ?? ""), digest(token))) return address;
  throw new HttpError(
    401,
    "The token is missing, or from an earlier start. Open the address that `code-memory ui` printed.",
  );
}

async function serveApiRequest(
  runtime: Runtime,
  path: string,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<PageReply> {
  const name = /^\/api\/(\w+)$/.exec(path)?.[1] ?? "";
  if (request.method !== "POST" || !Object.hasOwn(REQUESTS, name)) throw new HttpError(404, "There is no such page.");
  const args = await readJson(request);
  const controller = new AbortController();
  response.on("close", () => response.writableEnded || controller.abort());

  // The page chooses among the workspaces that it was offered, and cannot have any other folder read.
  const known = (await handlePageRequest(runtime, "workspaces", {}, { frontend: "ui" })) as PageReply<Workspace[]>;
  if ("error" in known) return known;
  const workspace = known.data.find(({ id }) => id === args.workspace);
  if (args.workspace !== undefined && !workspace) return { error: "That workspace is not known. Choose another." };
  const input = { ...args, workspace: workspace?.path };
  return handlePageRequest(runtime, name as RequestName, input, { frontend: "ui", signal: controller.signal });
}

async function readJson(request: IncomingMessage): Promise<Record<string, unknown>> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  // What is over the limit is read and dropped, since a client that is cut off never sees the refusal.
  for await (const chunk of request as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes <= MAX_REQUEST_BYTES) chunks.push(chunk);
  }
  if (bytes > MAX_REQUEST_BYTES) throw new HttpError(413, "The request is over the limit of 512 KiB. Shorten it.");
  try {
    return z.record(z.string(), z.unknown()).parse(JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    throw new HttpError(400, "The request must be a JSON object.");
  }
}
