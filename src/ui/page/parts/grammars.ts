/** Splits code into tokens with Prism, in the languages whose descriptors have a `highlight`. */

import { PRISM_LANGUAGES } from "virtual:prism-languages";
import Prism from "prismjs";

// Otherwise Prism rewrites the document's code elements once it has loaded.
Prism.manual = true;

export type TokenStream = Prism.TokenStream;

/** Returns the text's tokens, or the text itself as one plain token when the language is not highlighted. */
export function tokenize(text: string, language: string): TokenStream {
  const id = PRISM_LANGUAGES.get(language);
  return id === undefined ? text : Prism.tokenize(text, Prism.languages[id]!);
}
