/** A stand-in for Ollama's HTTP API. */

import type { ServerResponse } from "node:http";
import { type Launch, Scheduler } from "./ollama-scheduler.ts";
import { type Received, sendJson, startStandIn, tokensOf, wordVector } from "./stand-in.ts";

interface Model {
  name: string;
  capabilities?: string[];
  contextLength?: number;
  remoteHost?: string;
  /** Whether `think: false` stops it, does nothing, or is ignored in favour of a level. */
  reasoning?: "optional" | "always" | "gpt-oss";
}

const MODELS: Model[] = [{ name: "nomic-embed-text:latest", capabilities: ["embedding"] }, { name: "coder:7b" }];

/** Change `behaviour` or `fault` on the result to change what later requests get. */
export async function startOllama(given: Partial<Behaviour> = {}) {
  const behaviour = { ...defaults(), ...given };
  const scheduler = new Scheduler();
  const standIn = await startStandIn((request, response) => answer(behaviour, scheduler, request, response));
  return Object.assign(standIn, { behaviour, scheduler, chats: () => standIn.sentTo("/api/chat") });
}

type Behaviour = ReturnType<typeof defaults>;

function defaults() {
  return {
    models: MODELS,
    reply: "An answer from Ollama.",
    doneReason: "stop",
    /** A model that reasons does so for this long, which by default uses up an ordinary reply. */
    reasoningTokens: 2000,
    isSignedIn: true,
    /** Above 1, the model's tokenizer is that much less efficient. */
    tokenInflation: 1,
    dimensions: 64,
    synonyms: {} as Record<string, string>,
    /** In characters. Some versions of Ollama refuse a longer input even when told to truncate it. */
    longestInput: Number.POSITIVE_INFINITY,
  };
}

async function answer(behaviour: Behaviour, scheduler: Scheduler, { path, body }: Received, response: ServerResponse) {
  const signIn = () => sendJson(response, 401, { error: "unauthorized", signin_url: "https://example.com/connect" });
  if (path === "/api/tags") {
    const models = behaviour.models.map((model) => ({ name: model.name, model: model.name, ...factsOf(model) }));
    return sendJson(response, 200, { models });
  }
  if (path === "/api/ps") {
    await scheduler.idle();
    const models = [...scheduler.loaded].map(([name, launch]) => ({ name, context_length: launch.contextTokens }));
    return sendJson(response, 200, { models });
  }
  if (path === "/api/me") return behaviour.isSignedIn ? sendJson(response, 200, { name: "me" }) : signIn();
  if (!["/api/show", "/api/chat", "/api/generate", "/api/embed"].includes(path)) {
    return response.writeHead(404, { "content-type": "text/plain" }).end("404 page not found");
  }
  const wanted = body.model.replace(/^library\//, "").toLowerCase();
  const model = behaviour.models.find(({ name }) => [wanted, `${wanted}:latest`].includes(name));
  if (model === undefined) return sendJson(response, 404, { error: `model '${body.model}' not found` });
  const { contextLength = 32_768 } = model;
  const { capabilities } = factsOf(model);
  if (path === "/api/show") {
    const architecture = model.reasoning === "gpt-oss" ? "gptoss" : "llama";
    const model_info = { "general.architecture": architecture, [`${architecture}.context_length`]: contextLength };
    return sendJson(response, 200, { ...factsOf(model), model_info });
  }
  const refuse = (what: string) => sendJson(response, 400, { error: `"${model.name}" does not support ${what}` });
  if (path !== "/api/embed" && !capabilities.includes("completion")) return refuse("chat");
  if (body.think && !capabilities.includes("thinking")) return refuse("thinking");

  const launch = { contextTokens: Math.min(body.options?.num_ctx ?? 4096, contextLength), shift: body.shift ?? true };
  const isCloud = model.remoteHost !== undefined || model.name.endsWith("cloud");
  if (isCloud && !behaviour.isSignedIn) return signIn();
  if (!isCloud && !(await scheduler.schedule(model.name, launch, response))) return;
  if (path === "/api/generate") return sendJson(response, 200, { model: body.model, done: true, done_reason: "load" });
  return path === "/api/chat" ? chat(behaviour, model, launch, body, response) : embed(behaviour, body, response);
}

function factsOf({ reasoning, capabilities = ["completion"], remoteHost }: Model) {
  return { capabilities: reasoning ? [...capabilities, "thinking"] : capabilities, remote_host: remoteHost };
}

function chat(behaviour: Behaviour, model: Model, launch: Launch, body: Received["body"], response: ServerResponse) {
  const prompt = body.messages.map(({ content }: { content: string }) => content).join("");
  const promptTokens = Math.ceil(tokensOf(prompt) * behaviour.tokenInflation);
  const isTooLong = promptTokens >= launch.contextTokens;
  if (isTooLong && (body.truncate === false || !launch.shift)) {
    const error = `request (${promptTokens} tokens) exceeds the available context size (${launch.contextTokens} tokens)`;
    return sendJson(response, 400, { error });
  }
  const reasoningTokens = reasoningTokensOf(behaviour, model, body.think);
  const limit = body.options?.num_predict ?? Number.POSITIVE_INFINITY;
  const isCutShort = reasoningTokens >= limit;
  const thinking = "Hmm ".repeat(Math.min(reasoningTokens, limit));
  const whole = isTooLong ? "An answer to half a prompt." : behaviour.reply;
  const content = isCutShort ? "" : whole;
  // Told not to think, Ollama does not look for reasoning, whose opening tag is in the prompt.
  const isInline = model.reasoning === "always" && body.think === false;
  const message = isInline
    ? { content: isCutShort ? thinking : `${thinking}\n</think>\n\n${content}` }
    : { content, thinking: thinking || undefined };
  return sendJson(response, 200, {
    model: body.model,
    message: { role: "assistant", ...message },
    done: true,
    done_reason: isCutShort ? "length" : behaviour.doneReason,
    prompt_eval_count: promptTokens,
    eval_count: tokensOf(thinking + content) || undefined,
  });
}

function reasoningTokensOf({ reasoningTokens }: Behaviour, { reasoning }: Model, think: unknown) {
  if (reasoning === undefined || (reasoning === "optional" && think === false)) return 0;
  return reasoning === "gpt-oss" && think !== "low" ? 10 * reasoningTokens : reasoningTokens;
}

function embed(behaviour: Behaviour, body: Received["body"], response: ServerResponse) {
  const inputs: string[] = [body.input].flat();
  if (inputs.some((input) => input.length > behaviour.longestInput)) {
    return sendJson(response, 400, { error: "the input length exceeds the context length" });
  }
  const embeddings = inputs.map((input) => wordVector(input, behaviour.dimensions, behaviour.synonyms));
  return sendJson(response, 200, { model: body.model, embeddings });
}
