/** Finds the lines that a pasted stack trace names. */

import { parseStackFrames } from "../stack-frames.ts";
import { entitiesAtFrame } from "../symbols.ts";
import type { Finder } from "./finder.ts";

const MAX_FRAMES = 3;

export const findStackFrames: Finder = ({ text }, view) => {
  const matches: ReturnType<Finder> = [];
  for (const frame of parseStackFrames(text)) {
    const [match, ...others] = entitiesAtFrame(view, frame);
    if (match && others.length === 0 && matches.push(match) === MAX_FRAMES) break;
  }
  return matches;
};
