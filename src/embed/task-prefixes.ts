/** Lists the prefixes that embedding models were trained to see before a query or a document. No server adds them. */

const KNOWN_MODELS: [RegExp, { query: string; document?: string }][] = [
  [/nomic-embed-text/i, { query: "search_query: ", document: "search_document: " }],
  [/embeddinggemma/i, { query: "task: code retrieval | query: ", document: "title: none | text: " }],
  [/qwen3-embedding/i, { query: "Instruct: Given a question, retrieve the code that answers it\nQuery:" }],
  [/mxbai-embed-large/i, { query: "Represent this sentence for searching relevant passages: " }],
];

export function taskPrefixes(model: string): { query: string; document: string } {
  return { query: "", document: "", ...KNOWN_MODELS.find(([name]) => name.test(model))?.[1] };
}
