/** Parses and matches the CSS selectors by which Angular applies a component or a directive to an element. */

export interface AngularSelector {
  text: string;
  /** What an element must have for the selector to be tried: its first attribute in brackets, or else its tag. */
  key: string;
}

/** Holds an element's tag, and each attribute's value, which is "" unless it is written as plain words. */
export interface SelectedElement {
  tag: string;
  attributes: Map<string, string>;
}

const NEGATION = /:not\(([^)]*)\)/g;
const PART = /\[([^\]=]+)(?:=["']?([^\]"']*)["']?)?\]|(\.?)([\w-]+)/g;

export function parseSelectors(list: string): AngularSelector[] {
  return list.split(/,(?![^(]*\))/).flatMap((written) => {
    const text = written.replace(/\s+/g, "");
    const positive = text.replace(NEGATION, "");
    const attribute = /\[([^\]=]+)/.exec(positive)?.[1];
    const key = attribute ? `[${attribute}]` : /^[\w-]+/.exec(positive)?.[0];
    return key ? { text, key } : [];
  });
}

/** Reads an element as a template stores it: its tag, then a line for each attribute. */
export function parseElement(stored: string): SelectedElement {
  const [tag = "", ...lines] = stored.split("\n");
  return { tag, attributes: new Map(lines.map((line) => [line.split("=")[0]!, line.split("=")[1] ?? ""])) };
}

export function matchesSelector(selector: string, element: SelectedElement): boolean {
  const { tag, attributes } = element;
  const excluded = [...selector.matchAll(NEGATION)].flatMap(([, inner]) => inner!.split(","));
  if (excluded.some((each) => matchesSelector(each, element))) return false;
  return [...selector.replace(NEGATION, "").matchAll(PART)].every(([, attribute, value, dot, word]) => {
    if (attribute) return value === undefined ? attributes.has(attribute) : attributes.get(attribute) === value;
    return dot ? attributes.get("class")?.split(" ").includes(word!) : word === tag;
  });
}
