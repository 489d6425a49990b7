/** Sends the client library's requests to a Chroma server, and classifies their failures. */

import { sendRequest } from "../../services/transport.ts";
import { errorMessage, tryOrUndefined } from "../../util/errors.ts";

type ChromaErrorKind = "Connection" | "Redirect" | "Auth" | "NotFound" | "Unique" | "Request" | "Server";

class ChromaError extends Error {
  constructor(
    readonly kind: ChromaErrorKind,
    message: string,
  ) {
    super(message);
  }
}

const KIND_BY_STATUS: Record<number, ChromaErrorKind> = { 401: "Auth", 403: "Auth", 404: "NotFound", 409: "Unique" };

export function isChromaError(error: unknown, kind: ChromaErrorKind): boolean {
  return error instanceof ChromaError && error.kind === kind;
}

/** Serves as the client library's `fetch`. It returns only a successful JSON response, and throws for any other. */
export async function fetchChroma(request: Request, signal: AbortSignal): Promise<Response> {
  const { url, method, headers } = request;
  const sent = { method, headers: Object.fromEntries(headers), body: (await request.text()) || undefined, signal };
  const { status, text } = await sendRequest(url, sent).catch((error: unknown) => {
    throw new ChromaError("Connection", errorMessage(error));
  });
  const json: { message?: unknown; error?: unknown } | null | undefined = tryOrUndefined(() =>
    JSON.parse(text || "{}"),
  );
  if (status >= 300) {
    const kind = KIND_BY_STATUS[status] ?? (status >= 500 ? "Server" : status >= 400 ? "Request" : "Redirect");
    const isPlainText = json === undefined && !text.includes("<");
    const reason = isPlainText ? text : (json?.message ?? json?.error);
    throw new ChromaError(kind, `HTTP ${status}${typeof reason === "string" ? `, ${reason}` : ""}`);
  }
  if (json === undefined) throw new ChromaError("Request", "its reply is not JSON");
  return new Response(text || "{}", { headers: { "content-type": "application/json" } });
}
