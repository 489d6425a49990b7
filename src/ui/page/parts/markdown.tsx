/** Renders Markdown as elements. HTML, images and links stay as their source text, so nothing loads or runs. */

import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import type { ComponentChild } from "preact";
import { useMemo } from "preact/hooks";
import { FileLink } from "./controls.tsx";

const CITATION = /(?<!\w)#([^\s#:`]+):(\d+)/g;
/** Each of these marks can open a level, and thousands of levels overflow the stack. */
const DEEP_NESTING = /(?:>[ \t]*|[-+*] +|\d\. +){50}|[*_]{200}/;

export function Markdown({ text }: { text: string }) {
  return useMemo(() => <div class="prose">{renderText(text)}</div>, [text]);
}

function renderText(text: string): ComponentChild {
  if (DEEP_NESTING.test(text)) return <p class="verbatim">{text}</p>;
  return renderTokens(Lexer.lex(text, { gfm: true, breaks: true }));
}

function renderTokens(tokens: Token[]): ComponentChild[] {
  return (tokens as MarkedToken[]).map(renderToken);
}

function renderToken(token: MarkedToken): ComponentChild {
  switch (token.type) {
    case "space":
      return null;
    case "paragraph":
      return <p>{renderTokens(token.tokens)}</p>;
    case "heading":
      return <h3>{renderTokens(token.tokens)}</h3>;
    case "blockquote":
    case "em":
    case "del":
    case "strong":
      // `__init__` is a name far more often than it is emphasis.
      return token.raw.startsWith("__") ? token.raw : <token.type>{renderTokens(token.tokens)}</token.type>;
    case "br":
    case "hr":
      return <token.type />;
    case "list": {
      const items = token.items.map(renderToken);
      return token.ordered ? <ol start={Number(token.start)}>{items}</ol> : <ul>{items}</ul>;
    }
    case "list_item":
      return <li>{renderTokens(token.tokens)}</li>;
    case "table":
      return (
        <table>
          <thead>{renderRow(token.header)}</thead>
          <tbody>{token.rows.map(renderRow)}</tbody>
        </table>
      );
    case "code":
      return <pre>{token.text}</pre>;
    case "codespan":
      return <code>{linkCitations(token.text)}</code>;
    case "escape":
      return token.text;
    case "text":
      return token.tokens ? renderTokens(token.tokens) : linkCitations(token.raw);
    case "html":
    case "def":
      return token.type === "def" || token.block ? <p class="verbatim">{token.raw.trim()}</p> : token.raw;
    default:
      return token.raw;
  }
}

function renderRow(cells: Tokens.TableCell[]) {
  return <tr>{cells.map(renderCell)}</tr>;
}

function renderCell({ header, tokens }: Tokens.TableCell) {
  return header ? <th>{renderTokens(tokens)}</th> : <td>{renderTokens(tokens)}</td>;
}

/** A citation that points outside the workspace stays text. */
function linkCitations(text: string): ComponentChild[] {
  const renderPart = (part: string, index: number, parts: string[]) => {
    if (index % 3 !== 1) return index % 3 === 0 && part;
    const line = Number(parts[index + 1]);
    return part.split(/[\\/]/).includes("..") ? `#${part}:${line}` : <FileLink path={part} line={line} />;
  };
  return text.split(CITATION).map(renderPart);
}
