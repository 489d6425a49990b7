/** Turns an Angular expression into TypeScript with the same line breaks. */

/** Starts the name of the function that stands for a pipe. */
export const PIPE_PREFIX = "$pipe_";
/** Starts a name that is a keyword in TypeScript and not in Angular, as in `(click)="delete(item)"`. */
export const KEYWORD_PREFIX = "$keyword_";

const TOKEN =
  /"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'|\|\||\?[?.]|(\s*)\|(\s*)([\w$]+)|\bthis\??\.|(?<![\w$.])[\w$]+|[()[\]{}?:,;]/g;
const KEYWORD =
  /^(?:await|break|case|catch|class|const|continue|default|delete|do|export|finally|for|function|import|new|number|require|return|string|super|switch|throw|try|while|with|yield)$/;

export function toTypeScript(source: string): string {
  /** For each open bracket: whether a pipe's arguments follow, and how many `?` still wait for their `:`. */
  const levels = [{ isInPipe: false, conditions: 0 }];
  return source.replace(TOKEN, (token, before?: string, after?: string, pipe?: string) => {
    const level = levels.at(-1)!;
    if (pipe) {
      // A stream has the type of a collection, so that its latest value is an item.
      if (pipe === "async") return `[0]${`${before}${after}`.replace(/[^\n]/g, "")}`;
      Object.assign(level, { isInPipe: true, conditions: 0 });
      return `${before}||${after}${PIPE_PREFIX}${pipe}()`;
    }
    if ("([{".includes(token)) levels.push({ isInPipe: false, conditions: 0 });
    else if (")]}".includes(token) && levels.length > 1) levels.pop();
    else if (token === "," || token === ";") level.isInPipe = false;
    else if (token === "?") level.conditions++;
    else if (token === ":" && level.conditions > 0) level.conditions--;
    else if (token === ":" && level.isInPipe) return "||";
    else if (/^this\??\.$/.test(token)) return "";
    return KEYWORD.test(token) ? KEYWORD_PREFIX + token : token;
  });
}
