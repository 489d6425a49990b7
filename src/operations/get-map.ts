/** `get_map` lists the codebase's communities, their key symbols and their dependencies. */

import * as z from "zod";
import { summariseApplication } from "../brief/application/summary.ts";
import { syncGraph } from "../graph/linking.ts";
import { findFocus } from "../graph/map/focus.ts";
import { listInside, listLevel } from "../graph/map/levels.ts";
import { type Community, codeMap, flatten } from "../graph/map/map.ts";
import { type MapListing, writeMap } from "../graph/map/text.ts";
import type { IndexView } from "../index/view.ts";
import { countTokens } from "../tokens/count.ts";
import { UserError } from "../util/errors.ts";
import type { Call } from "./core/call.ts";
import { defineOperation } from "./core/operation.ts";
import { explainEmptyIndex, reportIndex } from "./reports/index-contents.ts";

interface MapResult {
  /** The whole hierarchy down to files, whatever the level and the budget; or the one community in focus. */
  communities: Community[];
  /** How many communities or files of the level the text has no room for. */
  leftOut: number;
  notices: string[];
  text: string;
}

const DEFAULT_TOKENS = 800;
const COMMUNITY_ID = /^\[?(\d+(?:\.\d+)*)\]?$/;

const input = {
  focus: z.string().trim().max(8000).optional().describe("Question, path or [number] of a part"),
  level: z.int().min(1).max(10).optional().describe("1 is the top"),
  resolution: z.number().min(0.1).max(10).optional().describe("Default 1; higher gives smaller parts"),
  max_tokens: z.int().min(100).max(100_000).optional().describe(`Default ${DEFAULT_TOKENS}`),
};

type Input = z.output<z.ZodObject<typeof input>>;

export const getMap = defineOperation({
  tool: {
    name: "get_map",
    description: "The codebase's main parts, with their key symbols and dependencies. Start here in unfamiliar code.",
    effect: "read",
  },
  command: { name: "map", summary: "Show how the codebase is organised", arguments: { focus: "focus" } },
  input,

  async run(request, call): Promise<MapResult> {
    const { index, workspace } = await call.openSynced();
    await syncGraph(index);
    const caveat = index.caveat();
    const notices = caveat ? [caveat] : [];
    const budget = (request.max_tokens ?? DEFAULT_TOKENS) - (caveat ? countTokens(caveat) + 1 : 0);
    const map = await index.readVerified(call, (view) => {
      const { communities, listing } = selectCommunities(view, request, call);
      const preface = request.focus ? [] : summariseApplication(view, call.settings.MAX_FILE_BYTES);
      return { communities, ...writeMap(view, { ...listing, preface }, budget) };
    });
    const isEmpty = map.communities.length === 0 && !caveat;
    const text = isEmpty ? explainEmptyIndex(reportIndex(index), workspace.path) : [map.text, ...notices].join("\n");
    return { communities: map.communities, leftOut: map.leftOut, notices, text };
  },

  text: ({ text }) => text,
});

function selectCommunities(
  view: IndexView,
  { focus, level, resolution }: Input,
  call: Call,
): { communities: Community[]; listing: MapListing } {
  const fullMap = codeMap(view, { resolution });
  if (!focus || fullMap.length === 0) return { communities: fullMap, listing: listLevel(fullMap, level ?? 1) };

  const id = COMMUNITY_ID.exec(focus)?.[1];
  const community = flatten(fullMap).find((each) => each.id === id || (each.name === focus && each.role !== "source"));
  if (community) return { communities: [community], listing: listInside(community, level) };
  if (id !== undefined && (focus.startsWith("[") || Number.parseInt(id, 10) < 100)) {
    throw new UserError(`The map has no part [${id}]. Leave focus out to list the parts; an edit can renumber them.`);
  }

  const { label, seeds } = findFocus(view, focus, call.settings);
  const communities = codeMap(view, { resolution, seeds });
  if (communities.every(({ rank }) => rank === 0)) {
    throw new UserError(`No code matches ${label}. Try other words or a path, or leave focus out for the whole map.`);
  }
  return { communities, listing: listLevel(communities, level ?? 2, label) };
}
