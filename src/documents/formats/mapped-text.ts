/** Builds the rendered text of a document, and maps each part of it back to a line of the source. */

import { countWhile } from "../../parse/lines.ts";

export class MappedTextBuilder {
  length = 0;
  private readonly parts: string[] = [];
  private readonly offsets: number[] = [];
  private readonly lines: number[] = [];

  get text(): string {
    return this.parts.join("");
  }

  /** Appends text from a source line. Without `line`, the text maps to the same line as the text before it. */
  append(text: string, line?: number): void {
    if (line !== undefined && line !== this.lines.at(-1)) {
      this.offsets.push(this.length);
      this.lines.push(line);
    }
    this.parts.push(text);
    this.length += text.length;
  }

  readonly sourceLine = (offset: number): number =>
    this.lines[countWhile(this.offsets, (start) => start <= offset) - 1] ?? 1;
}
