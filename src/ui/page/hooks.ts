/** Defines the hooks that several views share. */

import { useLayoutEffect, useState } from "preact/hooks";
import { tryOrUndefined } from "../../util/errors.ts";

export type ElementSize = { width: number; height: number };

/** Returns an element's size, which is zero until it has been laid out, and the `ref` to give that element. */
export function useSize(): [ElementSize, (element: HTMLElement | null) => void] {
  const [element, setElement] = useState<HTMLElement | null>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    if (element === null) return;
    const measure = (): void => setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    measure();
    observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return [size, setElement];
}

/** Keeps a choice in local storage, if there is any (a sandboxed frame has none). It is undefined until one is made. */
export function usePreference<Value extends string>(
  name: string,
  choices: Record<Value, string>,
): [Value | undefined, (value: Value) => void] {
  const [value, setValue] = useState(() => tryOrUndefined(() => localStorage.getItem(name)) ?? "");
  const choose = (chosen: Value): void => {
    setValue(chosen);
    tryOrUndefined(() => localStorage.setItem(name, chosen));
  };
  return [Object.hasOwn(choices, value) ? (value as Value) : undefined, choose];
}
