/** Words the warnings about a settings file's contents. They never quote a value, which may be a key. */

import type { SettingWarning } from "../../config/settings.ts";
import { variables } from "../../config/variables.ts";
import { editDistance } from "../../search/variants.ts";

const MAX_EDITS = 5;
const MAX_EDITS_PER_LETTER = 0.4;
/** A longer name is more likely a key that was pasted on a line of its own. */
const MAX_NAME_LENGTH = 30;

export function describeSettingWarning({ name, file, reason }: SettingWarning): string {
  if (reason === "malformed") return `${name} in ${file} is ignored. Write it as ${name}=VALUE, on a line of its own.`;
  if (reason === "encoding") return `${name} in ${file} may be misread, as its encoding is a guess. Save it as UTF-8.`;
  if (reason === "circular")
    return `${name} in ${file} is ignored, as it says where that file is. Set it in the environment.`;
  const nearest = nearestSetting(name);
  const shown = nearest || name.length <= MAX_NAME_LENGTH ? name : `${name.slice(0, 4)}…`;
  const nextStep = nearest ? `Did you mean ${nearest}?` : "`.env.example` lists the settings.";
  return `${shown} in ${file} is not a setting, and is ignored. ${nextStep}`;
}

/** Returns the setting that an unknown name was probably meant as. */
export function nearestSetting(unknown: string): string | undefined {
  const name = unknown.toUpperCase();
  const limit = Math.min(MAX_EDITS, Math.floor(name.length * MAX_EDITS_PER_LETTER));
  const distanceTo = (setting: string): number =>
    name.endsWith(`_${setting}`) || setting.endsWith(`_${name}`) ? limit : editDistance(name, setting, limit);
  return Object.keys(variables.shape)
    .map((setting) => ({ setting, distance: distanceTo(setting) }))
    .filter(({ distance }) => distance <= limit)
    .sort((left, right) => left.distance - right.distance)[0]?.setting;
}
