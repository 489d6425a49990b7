/** `scripts/prism-languages.ts` writes this module at build time. Importing it loads the grammars into Prism. */
declare module "virtual:prism-languages" {
  /** Maps a language's name to Prism's id for it. */
  export const PRISM_LANGUAGES: Map<string, string>;
}
