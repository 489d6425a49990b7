/** Prices a cloud call. */

import type { Settings } from "../config/settings.ts";
import type { CallUsage } from "./chat-model.ts";

export type TokenCounts = Omit<CallUsage, "costUsd">;

/** UTC hours, from Monday to Friday. DeepSeek also exempts Chinese public holidays, which we charge as working days. */
const PEAK_HOURS = [1, 2, 3, 6, 7, 8, 9];

/** Returns the call's cost in US dollars. */
export function costOf(settings: Settings, call: TokenCounts & { pro: boolean; at: Date }): number {
  const prices = call.pro ? settings.DEEPSEEK_PRO_PRICES : settings.DEEPSEEK_PRICES;
  const [cachedPrice = 0, inputPrice = 0, outputPrice = 0] = prices.split(",").map(Number);
  const uncachedTokens = Math.max(0, call.inputTokens - call.cachedTokens);
  const atPeak =
    (call.cachedTokens * cachedPrice + uncachedTokens * inputPrice + call.outputTokens * outputPrice) / 1e6;
  return isPeak(call.at) ? atPeak : atPeak * settings.DEEPSEEK_OFF_PEAK_FACTOR;
}

function isPeak(at: Date): boolean {
  return at.getUTCDay() >= 1 && at.getUTCDay() <= 5 && PEAK_HOURS.includes(at.getUTCHours());
}
