/** A stand-in for DeepSeek's HTTP API, and for the other OpenAI-compatible servers, whose ways it picks by model. */

import { type Received, sendJson, startStandIn, tokensOf, wordVector } from "./stand-in.ts";

type Body = Received["body"];

interface Model {
  /** The reason that a request gets status 400. */
  refusal?(body: Body): string | false;
  reasons?(body: Body): boolean;
  /** The message, where it is not DeepSeek's. */
  message?(reasoning: string, answer: string | null): object;
}

const deepSeek: Model = { reasons: (body) => body.thinking?.type !== "disabled" };

function openAiRefusal(body: Body) {
  const unknown = ["thinking", "reasoning"].find((name) => name in body);
  if (unknown) return `Unrecognized request argument supplied: ${unknown}`;
  if ("max_tokens" in body) {
    return "Unsupported parameter: 'max_tokens' is not supported with this model. Use 'max_completion_tokens' instead.";
  }
  return "temperature" in body && `Unsupported value: 'temperature' does not support ${body.temperature}.`;
}

const MODELS: Record<string, Model> = {
  "deepseek-flash": deepSeek,
  "deepseek-v4-pro": deepSeek,
  // OpenRouter has a switch of its own, which some models refuse.
  "deepseek/deepseek-v4": { reasons: (body) => body.reasoning?.enabled !== false },
  "deepseek/deepseek-r1": {
    refusal: (body) => "reasoning" in body && "Reasoning is mandatory for this endpoint and cannot be disabled.",
    reasons: () => true,
  },
  "deepseek-on-a-strict-server": {
    refusal: (body) => "thinking" in body && "Unrecognized request argument supplied: thinking",
  },
  "gpt-5": { refusal: openAiRefusal, reasons: () => true, message: (_, content) => ({ content }) },
  "o1-mini": {
    refusal: (body) =>
      openAiRefusal(body) ||
      ("reasoning_effort" in body && "Unknown parameter: 'reasoning_effort'.") ||
      (body.messages[0].role === "system" && "Unsupported value: 'messages[0].role' does not support 'system'."),
    reasons: () => true,
  },
  magistral: {
    reasons: () => true,
    message: (text, answer) => ({
      content: [
        { type: "thinking", thinking: [{ type: "text", text }] },
        ...(answer ?? "").split(/(?= )/).map((word) => ({ type: "text", text: word })),
      ],
    }),
  },
  // A server with no parser for its model's reasoning, and with little room.
  qwq: {
    refusal: (body) => body.max_tokens > 4096 && "max_tokens is too large: this model supports at most 4096.",
    reasons: () => true,
    message: (text, answer) => ({ content: `<think>${text}${answer ? `</think>${answer}` : ""}` }),
  },
};

function defaults() {
  return {
    reply: "An answer from DeepSeek." as string | null,
    finishReason: "stop",
    /** A model that reasons does so for this long, which by default uses up an ordinary reply. */
    reasoningTokens: 2000,
    /** What needs the key. Some servers show their list of models to anyone. */
    keyGuards: "everything" as "everything" | "calls" | "nothing",
    hasCredit: true,
  };
}

/** Change `behaviour` or `fault` on the result to change what later requests get. */
export async function startDeepSeek(given: Partial<ReturnType<typeof defaults>> = {}) {
  const behaviour = { ...defaults(), ...given };
  const apiKey = ["sk", "stand", "in", "0123456789"].join("-");
  const timesSeen = new Map<string, number>();

  const complete = (model: Model, body: Body) => {
    const [prefix = "", rest = ""]: string[] = body.messages.map(({ content }: Body) => content);
    // A common prefix is detected on its second use, so the third is the first to hit.
    const hit = (timesSeen.get(prefix) ?? 0) >= 2 ? tokensOf(prefix) : 0;
    timesSeen.set(prefix, (timesSeen.get(prefix) ?? 0) + 1);
    const prompt = tokensOf(prefix) + tokensOf(rest);
    const limit = body.max_tokens ?? body.max_completion_tokens;
    const reasoning = model.reasons?.(body) ? "Hmm ".repeat(Math.min(behaviour.reasoningTokens, limit)) : "";
    const isCutShort = tokensOf(reasoning) === limit;
    const content = isCutShort ? "" : behaviour.reply;
    const completion = tokensOf(reasoning + (content ?? ""));
    const message = model.message?.(reasoning, content) ?? { content, reasoning_content: reasoning || undefined };
    return {
      model: body.model,
      choices: [{ index: 0, message, finish_reason: isCutShort ? "length" : behaviour.finishReason }],
      usage: {
        prompt_tokens: prompt,
        prompt_cache_hit_tokens: hit,
        prompt_cache_miss_tokens: prompt - hit,
        completion_tokens: completion,
        total_tokens: prompt + completion,
      },
    };
  };

  const standIn = await startStandIn(({ path, headers, body }, response) => {
    const refuse = (status: number, message: string, type?: string) =>
      sendJson(response, status, { error: { message, type } });
    const needsKey = behaviour.keyGuards === "everything" || (behaviour.keyGuards === "calls" && path !== "/models");
    if (needsKey && headers.authorization !== `Bearer ${apiKey}`) {
      return refuse(401, `Invalid key: ${headers.authorization}`);
    }
    if (path === "/models") return sendJson(response, 200, { data: Object.keys(MODELS).map((id) => ({ id })) });
    if (!behaviour.hasCredit) return refuse(429, "You exceeded your current quota.", "insufficient_quota");
    if (path === "/embeddings") {
      const data = body.input.map((input: string, index: number) => ({ index, embedding: wordVector(input, 48) }));
      return sendJson(response, 200, { object: "list", data: data.reverse() });
    }
    if (path !== "/chat/completions") return refuse(404, "Not Found");
    const model = MODELS[body.model];
    if (model === undefined) return refuse(400, "Model Not Exist");
    const refusal = model.refusal?.(body);
    if (refusal) return refuse(400, refusal, "invalid_request_error");
    // A queued request is sent blank lines first.
    response.writeHead(200, { "content-type": "application/json" }).end(`\n\n${JSON.stringify(complete(model, body))}`);
  });
  return Object.assign(standIn, { behaviour, apiKey, chats: () => standIn.sentTo("/chat/completions") });
}
