/** Defines every setting, with its default and its meaning. `docs/configuration.md` is generated from this list. */

import * as z from "zod";
import { registerApiKey } from "../secrets/api-keys.ts";
import { parseHeaders, secretsInHeaders } from "./headers.ts";

const ARCHITECTURE_WORDS =
  "refactor,architect,architecture,design,redesign,migrate,migration,strategy,tradeoff,trade-off,structure,pattern," +
  "review,audit,compare,alternative";

const text = z.string().optional();
const flag = z.stringbool({ error: "use true or false" });
const httpUrl = z.url({ protocol: /^https?$/, error: "use an http:// or https:// address" });
const prices = z.string().regex(/^\d*\.?\d+(?: *, *\d*\.?\d+){2}$/, "use three prices, such as 0.006,0.30,1.20");
/** The secrets are registered first, since the error for a malformed value quotes it. */
const headers = z.string().refine((value) => {
  for (const secret of secretsInHeaders(value)) registerApiKey(secret);
  return parseHeaders(value) !== undefined;
}, "use `Name: value` pairs in ASCII with `;` between them, each name once, and none that frames the request (Host, Content-Type)");

function oneOf<const Value extends string>(...values: [Value, ...Value[]]): z.ZodType<Value, string> {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(values, { error: `use one of ${values.join(", ")}` }));
}

function decimal(min: number, max: number): z.ZodCoercedNumber {
  const error = `use a number from ${min} to ${max}`;
  return z.coerce.number({ error }).min(min, error).max(max, error);
}

function integer(min: number, max: number): z.ZodCoercedNumber {
  const error = `use a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int(error).min(min, error).max(max, error);
}

export const variables = z.object({
  CODE_MEMORY_HOME: text.describe("The data folder. Left out, it is the operating system's data folder for the user."),

  MEMORY_MODE: oneOf("local", "cloud", "hybrid", "off")
    .default("local")
    .describe("Who writes answers: `local` (Ollama), `cloud` (DeepSeek), `hybrid` (routed) or `off` (sources only)."),
  OLLAMA_HOST: z.string().default("127.0.0.1:11434").describe("Where Ollama listens."),
  OLLAMA_MODEL: text.describe("Ollama's chat model. Left out, an installed one is chosen."),
  OLLAMA_CONTEXT_TOKENS: integer(2048, 2 ** 20)
    .optional()
    .describe(
      "The context that Ollama's prompts are sized to, or the model's own if that is smaller. Left out, it is 8192, " +
        "or as little as 4096 if the model is already loaded with that.",
    ),
  DEEPSEEK_API_KEY: text.describe("The key for `cloud` and `hybrid` mode, if the server needs one."),
  DEEPSEEK_BASE_URL: httpUrl.default("https://api.deepseek.com").describe("DeepSeek, or any OpenAI-compatible server."),
  ENABLE_DEEPSEEK_PRO: flag.default(false).describe("Lets heavy questions use the larger model."),
  DEEPSEEK_MODEL: z.string().default("deepseek-flash").describe("The cloud model."),
  DEEPSEEK_PRO_MODEL: z.string().default("deepseek-v4-pro").describe("The larger cloud model."),
  DEEPSEEK_PRICES: prices
    .default("0.006,0.30,1.20")
    .describe("The cloud model's peak prices in USD per million tokens: cached input, other input, output."),
  DEEPSEEK_PRO_PRICES: prices.default("0.044,1.32,3.96").describe("The same for the larger model."),
  DEEPSEEK_OFF_PEAK_FACTOR: decimal(0, 1)
    .default(0.5)
    .describe("Multiplies the prices outside DeepSeek's peak hours. Use 1 for a server with flat prices."),
  LLM_TIMEOUT_MS: integer(1, 600_000)
    .default(45_000)
    .describe("How long a model may take. Over MCP, a question returns its sources within 50 s whatever this says."),
  ARCHITECTURE_WORDS: z
    .string()
    .default(ARCHITECTURE_WORDS)
    .describe("Comma-separated words that send a question to the cloud in `hybrid` mode."),

  VECTOR_STORE: oneOf("auto", "chroma", "sqlite")
    .default("auto")
    .describe(
      "`auto`: a managed local Chroma, or the exact scan if it cannot run. `chroma`: report that as an error. " +
        "`sqlite`: no Chroma and no open port.",
    ),
  CHROMA_URL: httpUrl.optional().describe("A Chroma server, cluster or Chroma Cloud of your own."),
  CHROMA_API_KEY: text.describe("The key for `CHROMA_URL`, sent as `x-chroma-token`."),
  CHROMA_HEADERS: headers
    .optional()
    .describe("Other headers for `CHROMA_URL`, such as `Authorization: Bearer TOKEN`, with `;` between them."),
  CHROMA_TENANT: text.describe("The tenant at `CHROMA_URL`."),
  CHROMA_DATABASE: text.describe("The database at `CHROMA_URL`."),

  EMBEDDING_PROVIDER: oneOf("builtin", "ollama", "openai")
    .default("builtin")
    .describe("`builtin`, `ollama`, or `openai` for any OpenAI-compatible server."),
  EMBEDDING_MODEL: text.describe("The model of an `ollama` or `openai` embedder."),
  EMBEDDING_BASE_URL: httpUrl.optional().describe("The server of an `openai` embedder."),
  EMBEDDING_API_KEY: text.describe("The key of an `openai` embedder."),

  ENABLE_LEXICAL_RERANK: flag.default(true).describe("Off gives pure vector order."),
  LEXICAL_RERANK_WEIGHT: decimal(0, 100).default(1).describe("Scales the lexical signals; 1 is their fitted weight."),
  QUERY_DISTANCE_THRESHOLD: decimal(0, 2).optional().describe("Drops sources whose L2 distance is larger."),

  MAX_FILE_BYTES: integer(1, 32 * 2 ** 20)
    .default(2 ** 20)
    .describe("Larger files are skipped."),
  PARSE_TIMEOUT_MS: integer(1, 600_000)
    .default(5000)
    .describe("A file that parses for longer is indexed as plain text."),
  MAX_WORKSPACE_FILES: integer(1, 10_000_000).default(200_000).describe("A workspace with more files is refused."),
});
