/** Keeps the API keys from our settings out of all output, even when a service echoes one back. */

/** Shorter values are placeholders such as "none", and hiding them would garble ordinary text. */
const MIN_KEY_LENGTH = 8;

const keys = new Set<string>();

export function registerApiKey(key: string | undefined): void {
  if (key !== undefined && key.length >= MIN_KEY_LENGTH) keys.add(key);
}

export function hideApiKeys(text: string): string {
  let hidden = text;
  for (const key of keys) hidden = hidden.replaceAll(key, "[hidden]");
  return hidden;
}
