/** Defines the buttons, fields, links and other small components that the views share. */

import type { ComponentChildren, ComponentProps } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { baseName } from "../../../util/paths.ts";
import { usePage } from "../context.ts";
import { EDITORS, editorUrl } from "../editors.ts";
import { classNames } from "../format.ts";
import { Icon, type IconName } from "./icons.tsx";

type ButtonProps = ComponentProps<"button"> & { label?: string; icon?: IconName };
type Tone = "good" | "warn" | "bad" | "accent";

interface ControlProps<Value extends string = string> {
  label: string;
  value?: string;
  onChange(value: Value): void;
}

interface TextFieldProps extends ControlProps {
  placeholder?: string;
  /** A field with an icon is its view's main one. */
  icon?: IconName;
  /** Whether a pause in typing reports the value. Otherwise only Enter or emptying the field does. */
  isLive?: boolean;
}

type SelectProps<Value extends string> = ControlProps<Value> & { options: Record<Value, string> };

const DEBOUNCE_MS = 200;

/** Renders a button whose content is `label`, or `children` when it needs markup. */
export function Button({ label, icon, children = label, ...attributes }: ButtonProps) {
  return (
    <button type="button" {...attributes}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

export function TextField({ label, placeholder = label, value = "", icon, isLive, onChange }: TextFieldProps) {
  const { isEmbedded } = usePage();
  const [typed, setTyped] = useState(value);
  const input = useRef<HTMLInputElement>(null);
  const [reported, latestOnChange] = [useRef(value), useRef(onChange)];
  latestOnChange.current = onChange;
  const report = (text: string): void => {
    if (text === reported.current) return;
    reported.current = text;
    latestOnChange.current(text);
  };
  // A value that only echoes what was typed must not overwrite what has been typed since.
  useEffect(() => {
    if (value !== reported.current) setTyped(value);
    reported.current = value;
  }, [value]);
  useEffect(() => {
    const timer = isLive || typed === "" ? setTimeout(report, DEBOUNCE_MS, typed) : undefined;
    return () => clearTimeout(timer);
  }, [typed]);
  useEffect(() => {
    if (icon === "search" && !isEmbedded && document.activeElement === document.body) input.current?.focus();
  }, []);

  return (
    <label class={classNames("field row", { main: icon })}>
      {icon && <Icon name={icon} />}
      <input
        ref={input}
        type="text"
        aria-label={label}
        placeholder={placeholder}
        value={typed}
        spellcheck={false}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
        onKeyDown={({ key, currentTarget }) => {
          if (key === "Enter") report(currentTarget.value);
          if (key === "Escape") currentTarget.blur();
        }}
      />
    </label>
  );
}

export function Select<Value extends string>({ label, options, value = "", onChange }: SelectProps<Value>) {
  // A value from the URL or a tool's arguments may not be among the options.
  const entries = Object.entries<string>({ ...options, ...(value && !(value in options) && { [value]: value }) });
  entries.sort(([left], [right]) => Number(right === "") - Number(left === ""));
  return (
    <select aria-label={label} value={value} onChange={(event) => onChange(event.currentTarget.value as Value)}>
      {entries.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** Returns a filter's options: an empty value labelled `anyLabel`, then each name as its own label. */
export function filterOptions(anyLabel: string, names: readonly string[] = []): Record<string, string> {
  return Object.fromEntries([["", anyLabel], ...names.map((name) => [name, name])]);
}

export function SegmentedControl({ label, options, value, onChange }: SelectProps<string>) {
  return (
    <fieldset class="segmented" aria-label={label}>
      {Object.entries(options).map(([option, text]) => (
        <Button key={option} label={text} aria-pressed={option === value} onClick={() => onChange(option)} />
      ))}
    </fieldset>
  );
}

export function Badge({ text, tone }: { text: string; tone?: Tone }) {
  return <span class={`badge ${tone ?? ""}`}>{text}</span>;
}

/** Draws a bar that is filled to `share`, from 0 to 1. */
export function Meter({ share, tone }: { share: number; tone?: Tone }) {
  return <span class={`meter ${tone ?? ""}`} style={{ "--fill": `${Math.min(1, share) * 100}%` }} />;
}

export function Panel({ title, card, children }: { title: string; card?: boolean; children: ComponentChildren }) {
  return (
    <section class={classNames("panel", { card })}>
      <h2 class="label">{title}</h2>
      {children}
    </section>
  );
}

/** Links to a file in the chosen editor. `display` says whether it shows the path, the file's name or an icon. */
export function FileLink(props: { path: string; line?: number; display?: "path" | "file" | "icon" }) {
  const { path, line, display = "path" } = props;
  const { workspace, editor, openLink } = usePage();
  const href = editorUrl(editor, workspace?.path ?? "", path, line);
  const [folder, suffix] = [path.slice(0, -baseName(path).length), line ? `:${line}` : ""];
  const onClick = (event: Event): void => {
    if (!openLink) return;
    event.preventDefault();
    openLink(href, path + suffix);
  };
  return (
    <a class="file-link" href={href} title={`Open ${path}${suffix} in ${EDITORS[editor]}`} onClick={onClick}>
      {display === "path" && <span class="truncate">{folder}</span>}
      {display === "icon" ? <Icon name="open" /> : <span class="file truncate">{baseName(path) + suffix}</span>}
    </a>
  );
}

export function FilesPanel({ title, paths, tight }: { title: string; paths: string[]; tight?: boolean }) {
  return (
    <Panel title={title}>
      <ul class={classNames("list", { tight })}>
        {paths.map((path) => (
          <li key={path}>
            <FileLink path={path} />
          </li>
        ))}
      </ul>
    </Panel>
  );
}

/** Lists names with their values, and leaves out those that have no value. */
export function DescriptionList(props: { class: string; values: Record<string, string | undefined> }) {
  const entries = Object.entries(props.values).filter(([, value]) => value);
  return (
    <dl class={props.class}>
      {entries.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}
