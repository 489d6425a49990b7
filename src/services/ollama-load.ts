/** Lets Ollama finish loading a model. It abandons a load when the request that began it hangs up. */

import { completesBy } from "../async/deadline.ts";

/** Ollama itself gives up on a load that stalls for five minutes. */
const MAX_LOAD_MS = 600_000;

type Sender<Result> = (signal: AbortSignal) => Promise<Result>;

/**
 * Returns the result of `send`. An abort is thrown at once, but the request stays open until `load` ends. That sends a
 * request with no input, which Ollama answers as soon as the model is loaded.
 */
export async function sendKeepingLoad<Result>(
  send: Sender<Result>,
  load: Sender<unknown>,
  signal: AbortSignal,
): Promise<Result> {
  signal.throwIfAborted();
  const connection = new AbortController();
  const hangUp = (): void => connection.abort();
  const reply = send(connection.signal);
  try {
    await completesBy(reply, Number.POSITIVE_INFINITY, signal);
  } catch (error) {
    if (signal.aborted) {
      completesBy(load(connection.signal), Date.now() + MAX_LOAD_MS).then(hangUp, hangUp);
    }
    throw error;
  }
  return reply;
}
